//! Moves the layout before a first token out of all that starts with that token.
//!
//! With `_` for the skipping of layout, which the grammar puts before each token:
//!
//! ```text
//! Item = Let / Print                    Item = Let / Print
//! Let  = { _ 'let' _ Name }        →    Let  = { 'let' _ Name }
//! File = Item*                          File = (_ Item)*
//! ```
//!
//! A node then starts at its first token, a choice skips layout once and sees that token's first
//! byte, and a rule that fails at its first token fails at its start. Skipping twice is harmless, so
//! layout can also pass what may match nothing.
//!
//! It cannot leave `{ Item* }`, which must give it back, nor `{ '\n' / _ 'x' }`. There the span is
//! *trimmed* as the parse runs: each way to start says where its text does, with [`Wrapper::Lead`].

use std::collections::HashMap;

use super::{Effects, Expr, ExprId, Facts, Fold, FoldStart, Ir, Rule, RuleRef, Trim, Wrapper};
use crate::collect::CollectVec;
use crate::syntax::Repetition;

/// What an expression can do at the place where it starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Opening {
    /// The layout that it can skip there.
    layout: Option<ExprId>,
    /// It can keep what it has skipped, which lookahead does not.
    skips: bool,
    /// It can also look at the text before the layout, or skip another layout.
    is_pinned: bool,
    /// It can match without having skipped or consumed.
    passes: bool,
    /// It can match without consuming more than layout, as a token that may be empty does.
    lacks_text: bool,
}

impl Opening {
    const NOTHING: Self = Self { layout: None, skips: false, is_pinned: false, passes: true, lacks_text: true };
    const TERMINAL: Self = Self { is_pinned: true, passes: false, lacks_text: false, ..Self::NOTHING };

    fn or(self, other: Self) -> Self {
        let differs = self.layout.zip(other.layout).is_some_and(|(a, b)| a != b);
        Self {
            layout: self.layout.or(other.layout),
            skips: self.skips || other.skips,
            is_pinned: self.is_pinned || other.is_pinned || differs,
            passes: self.passes || other.passes,
            lacks_text: self.lacks_text || other.lacks_text,
        }
    }

    /// The layout that every match starts by skipping.
    fn leading(self) -> Option<ExprId> {
        self.layout.filter(|_| !self.is_pinned && !self.passes)
    }
}

/// Which form of an expression is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    /// It means the same.
    Whole,
    /// Its leading layout has just been skipped.
    AfterLayout,
    /// It means the same, and says where its text starts.
    Leading,
}

struct Hoister {
    ir: Ir,
    /// The rules as they were.
    bodies: Vec<ExprId>,
    rules: Vec<Opening>,
    openings: HashMap<ExprId, Opening>,
    done: HashMap<(ExprId, Form), ExprId>,
    /// The rules that have a copy in the form `Leading`, in the order of the copies.
    copied: Vec<RuleRef>,
}

impl Ir {
    /// The rules that a [`Wrapper::Layout`] calls.
    pub(super) fn layout_rules(&self) -> Vec<RuleRef> {
        let mut layouts = Vec::new();
        for expr in self.exprs.iter() {
            if let Expr::Wrap(Wrapper::Layout, call) = **expr {
                layouts.extend(self.calls(call));
            }
        }
        layouts
    }

    /// The same grammar with [`Wrapper::Layout`] only in `<recover>`. No rule may call an entry point. The result is analysed.
    pub fn with_layout(mut self) -> Self {
        let layouts = self.layout_rules();
        if layouts.is_empty() {
            return self;
        }
        self.layouts = layouts;
        let bodies = self.rules.iter().map(|rule| rule.body).collect_vec();
        let mut rules = self
            .call_graph()
            .solve(Opening::default(), |rule, known: &[Opening]| known[rule].or(opening(&self, bodies[rule], known)));
        // Nothing would skip for an entry point.
        self.entries.iter().for_each(|entry| rules[entry.0].is_pinned = true);
        let mut hoister =
            Hoister { ir: self, bodies, rules, openings: HashMap::new(), done: HashMap::new(), copied: Vec::new() };
        for rule in 0..hoister.bodies.len() {
            let form = if hoister.rules[rule].leading().is_some() { Form::AfterLayout } else { Form::Whole };
            hoister.ir.rules[rule].body = hoister.form(hoister.bodies[rule], form);
        }
        let mut copy = 0;
        while let Some(&rule) = hoister.copied.get(copy) {
            hoister.ir.rules[hoister.bodies.len() + copy].body = hoister.form(hoister.bodies[rule.0], Form::Leading);
            copy += 1;
        }
        let mut ir = hoister.ir;
        ir.analyse();
        ir
    }
}

