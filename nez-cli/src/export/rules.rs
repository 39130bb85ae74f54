//! What a writer prints: the IR's rules, with their names, their comments and their order.

use nez_compiler::grammar::{self, Grammar, Origin};
use nez_compiler::ir::{Effects, Expr, ExprId, Ir, RuleRef, Vocabulary, Wrapper};
use nez_runtime::__private::{Slot, SlotClass, SymbolKind};

use super::guards;
use super::names::{self, Names};
use super::prepare::{self, Part, Width};
use super::support::comment_line;

/// Which of the rules that layout makes of one written rule this is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It has the written name. For an entry point, it also skips the layout around that.
    Main,
    /// An entry point as other rules call it.
    Inner,
    /// A copy that notes where its text starts.
    Leading,
}

pub(super) struct Rules<'g> {
    pub(super) ir: Ir,
    pub(super) vocabulary: Vocabulary,
    /// Every rule in the grammar's order, with its copies and parts after it.
    pub(super) order: Vec<RuleRef>,
    grammar: &'g Grammar,
    parts: Vec<Part>,
    roles: Vec<Role>,
    names: Vec<String>,
}

impl<'g> Rules<'g> {
    /// Splits the rules of a prepared IR to fit `width`, and takes their names from `names`.
    pub(super) fn new(grammar: &'g Grammar, prepared: (Ir, Vocabulary), width: Width, names: &mut Names) -> Self {
        let (mut ir, vocabulary) = prepared;
        let parts = prepare::split(&mut ir, width);
        let mut order: Vec<_> = (0..parts.len()).map(RuleRef).collect();
        let has_layout = grammar.rules.iter().any(|rule| rule.layout.is_some());
        let role = |&Part { whole, .. }: &Part| match ir.rules[whole.0] {
            _ if ir.entries.contains(&whole) => Role::Main,
            rule if ir.facts(rule.body).effects.has(Effects::LEAD) => Role::Leading,
            rule if has_layout && grammar.entries.contains(&rule.written) => Role::Inner,
            _ => Role::Main,
        };
        let roles: Vec<_> = parts.iter().map(role).collect();
        order.sort_by_key(|rule| {
            let written = ir.rules[rule.0].written;
            let owner = if let Origin::Part(owner, _) = grammar[written].origin { owner } else { written };
            (owner, written, roles[rule.0], ir.flags_set(parts[rule.0].whole), parts[rule.0])
        });
        let mut rules = Self { ir, vocabulary, order, grammar, parts, roles, names: Vec::new() };
        rules.names = rules.claim(names);
        rules
    }

    /// An ASCII identifier that no other rule has, and that the target does not reserve.
    pub(super) fn name(&self, rule: RuleRef) -> &str {
        &self.names[rule.0]
    }

    /// The rule of the grammar that it was made from.
    pub(super) fn written(&self, rule: RuleRef) -> &'g grammar::Rule {
        &self.grammar[self.ir.rules[rule.0].written]
    }

    /// The text of a token rule's name.
    pub(super) fn token(&self, rule: RuleRef) -> Option<&str> {
        let written = self.written(rule);
        (written.origin == Origin::Token && self.parts[rule.0].number == 0).then_some(&written.name.text)
    }

    /// Lines that are safe in a line comment.
    pub(super) fn comment(&self, rule: RuleRef) -> Vec<String> {
        if self.parts[rule.0].number > 0 {
            return Vec::new();
        }
        let flags = self.flags(rule);
        let flags = (!flags.is_empty()).then(|| format!("With {} set.", flags.join(", ")));
        let written = self.written(rule);
        let has_doc = self.roles[rule.0] == Role::Main && !matches!(written.origin, Origin::Part(..));
        written.doc.iter().filter(|_| has_doc).chain(&flags).map(|line| comment_line(line)).collect()
    }

    pub(super) fn symbol(&self, kind: SymbolKind) -> &'g str {
        &self.grammar.symbols[kind.0 as usize]
    }

    pub(super) fn label(&self, slot: Slot) -> Option<&str> {
        (slot.class() == SlotClass::Labelled).then(|| &*self.vocabulary.names[usize::from(slot.name())])
    }

    /// Whether any rule has such an expression.
    pub(super) fn has(&self, wanted: impl Fn(ExprId) -> bool) -> bool {
        self.ir.rules.iter().flat_map(|rule| self.ir.parts(rule.body)).any(wanted)
    }

    /// Whether the parser needs the symbol table, or the stack of saved states that goes with it.
    pub(super) fn have_state(&self) -> bool {
        let uses_symbols = |expr: &Expr| guards::is_guard(expr) || matches!(expr, Expr::Match(_) | Expr::Exists(..));
        self.has(|id| uses_symbols(&self.ir[id]) || guards::has_guards(&self.ir, id)) || self.have_trims()
    }

    /// Whether some span's start is found only as the parse runs.
    pub(super) fn have_trims(&self) -> bool {
        self.has(|id| matches!(self.ir[id], Expr::Wrap(Wrapper::Trim(_) | Wrapper::Lead, _)))
    }

    /// Whether some text is compared with keywords.
    pub(super) fn have_keywords(&self) -> bool {
        self.has(|id| matches!(self.ir[id], Expr::Wrap(Wrapper::Spelled(_), _)))
    }

    fn flags(&self, rule: RuleRef) -> Vec<&'g str> {
        self.ir.flags_set(self.parts[rule.0].whole).iter().map(|flag| self.grammar.flags[flag.0].as_str()).collect()
    }

    /// The name of each rule. One that can keep its name as written has the first claim to it.
    fn claim(&self, names: &mut Names) -> Vec<String> {
        let mut copies = vec![0; self.grammar.rules.len()];
        for (rule, part) in self.ir.rules.iter().zip(&self.parts) {
            copies[rule.written.0] += usize::from(part.number == 0);
        }
        let wish = |&rule: &RuleRef| (rule, self.wish(rule, copies[self.ir.rules[rule.0].written.0]));
        let mut wishes: Vec<_> = self.order.iter().map(wish).collect();
        wishes.sort_by_key(|(rule, wish)| {
            let written = self.written(*rule);
            written.converted_name() != wish || names.is_reserved(wish) || matches!(written.origin, Origin::Instance(_))
        });
        let mut granted = vec![String::new(); wishes.len()];
        wishes.iter().for_each(|(rule, wish)| granted[rule.0] = names.claim(wish));
        granted
    }

    /// `Term`, `t_while`, `Term_seed`, `Term_inner` or `Term_part1`; `Term_InLoop` if `Term` has several `copies`.
    fn wish(&self, rule: RuleRef, copies: usize) -> String {
        let (written, part) = (self.written(rule), self.parts[rule.0].number);
        let mut words = vec![match written.origin {
            Origin::Token => names::token(&written.name.text),
            Origin::Seed(_) => format!("{}_seed", written.converted_name()),
            Origin::Part(owner, part) => names::part(self.grammar, self.ir.rules[rule.0].written, owner, part),
            _ => written.converted_name().to_owned(),
        }];
        match self.roles[rule.0] {
            Role::Main => {}
            Role::Inner => words.push("inner".to_owned()),
            Role::Leading => words.push("lead".to_owned()),
        }
        if copies > 1 {
            words.extend(self.flags(rule).into_iter().map(str::to_owned));
        }
        words.extend((part > 0).then(|| format!("part{part}")));
        names::identifier(&words.join("_"))
    }
}
