//! The rules of a plan: one copy of a rule for each setting of the flags that it can test.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{FlagId, Grammar, Origin, RuleId};

use super::{Plan, Rule, RuleRef, Term};
use crate::export::names::{self, Names};
use crate::export::support::comment_line;

/// How many rules flags may add to a grammar.
const MAX_COPIES: usize = 2048;

/// The flags that are set.
pub(super) type Flags = BTreeSet<FlagId>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    rule: RuleId,
    flags: Flags,
    /// 0 for the copy itself; its parts count from 1.
    part: usize,
}

pub(super) struct Copies<'g> {
    grammar: &'g Grammar,
    ids: BTreeMap<Key, RuleRef>,
    rules: Vec<(Key, Option<Term<'g>>)>,
    /// How many copies each rule of the grammar has.
    counts: Vec<usize>,
    /// How many copies are not a rule's first.
    added: usize,
    /// The rules before this one have their bodies.
    written: usize,
    /// The rules of the grammar before this one have a copy, or need none.
    swept: usize,
    entries: Vec<RuleRef>,
}

impl<'g> Copies<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let counts = vec![0; grammar.rules.len()];
        let (ids, rules, entries) = Default::default();
        let mut copies = Self { grammar, ids, rules, counts, added: 0, written: 0, swept: 0, entries };
        copies.entries = grammar.entries.iter().map(|&entry| copies.of(entry, Flags::new())).collect();
        copies
    }

    /// The copy of `rule` in which just `flags` are set.
    pub(super) fn of(&mut self, rule: RuleId, flags: Flags) -> RuleRef {
        let key = Key { rule, flags, part: 0 };
        self.ids.get(&key).copied().unwrap_or_else(|| {
            self.added += usize::from(self.counts[rule.0] > 0);
            self.counts[rule.0] += 1;
            self.add(key, None)
        })
    }

    /// Makes a rule of a part of the copy that is being written, and returns its call.
    pub(super) fn part(&mut self, body: Term<'g>) -> Term<'g> {
        let whole = self.rules[self.written].0.clone();
        let earlier = self.ids.range(..Key { part: usize::MAX, ..whole.clone() }).next_back();
        let part = earlier.map_or(0, |(key, _)| key.part) + 1;
        Term::Call(self.add(Key { part, ..whole }, Some(body)))
    }

    fn add(&mut self, key: Key, body: Option<Term<'g>>) -> RuleRef {
        let id = RuleRef(self.rules.len());
        self.ids.insert(key.clone(), id);
        self.rules.push((key, body));
        id
    }

    /// A copy that has no body yet. Rules that no entry reaches come last, with no flag set.
    pub(super) fn next_unwritten(&mut self) -> Result<Option<(RuleRef, RuleId, Flags)>, Diagnostic> {
        if self.added > MAX_COPIES {
            return Err(self.too_many());
        }
        loop {
            match (self.rules.get(self.written), self.grammar.rules.get(self.swept)) {
                (Some((key, None)), _) => return Ok(Some((RuleRef(self.written), key.rule, key.flags.clone()))),
                (Some(_), _) => self.written += 1,
                (None, Some(rule)) => {
                    if self.counts[self.swept] == 0 && matches!(rule.origin, Origin::Plain | Origin::Token) {
                        self.of(RuleId(self.swept), Flags::new());
                    }
                    self.swept += 1;
                }
                (None, None) => return Ok(None),
            }
        }
    }

    pub(super) fn write(&mut self, copy: RuleRef, body: Term<'g>) {
        self.rules[copy.0].1 = Some(body);
    }

    fn too_many(&self) -> Diagnostic {
        let most = (0..self.counts.len()).max_by_key(|&rule| self.counts[rule]).unwrap_or(0);
        Diagnostic::error(
            self.grammar.rules[most].name.span,
            format!("flags need more than {MAX_COPIES} copies of rules"),
        )
        .saying("this rule has the most")
        .with_help("a rule is exported once for each setting of the flags that it can test; test fewer at once")
    }

    pub(super) fn into_plan(mut self, names: &mut Names) -> Plan<'g> {
        let order: Vec<_> = self.ids.values().copied().collect();
        let wishes: Vec<_> = self.rules.iter().map(|(key, _)| self.wish(key)).collect();
        // A rule that can keep its name as written has the first claim to it.
        let mut claims = order.clone();
        claims.sort_by_key(|id| {
            let rule = &self.grammar[self.rules[id.0].0.rule];
            rule.name.text != wishes[id.0]
                || names.is_reserved(&wishes[id.0])
                || matches!(rule.origin, Origin::Instance(_))
        });
        let mut granted = vec![String::new(); wishes.len()];
        claims.iter().for_each(|id| granted[id.0] = names.claim(&wishes[id.0]));

        let copies = std::mem::take(&mut self.rules);
        let rule = |((key, body), name): ((Key, Option<Term<'g>>), String)| {
            let written = &self.grammar[key.rule];
            let token = (written.origin == Origin::Token && key.part == 0).then_some(written.name.text.as_str());
            let comment = if key.part == 0 { self.comment(&key) } else { Vec::new() };
            Rule { name, token, comment, span: written.name.span, body: body.expect("every copy is written") }
        };
        let rules = copies.into_iter().zip(granted).map(rule).collect();
        Plan { rules, order, entries: self.entries }
    }

    fn flag_names(&self, key: &Key) -> Vec<&'g str> {
        key.flags.iter().map(|flag| self.grammar.flags[flag.0].as_str()).collect()
    }

    /// `Term`, `t_while`, `Term_InLoop`, `Term_seed` or `Term_part1`.
    fn wish(&self, key: &Key) -> String {
        let rule = &self.grammar[key.rule];
        let mut words = vec![match rule.origin {
            Origin::Token => names::token(&rule.name.text),
            Origin::Seed(_) => format!("{}_seed", rule.name.text),
            _ => rule.name.text.clone(),
        }];
        if self.counts[key.rule.0] > 1 {
            words.extend(self.flag_names(key).into_iter().map(str::to_owned));
        }
        words.extend((key.part > 0).then(|| format!("part{}", key.part)));
        names::identifier(&words.join("_"))
    }

    fn comment(&self, key: &Key) -> Vec<String> {
        let flags = (!key.flags.is_empty()).then(|| format!("With {} set.", self.flag_names(key).join(", ")));
        self.grammar[key.rule].doc.iter().chain(&flags).map(|line| comment_line(line)).collect()
    }
}