fn opening(ir: &Ir, id: ExprId, rules: &[Opening]) -> Opening {
    let of = |id| opening(ir, id, rules);
    match &ir[id] {
        Expr::Literal(..) | Expr::Class(..) => Opening::TERMINAL,
        Expr::Match(_) | Expr::Stack(..) | Expr::Start => Opening { is_pinned: true, ..Opening::NOTHING },
        Expr::Fail => Opening::default(),
        Expr::Call(rule) => rules[rule.0],
        Expr::Choice(items) => items.iter().fold(Opening::default(), |all, &item| all.or(of(item))),
        Expr::Sequence(items) => {
            let mut all = Opening::NOTHING;
            for &item in items {
                if !all.lacks_text {
                    break;
                }
                let next = of(item);
                // After an empty token, skipping again can take more: under other flags, or other symbols.
                let skips_more = all.skips
                    && next.skips
                    && (all.or(next).is_pinned || next.layout.is_some_and(|layout| ir.facts(layout).reads_symbols));
                all = if all.passes { Opening { passes: false, ..all }.or(next) } else { all };
                all = Opening { is_pinned: all.is_pinned || skips_more, lacks_text: next.lacks_text, ..all };
            }
            all
        }
        // What is skipped in its place starts after its layout.
        Expr::Recover([body, skip]) => {
            let body = of(*body);
            Opening { skips: body.layout.is_some() || of(*skip).skips, ..body }
        }
        Expr::Wrap(Wrapper::Layout, call) => {
            Opening { layout: Some(*call), skips: true, passes: false, ..Opening::NOTHING }
        }
        Expr::Wrap(wrapper, body) => {
            let inner = of(*body);
            let pinned_if = |condition| Opening { is_pinned: inner.is_pinned || condition, ..inner };
            match wrapper {
                Wrapper::Repeat(times) if times.min == 0 => inner.or(Opening::NOTHING),
                Wrapper::Ahead | Wrapper::Not(_) => {
                    Opening { skips: false, ..pinned_if(ir.facts(id).effects.has(Effects::SYMBOLS)) }
                        .or(Opening::NOTHING)
                }
                // Layout can depend on symbols, so it must not pass what changes them.
                Wrapper::Define(_) => pinned_if(inner.passes && (inner.layout.is_some() || layout_uses_symbols(ir))),
                Wrapper::Is(..) | Wrapper::Isa(..) => pinned_if(inner.passes && layout_defines_symbols(ir)),
                Wrapper::Block(_) => pinned_if(inner.layout.is_some_and(|layout| uses_symbols(ir.facts(layout)))),
                _ => inner,
            }
        }
        Expr::Exists(..) => Opening { is_pinned: layout_defines_symbols(ir), ..Opening::NOTHING },
        Expr::Empty | Expr::Tag(_) | Expr::Text(_) | Expr::If(..) => Opening::NOTHING,
    }
}

/// If so, this layout must not leave a block.
fn uses_symbols(layout: &Facts) -> bool {
    layout.reads_symbols || layout.effects.has(Effects::SYMBOLS)
}

/// If so, layout must not pass a new symbol.
fn layout_uses_symbols(ir: &Ir) -> bool {
    ir.layouts.iter().any(|&rule| uses_symbols(ir.facts(ir.body(rule))))
}

/// If so, layout must not pass a test of symbols.
fn layout_defines_symbols(ir: &Ir) -> bool {
    ir.layouts.iter().any(|rule| ir.facts(ir.rules[rule.0].body).effects.has(Effects::SYMBOLS))
}

impl Wrapper {
    /// Whether it uses the place where its body starts, and so heeds a [`Wrapper::Trim`] around that body.
    pub fn has_span(&self) -> bool {
        use Wrapper as W;
        matches!(
            self,
            W::Node(_) | W::Fold(_) | W::Operand | W::Define(_) | W::Is(..) | W::Isa(..) | W::Spelled(_) | W::Root
        )
    }

    /// Whether it is a fold that starts after the layout that follows an operand without text.
    pub fn passes_layout(&self) -> bool {
        matches!(self, Self::Fold(Fold { start: FoldStart::Text, .. }))
    }

