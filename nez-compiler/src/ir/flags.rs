//! Compiles flags away: a rule gets one copy for each reachable setting of the flags that it can test.
//!
//! ```text
//! Loop = 'do' <on InLoop Stmt>                    Loop  = 'do' Stmt1
//! Stmt = <if InLoop> 'break' / Loop    becomes    Stmt0 = Fail 'break' / Loop
//!                                                 Stmt1 = Empty 'break' / Loop
//! ```
//!
//! `Loop` needs only one copy: it sets the flag itself, so the caller's setting cannot matter.
//!
//! Each flag that most rules can test, such as one for `await`, doubles the parser. Where that would be too much, some
//! flags keep their `On` and `If`, and are tested as the parse runs.

use nez_runtime::__private::Flags;

use super::{Expr, ExprId, Ir, Rule, RuleRef, Wrapper};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::{FlagId, Grammar};
use crate::interner::Interner;
use crate::syntax::FlagState;

/// How many copies flags may add to a grammar's rules.
const MAX_COPIES: usize = 2048;

/// Flags are kept while there could be more copies than so many for each rule, and so many besides.
const COPIES_OF_EACH: usize = 2;
const SPARE_COPIES: usize = 256;

/// The memo can have a result for each setting of the flags that are kept, so they are few.
const MAX_KEPT: usize = 8;

struct Specialiser<'a> {
    from: &'a Ir,
    to: Ir,
    /// For each rule, the flags whose state at its call can matter.
    tested: Vec<BitSet>,
    kept: BitSet,
    /// A rule of `from` and the flags that are set, for each rule that `to` has or is still to get.
    copies: Interner<(RuleRef, BitSet)>,
}

impl Ir {
    /// The rules that `entries` reach, without `On` and `If`.
    ///
    /// # Errors
    /// If that takes too many copies.
    pub fn without_flags(&self, entries: &[RuleRef], grammar: &Grammar) -> Result<Self, Diagnostic> {
        self.specialised(entries, grammar, self.tested_by_rules(grammar), BitSet::default())
    }

    /// The same, but the flags that would take most copies are kept. Which those are does not depend on the `entries`.
    ///
    /// # Errors
    /// If the others take too many copies.
    pub fn with_few_flags(&self, entries: &[RuleRef], grammar: &Grammar) -> Result<Self, Diagnostic> {
        let tested = self.tested_by_rules(grammar);
        let kept = self.kept(&tested[..grammar.rules.len()], grammar.flags.len());
        self.specialised(entries, grammar, tested, kept)
    }

    fn tested_by_rules(&self, grammar: &Grammar) -> Vec<BitSet> {
        match grammar.flags[..] {
            [] => vec![BitSet::default(); self.rules.len()],
            _ => self.call_graph().solve(BitSet::default(), |rule, rules| self.tested(self.rules[rule].body, rules)),
        }
    }

    /// Those of so many `flags` that are to be kept. One that layout tests is not, since layout moves past `On`.
    fn kept(&self, tested: &[BitSet], flags: usize) -> BitSet {
        let copies = |kept: &BitSet| {
            let settings = |flags: &BitSet| 1 << flags.iter().filter(|&flag| !kept.contains(flag)).count().min(20);
            tested.iter().map(settings).sum::<u64>()
        };
        let (mut kept, mut of_layout) = (BitSet::default(), BitSet::default());
        while kept.len() < MAX_KEPT && copies(&kept) > (COPIES_OF_EACH * tested.len() + SPARE_COPIES) as u64 {
            if kept.is_empty() {
                self.layout_rules().iter().for_each(|rule| of_layout.add(&tested[rule.0]));
            }
            let free = (0..flags.min(Flags::LIMIT)).filter(|&flag| !kept.contains(flag) && !of_layout.contains(flag));
            let with = |flag| kept.iter().chain([flag]).collect();
            let Some(flag) = free.min_by_key(|&flag| copies(&with(flag))) else { break };
            kept = with(flag);
        }
        kept
    }

