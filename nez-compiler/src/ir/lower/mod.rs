//! From the grammar to the IR. Rules keep their numbers.

mod regions;
mod spacing;
mod stack;

use nez_runtime::__private::machine::{ExpectedId, OnFailure, OnMatch, ProbeId};
use nez_runtime::__private::{Kind, Slot, SlotClass, SymbolKind};
use nez_runtime::Expected;

use super::{Expr, ExprId, Fold, FoldStart, Ir, Node, Operand, Report, Rule, RuleRef, Vocabulary, Wrapper};
use crate::bit_set::BitSet;
use crate::char_set::CharSet;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::analysis::{FOLD_OPERAND, UNNAMED};
use crate::grammar::{self, ExprKind, Grammar, Origin, RuleId, Shown, SymbolId, first_literal};
use crate::interner::Interner;
use crate::source::Span;
use crate::syntax::{Modifier, Name, Repetition, SymbolOperator};
use regions::Survey;

/// A wrong name is reported at its start, and not where one more letter could stand.
const WHOLE_NAME: Wrapper = Wrapper::Region(OnMatch::Forget, OnFailure::Keep);

/// A part of the grammar that an observer is told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Probe {
    /// A call of this rule.
    Rule(RuleId),
    /// An alternative of a choice in this rule.
    Alternative(RuleId, Span),
    /// A literal, a keyword, a class or `.` in this rule.
    Terminal(RuleId, Span),
}

/// Whether calls and alternatives get probes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probes {
    /// They do.
    With,
    /// They do, and so do terminals.
    WithTerminals,
    /// They do not.
    Without,
}

/// The IR of a whole grammar, flags and all.
#[derive(Debug)]
pub struct Lowered {
    /// Its entries are the grammar's.
    pub ir: Ir,
    /// For each of the grammar's rules, the rule that a parse from it starts with.
    pub starts: Vec<RuleRef>,
    /// What its numbers stand for.
    pub vocabulary: Vocabulary,
    pub(crate) probes: Vec<Probe>,
}

/// Whether a call's nodes may become the children of a node without a link, and so need its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Calls {
    Named,
    Unnamed,
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    survey: Survey,
    ir: Ir,
    vocabulary: Vocabulary,
    probes: Option<Interner<Probe>>,
    probes_terminals: bool,
    rule: RuleId,
}

/// The IR of `grammar`.
///
/// # Errors
/// If the grammar passes a cap.
pub fn lower(grammar: &Grammar, probes: Probes) -> Result<Lowered, Diagnostic> {
    let mut vocabulary = Vocabulary::default();
    vocabulary.names.intern(UNNAMED.to_owned());
    vocabulary.tags.intern(String::new());
    vocabulary.kinds.intern((None, 0));
    vocabulary.tag_numbers = vec![0; grammar.tags.len()];
    for (_, rule) in grammar.iter() {
        for expr in rule.body.descendants() {
            if let ExprKind::Tag(tag) = &expr.kind {
                let number = vocabulary.tags.intern(grammar.tags[tag.0].clone()) as u16;
                vocabulary.tag_numbers[tag.0] = number;
                vocabulary.kinds.intern((None, number));
            }
        }
        check_caps(&vocabulary, rule)?;
    }
    let mut lowering = Lowering {
        grammar,
        survey: Survey::new(grammar),
        ir: Ir::default(),
        vocabulary,
        probes: (probes != Probes::Without).then(Interner::default),
        probes_terminals: probes == Probes::WithTerminals,
        rule: grammar.start(),
    };
    for (written, rule) in grammar.iter() {
        let body = lowering.rule(written);
        lowering.ir.rules.push(Rule { written, body });
        check_caps(&lowering.vocabulary, rule)?;
    }
    let has_layout = grammar.rules.iter().any(|rule| rule.layout.is_some());
    let mut starts = Vec::new();
    for (written, _) in grammar.iter() {
        starts.push(if has_layout || probes != Probes::Without { lowering.start(written) } else { RuleRef(written.0) });
    }
    lowering.ir.entries = grammar.entries.iter().map(|entry| starts[entry.0]).collect_vec();
    lowering.ir.found = grammar.found.clone().map(|(rule, words)| (RuleRef(rule.0), words));
    let probes = lowering.probes.unwrap_or_default().to_vec();
    Ok(Lowered { ir: lowering.ir, starts, vocabulary: lowering.vocabulary, probes })
}