    /// Whether it builds a node that can start after an empty child, which must then move to that start.
    /// Its body has these facts, and this trim around it.
    pub fn gathers(&self, body: &Facts, trim: Option<Trim>) -> bool {
        self.passes_layout() || matches!(self, Self::Node(_) | Self::Fold(_)) && trim.is_some() && body.empty_node
    }
}

impl Hoister {
    fn opening(&mut self, id: ExprId) -> Opening {
        *self.openings.entry(id).or_insert_with(|| opening(&self.ir, id, &self.rules))
    }

    fn wrap(&mut self, wrapper: Wrapper, body: ExprId) -> ExprId {
        self.ir.add(Expr::Wrap(wrapper, body))
    }

    fn form(&mut self, id: ExprId, form: Form) -> ExprId {
        if let Some(&known) = self.done.get(&(id, form)) {
            return known;
        }
        let opening = self.opening(id);
        let result = match (form, opening.leading()) {
            (Form::Whole | Form::Leading, Some(layout)) => {
                let text = self.form(id, Form::AfterLayout);
                let text = if form == Form::Leading { self.wrap(Wrapper::Lead, text) } else { text };
                self.ir.sequence(&[layout, text])
            }
            (Form::Leading, None) if !opening.skips => {
                let whole = self.form(id, Form::Whole);
                if self.ir.facts(id).can_consume() { self.wrap(Wrapper::Lead, whole) } else { whole }
            }
            _ => self.parts(id, form),
        };
        self.done.insert((id, form), result);
        result
    }

    /// The same operator, with those of its operands in `form` that stand at its start.
    fn parts(&mut self, id: ExprId, form: Form) -> ExprId {
        let expr = self.ir.get(id);
        match &*expr {
            Expr::Wrap(Wrapper::Layout, _) => self.ir.add(Expr::Empty),
            Expr::Call(rule) if form == Form::Leading => self.copy(*rule),
            Expr::Sequence(items) => self.sequence(items, form),
            Expr::Choice(items) => {
                let items = items.iter().map(|&item| self.form(item, form)).collect_vec();
                self.ir.add(Expr::Choice(items))
            }
            Expr::Recover([body, skip]) => {
                let layout = self.opening(*body).layout.filter(|_| form != Form::AfterLayout);
                let mut items = Vec::from_iter(layout.map(|call| self.wrap(Wrapper::Layout, call)));
                items.push(self.form(*skip, if form == Form::Leading { form } else { Form::Whole }));
                let parts = [self.form(*body, form), self.ir.sequence(&items)];
                self.ir.add(Expr::Recover(parts))
            }
            Expr::Wrap(wrapper, body) => {
                let opening = self.opening(*body);
                let body = match wrapper {
                    // Later rounds have layout before them.
                    Wrapper::Repeat(times) if form == Form::AfterLayout && *times != Repetition::OPTIONAL => {
                        self.form(*body, Form::Whole)
                    }
                    _ if wrapper.has_span() && opening.skips && (form != Form::AfterLayout || opening.passes) => {
                        let leading = self.form(*body, Form::Leading);
                        self.wrap(Wrapper::Trim(if form == Form::Leading { Trim::Shared } else { Trim::Own }), leading)
                    }
                    _ => self.form(*body, form),
                };
                self.wrap(wrapper.clone(), body)
            }
            _ => id,
        }
    }

    fn sequence(&mut self, items: &[ExprId], mut form: Form) -> ExprId {
        let mut parts = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            let opening = self.opening(item);
            if form == Form::Leading && opening.leading().is_some() {
                // A token is two items, and its text is in the second.
                let rest = self.ir.sequence(&items[index..]);
                if self.opening(rest).leading().is_some() {
                    parts.push(self.form(rest, form));
                    break;
                }
            }
            parts.push(self.form(item, form));
            let goes_on = if form == Form::Leading { opening.lacks_text } else { opening.passes && !opening.skips };
            if !goes_on {
                form = Form::Whole;
            }
        }
        self.ir.sequence(&parts)
    }

    /// A call of the copy of `rule` that says where its text starts.
    fn copy(&mut self, rule: RuleRef) -> ExprId {
        let index = self.copied.iter().position(|&known| known == rule).unwrap_or_else(|| {
            self.ir.settings.push(self.ir.flags_set(rule).to_vec());
            self.ir.add_rule(Rule { body: self.bodies[rule.0], ..self.ir.rules[rule.0] });
            self.copied.push(rule);
            self.copied.len() - 1
        });
        self.ir.add(Expr::Call(RuleRef(self.bodies.len() + index)))
    }
}