    fn specialised(
        &self,
        entries: &[RuleRef],
        grammar: &Grammar,
        tested: Vec<BitSet>,
        kept: BitSet,
    ) -> Result<Self, Diagnostic> {
        let mut specialiser =
            Specialiser { from: self, to: Self::default(), tested, kept, copies: Interner::default() };
        specialiser.to.entries = entries.iter().map(|&rule| specialiser.copy(rule, &BitSet::default())).collect_vec();
        specialiser.to.found =
            self.found.clone().map(|(rule, words)| (specialiser.copy(rule, &BitSet::default()), words));
        let (mut seen, mut extra) = (vec![false; self.rules.len()], 0);
        while let Some((rule, set)) = specialiser.copies.get(specialiser.to.rules.len()).cloned() {
            let Rule { written, body } = self.rules[rule.0];
            extra += usize::from(std::mem::replace(&mut seen[rule.0], true));
            if extra > MAX_COPIES {
                let message = format!("flags need more than {MAX_COPIES} copies of rules");
                return Err(Diagnostic::error(grammar[written].name.span, message)
                    .saying("this rule is copied for each setting of the flags that it can test")
                    .with_help("use fewer flags at once, or keep the state in symbols and test it with `<exists>`"));
            }
            let body = specialiser.expr(body, &set);
            specialiser.to.rules.push(Rule { written, body });
            specialiser
                .to
                .settings
                .push(self.flags_set(rule).iter().copied().chain(set.iter().map(FlagId)).collect_vec());
        }
        Ok(specialiser.to)
    }

    /// Whether any flag is tested as the parse runs.
    pub(crate) fn has_flags(&self) -> bool {
        self.exprs.iter().any(|expr| matches!(**expr, Expr::If(..)))
    }

    /// The flags that are set in this copy of a rule, among those that it can test.
    pub fn flags_set(&self, rule: RuleRef) -> &[FlagId] {
        self.settings.get(rule.0).map_or(&[], Vec::as_slice)
    }

    /// The flags that `id` can test without having set them itself, given those of the `rules`.
    fn tested(&self, id: ExprId, rules: &[BitSet]) -> BitSet {
        match &self[id] {
            Expr::If(flag, _) => BitSet::of(flag.0),
            Expr::Call(rule) => rules[rule.0].clone(),
            Expr::Wrap(Wrapper::On(flag, _), body) => {
                self.tested(*body, rules).iter().filter(|&it| it != flag.0).collect()
            }
            expr => expr.children().iter().fold(BitSet::default(), |mut all, &child| {
                all.add(&self.tested(child, rules));
                all
            }),
        }
    }
}

impl Specialiser<'_> {
    /// The copy of `rule` to call where the flags of `set` are set.
    fn copy(&mut self, rule: RuleRef, set: &BitSet) -> RuleRef {
        let relevant = set.iter().filter(|&flag| self.tested[rule.0].contains(flag)).collect();
        RuleRef(self.copies.intern((rule, relevant)))
    }

    /// What `id` does where the flags of `set` are set.
    fn expr(&mut self, id: ExprId, set: &BitSet) -> ExprId {
        let from = self.from;
        let is_settled = |flag: FlagId| !self.kept.contains(flag.0);
        let holds = |flag: FlagId, state| is_settled(flag) && set.contains(flag.0) == (state == FlagState::Set);
        let expr = match &from[id] {
            Expr::Call(rule) => Expr::Call(self.copy(*rule, set)),
            Expr::If(flag, state) if holds(*flag, *state) => Expr::Empty,
            Expr::If(flag, _) if is_settled(*flag) => Expr::Fail,
            Expr::Wrap(Wrapper::On(flag, state), body) if is_settled(*flag) => {
                let others = set.iter().filter(|&other| other != flag.0);
                return self.expr(*body, &others.chain((*state == FlagState::Set).then_some(flag.0)).collect());
            }
            // A test that passes hides the later alternatives, and the rules that they call.
            Expr::Choice(items)
                if items.first().is_some_and(|&it| matches!(from[it], Expr::If(flag, state) if holds(flag, state))) =>
            {
                Expr::Empty
            }
            expr => expr.with_children(expr.children().iter().map(|&child| self.expr(child, set)).collect_vec()),
        };
        self.to.add(expr)
    }
}