fn check_caps(vocabulary: &Vocabulary, rule: &grammar::Rule) -> Result<(), Diagnostic> {
    let caps = [
        (
            vocabulary.kinds.len(),
            Kind::LIMIT,
            "kinds of node",
            "each tag counts once, and once more for each rule that builds it",
        ),
        (
            vocabulary.names.len(),
            Slot::LIMIT,
            "names of children",
            "each label counts, and each rule or tag that names a child",
        ),
        (vocabulary.texts.len(), Vocabulary::MAX_TEXTS, "replacement texts", "each distinct text in backquotes counts"),
    ];
    match caps.into_iter().find(|(count, cap, ..)| count > cap) {
        Some((_, cap, what, help)) => {
            Err(Diagnostic::error(rule.name.span, format!("the grammar has more than {cap} {what}"))
                .saying("the limit is passed in this rule")
                .with_help(help))
        }
        None => Ok(()),
    }
}

impl Lowering<'_> {
    fn rule(&mut self, rule: RuleId) -> ExprId {
        self.rule = rule;
        let closed = self.grammar[rule].starts_scope();
        // An entry rule's nodes may be the children of the root.
        let calls = if closed && !self.grammar.entries.contains(&rule) { Calls::Unnamed } else { Calls::Named };
        let body = self.expr(&self.grammar[rule].body, calls);
        let body = self.wrap(closed.then_some(Wrapper::Scope), body);
        self.rule_region(rule, body)
    }

    /// Adds a rule that calls `written`, and skips the layout around it. No rule calls that one.
    fn start(&mut self, written: RuleId) -> RuleRef {
        let mut body = self.call(written, Calls::Unnamed);
        let rule = &self.grammar[written];
        if let Some(layout) = rule.layout.filter(|_| rule.modifier != Some(Modifier::Layout)) {
            let layout = self.call(layout, Calls::Unnamed);
            let layout = self.wrap([Wrapper::Layout], layout);
            if rule.is_token() {
                body = self.ir.add(Expr::Sequence(vec![layout, body]));
            }
            let any = self.ir.add(Expr::Class(CharSet::any(), ExpectedId::default()));
            let at_end = Wrapper::Not(Report::Expecting(self.vocabulary.expect(Expected::EndOfInput)));
            let end = vec![layout, self.wrap([at_end], any)];
            let end = self.ir.add(Expr::Sequence(end));
            let parts = vec![self.wrap([Wrapper::Root], body), self.wrap([Wrapper::Repeat(Repetition::OPTIONAL)], end)];
            body = self.ir.add(Expr::Sequence(parts));
        }
        self.ir.rules.push(Rule { written, body });
        RuleRef(self.ir.rules.len() - 1)
    }

    /// Wraps `body`, with the first wrapper outermost.
    fn wrap(
        &mut self,
        wrappers: impl IntoIterator<Item = Wrapper, IntoIter: DoubleEndedIterator>,
        body: ExprId,
    ) -> ExprId {
        wrappers.into_iter().rfold(body, |body, wrapper| self.ir.add(Expr::Wrap(wrapper, body)))
    }

    fn around<const N: usize>(&mut self, wrappers: [Wrapper; N], body: &grammar::Expr, calls: Calls) -> ExprId {
        let body = self.expr(body, calls);
        self.wrap(wrappers, body)
    }

    fn probed(&mut self, probe: Probe, body: ExprId) -> ExprId {
        let probe = self.probes.as_mut().map(|probes| Wrapper::Probe(ProbeId(probes.intern(probe) as u32)));
        self.wrap(probe, body)
    }

    fn expr(&mut self, expr: &grammar::Expr, calls: Calls) -> ExprId {
        use ExprKind::{Any, Caseless, Class, Keyword, Literal};
        if !self.probes_terminals || !matches!(expr.kind, Literal(_) | Caseless(..) | Class(..) | Any | Keyword(..)) {
            return self.unprobed(expr, calls);
        }
        // The terminals inside a keyword were not written.
        self.probes_terminals = false;
        let terminal = self.unprobed(expr, calls);
        self.probes_terminals = true;
        self.probed(Probe::Terminal(self.rule, expr.span), terminal)
    }

    fn unprobed(&mut self, expr: &grammar::Expr, calls: Calls) -> ExprId {
        use Wrapper::{Ahead, Block, Drop, DropTags, KeepLinked, Scope};
        let lowered = match &expr.kind {
            ExprKind::Literal(text) if text.is_empty() => Expr::Empty,
            ExprKind::Literal(text) => {
                Expr::Literal(text.clone(), self.vocabulary.expect(Expected::Literal(text.clone())))
            }
            ExprKind::Caseless(text, sets) => return self.caseless(text, sets),
            ExprKind::Class(set, shown) => {
                Expr::Class(set.clone(), self.vocabulary.expect(Expected::Class(shown.clone())))
            }
            ExprKind::Any => Expr::Class(CharSet::any(), self.vocabulary.expect(Expected::AnyCharacter)),
            ExprKind::Call(rule) => return self.call(*rule, calls),
            ExprKind::Sequence(items) => {
                Expr::Sequence((0..items.len()).map(|at| self.item(items, at, calls)).collect_vec())
            }
            ExprKind::Choice(items) => {
                Expr::Choice(items.iter().map(|item| self.alternative(item, calls)).collect_vec())
            }
            ExprKind::Repeat(body, repetition) => return self.repeat(body, *repetition, None, calls),
            ExprKind::And(body) => {
                let keep = if body.properties.leaves.linked { KeepLinked } else { Drop };
                return self.around([Wrapper::DropTrivia, Ahead, keep, Scope], body, Calls::Unnamed);
            }
            // What `e` lacks is what an error lists, as for `&e`.
            ExprKind::Not(not) if matches!(not.kind, ExprKind::Not(_)) => {
                let body = not.children().next().unwrap_or(not);
                let wrappers = [Wrapper::DropTrivia, Ahead, Drop, DropTags, Scope, Block(None)];
                return self.around(wrappers, body, Calls::Unnamed);
            }
            ExprKind::Not(body) => {
                let not = Wrapper::Not(self.report(body));
                return self.around([not, DropTags, Scope], body, Calls::Unnamed);
            }
            ExprKind::Drop(body) => return self.around([Drop, DropTags, Scope], body, Calls::Unnamed),
            ExprKind::Node(owner, body) => return self.node(*owner, body, Wrapper::Node),
            ExprKind::Fold(owner, label, body) => {
                let operand_slot = self.link_slot(label.as_ref(), FOLD_OPERAND);
                let (operand, start) = (Operand::Possible, FoldStart::Operand);
                return self.node(*owner, body, |node| Wrapper::Fold(Fold { node, operand_slot, operand, start }));
            }
            ExprKind::Link(owner, label, body) => return self.link(*owner, label.as_ref(), body),
            ExprKind::Tag(tag) => Expr::Tag(self.vocabulary.tag_numbers[tag.0]),
            ExprKind::Text(text) => Expr::Text((self.vocabulary.texts.intern(text.clone()) + 1) as u16),
            ExprKind::Symbol(operator, symbol, body) => return self.symbol(*operator, *symbol, body, calls),
            ExprKind::ExistsText(symbol, text) => Expr::Exists(symbol_kind(*symbol), Some(text.clone())),
            ExprKind::Stack(symbol, operator) => return self.stack(symbol_kind(*symbol), operator),
            ExprKind::Start => Expr::Start,
            ExprKind::Block(body) => return self.around([Block(None)], body, calls),
            ExprKind::Local(symbol, body) => return self.around([Block(Some(symbol_kind(*symbol)))], body, calls),
            ExprKind::On(flag, state, body) => return self.around([Wrapper::On(*flag, *state)], body, calls),
            ExprKind::If(flag, state) => Expr::If(*flag, *state),
            ExprKind::Expect(description, body) => {
                let name = OnFailure::Name(self.vocabulary.expect(Expected::Description(description.clone())));
                return self.around([Wrapper::Region(OnMatch::Keep, name)], body, calls);
            }
            ExprKind::Recover(body, skip) => {
                Expr::Recover([self.expr(body, calls), self.around([Drop, DropTags, Scope], skip, Calls::Unnamed)])
            }
            ExprKind::Token(layout, token) => {
                let layout = self.around([Wrapper::Layout], layout, Calls::Unnamed);
                let (body, text) = (self.expr(token, calls), first_literal(self.grammar, token));
                let is_end = matches!(token.kind, ExprKind::Not(_));
                let token = (!is_end).then(|| Wrapper::Token(text.map(|(text, _)| text.to_owned())));
                Expr::Sequence(vec![layout, self.wrap(token, body)])
            }
            ExprKind::Trivia(body, shown) => {
                let wrapper = if *shown == Shown::Apart { Wrapper::Trivia } else { Wrapper::Aside };
                return self.around([wrapper, DropTags, Scope], body, Calls::Unnamed);
            }
            ExprKind::Keyword(text, _, body) => {
                let whole = OnFailure::Replace(self.vocabulary.expect(Expected::Literal(text.clone())));
                return self.around([Wrapper::Region(OnMatch::Forget, whole)], body, calls);
            }
            ExprKind::Spelled(spelling, body) => {
                return self.around([Wrapper::Spelled(spelling.clone()), WHOLE_NAME], body, calls);
            }
            ExprKind::CoverageMark => {
                let empty = self.ir.add(Expr::Empty);
                return self.probed(Probe::Alternative(self.rule, expr.span), empty);
            }
        };
        self.ir.add(lowered)
    }

    fn item(&mut self, items: &[grammar::Expr], at: usize, calls: Calls) -> ExprId {
        match &items[at].kind {
            ExprKind::Repeat(body, repetition) => self.repeat(body, *repetition, items[..at].last(), calls),
            _ => self.expr(&items[at], calls),
        }
    }

    /// A loop or an option, which follows the item `before` in a sequence.
    fn repeat(
        &mut self,
        body: &grammar::Expr,
        repetition: Repetition,
        before: Option<&grammar::Expr>,
        calls: Calls,
    ) -> ExprId {
        if repetition.max == Some(0) {
            return self.ir.add(Expr::Empty);
        }
        let repeat = self.around([Wrapper::Repeat(repetition)], body, calls);
        self.region(regions::after_repeat(body, repetition, before), OnFailure::Keep, repeat)
    }

    fn alternative(&mut self, alternative: &grammar::Expr, calls: Calls) -> ExprId {
        let body = self.expr(alternative, calls);
        self.probed(Probe::Alternative(self.rule, alternative.span), body)
    }

    fn caseless(&mut self, text: &str, sets: &[CharSet]) -> ExprId {
        let items = sets.iter().map(|set| self.ir.add(Expr::Class(set.clone(), ExpectedId::default()))).collect_vec();
        let body = self.ir.add(Expr::Sequence(items));
        let whole = OnFailure::Replace(self.vocabulary.expect(Expected::Literal(text.to_owned())));
        self.region(OnMatch::Keep, whole, body)
    }

    fn report(&mut self, refused: &grammar::Expr) -> Report {
        match refused.kind {
            ExprKind::Any => Report::Expecting(self.vocabulary.expect(Expected::EndOfInput)),
            // `"in" = 'in' !Letter` fails on `int` as a whole, and not at the `t`.
            _ if self.grammar[self.rule].origin == Origin::Token => Report::Quietly,
            _ => Report::Expecting(ExpectedId::default()),
        }
    }

    fn call(&mut self, rule: RuleId, calls: Calls) -> ExprId {
        let call = self.ir.add(Expr::Call(RuleRef(rule.0)));
        let call = self.probed(Probe::Rule(rule), call);
        let slot = (calls == Calls::Named && self.grammar[rule].starts_scope())
            .then(|| self.vocabulary.slot(SlotClass::Unlinked, self.grammar[rule].child_name.as_str()));
        self.wrap(slot.map(Wrapper::Assign), call)
    }

    fn node(&mut self, owner: RuleId, body: &grammar::Expr, wrapper: impl FnOnce(Node) -> Wrapper) -> ExprId {
        let last = &body.properties.tags;
        // Kinds are numbered in the grammar's order: first the tags written here, then those of called rules.
        let written = body.descendants().filter_map(|expr| match &expr.kind {
            ExprKind::Tag(tag) if last.contains(tag.0) => Some(self.vocabulary.tag_numbers[tag.0]),
            _ => None,
        });
        let all: BitSet = last.iter().map(|tag| usize::from(self.vocabulary.tag_numbers[tag])).collect();
        let mut tags = Interner::default();
        for tag in written.chain(all.iter().map(|tag| tag as u16)) {
            tags.intern(tag);
        }
        if tags.is_empty() {
            tags.intern(0);
        }
        let kinds = tags.iter().map(|&tag| (tag, self.vocabulary.kind(owner, tag))).collect_vec();
        let slot = self.vocabulary.slot(SlotClass::Unlinked, self.grammar.node_name(body).as_str());
        let scope = self.around([Wrapper::Scope], body, Calls::Named);
        let body = self.node_region(body, scope);
        self.wrap([wrapper(Node { kinds, slot })], body)
    }

    fn link_slot(&mut self, label: Option<&Name>, name: &str) -> Slot {
        match label {
            Some(label) => self.vocabulary.slot(SlotClass::Labelled, &label.text),
            None => self.vocabulary.slot(SlotClass::Linked, name),
        }
    }

    fn link(&mut self, owner: RuleId, label: Option<&Name>, body: &grammar::Expr) -> ExprId {
        let slot = self.link_slot(label, self.grammar.link_name(body).as_str());
        let nodes = if body.leaves_nodes() {
            self.around([Wrapper::DropTags, Wrapper::Scope], body, Calls::Unnamed)
        } else {
            self.node(owner, body, Wrapper::Node)
        };
        self.wrap([Wrapper::Assign(slot)], nodes)
    }

    fn symbol(&mut self, operator: SymbolOperator, symbol: SymbolId, body: &grammar::Expr, calls: Calls) -> ExprId {
        let kind = symbol_kind(symbol);
        let mut known =
            || self.vocabulary.expect(Expected::Description(format!("a known {}", self.grammar.symbols[symbol.0])));
        let test = match operator {
            SymbolOperator::Define => return self.around([Wrapper::Define(kind)], body, calls),
            SymbolOperator::Match => return self.ir.add(Expr::Match(kind)),
            SymbolOperator::Exists => return self.ir.add(Expr::Exists(kind, None)),
            SymbolOperator::Is => Wrapper::Is(kind, known()),
            SymbolOperator::Isa => Wrapper::Isa(kind, known()),
        };
        self.around([test, WHOLE_NAME], body, calls)
    }
}

fn symbol_kind(symbol: SymbolId) -> SymbolKind {
    SymbolKind(symbol.0 as u32)
}
