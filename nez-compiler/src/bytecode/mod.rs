//! Compiles the IR to a program for the machine.
//!
//! Each operator puts a few instructions around those of its operands. `A = { 'a' B }` becomes:
//!
//! ```text
//! A:  Open
//!     Byte 'a'
//!     Call B
//!     Close
//!     Return
//! ```

mod assembler;
mod brackets;
mod control;
mod exact;
mod regions;
mod tokens;

use nez_runtime::__private::Flags;
use nez_runtime::__private::machine::{Address, ExpectedId, Frame, Inst, Memo, OnFailure, OnMatch, Program, Saves};

use crate::collect::CollectVec;
use crate::count::Count;
use crate::grammar::Wanted;
use crate::ir::{Effects, Expr, ExprId, Gap, Ir, Report, Stack, Trim, Wrapper};
use crate::optimise::{Call, CallPolicy, Tuning};
use crate::syntax::FlagState;
use assembler::Assembler;
use exact::Exact;
pub use exact::exact;

/// The program for an optimised `ir`. Of the passes in `tuning`, it applies dispatch and scans.
pub(crate) fn compile(ir: &Ir, tuning: &Tuning) -> Program {
    let mut compiler = Compiler::new(ir, tuning, None);
    compiler.rules(&CallPolicy::new(ir, tuning.memo));
    compiler.finish()
}

struct Compiler<'a> {
    ir: &'a Ir,
    tuning: &'a Tuning,
    exact: Option<Exact<'a>>,
    out: Assembler,
    rules: Vec<Address>,
}

impl<'a> Compiler<'a> {
    fn new(ir: &'a Ir, tuning: &'a Tuning, exact: Option<Exact<'a>>) -> Self {
        let mut out = Assembler::new();
        let rules = ir.rules.iter().map(|_| out.label()).collect_vec();
        Self { ir, tuning, exact, out, rules }
    }

    fn finish(self) -> Program {
        self.out.finish(self.ir.entries.iter().map(|entry| self.rules[entry.0]).collect_vec())
    }

    fn rules(&mut self, policy: &CallPolicy) {
        for (index, call) in policy.calls.iter().enumerate() {
            let (body, &Some(call)) = (self.ir.rules[index].body, call) else { continue };
            self.out.place(self.rules[index]);
            self.hand_back(index);
            if call >= Call::Repeated {
                let memo = self.memo(body, call != Call::Guarded, Effects::SCOPE);
                self.out.emit([Inst::Guard(memo), Inst::Store(memo), Inst::StoreFailure(memo)]);
            }
            self.between([], body, [Inst::Return]);
        }
    }

    /// How the results of `body` are remembered, where a match that has `unknown` effects cannot be replayed.
    fn memo(&self, body: ExprId, eager: bool, unknown: Effects) -> Memo {
        let facts = self.ir.facts(body);
        let symbols = facts.reads_symbols || facts.effects.has(Effects::SYMBOLS);
        Memo { eager, symbols, flags: facts.flags, folds: facts.effects.has(unknown) }
    }

    /// Emits `before`, the code of `body`, and `after`.
    fn between<const A: usize, const B: usize>(&mut self, before: [Inst; A], body: ExprId, after: [Inst; B]) {
        self.out.emit(before);
        self.expr(body);
        self.out.emit(after);
    }

    /// Emits a wrapper that [has a span](Wrapper::has_span): a frame with the start of `body`, the body, and what uses them.
    fn spanned(&mut self, wrapper: &Wrapper, body: ExprId) {
        let (body, trim) = self.ir.untrimmed(body);
        let facts = self.ir.facts(body);
        let (frame, last) = match *wrapper {
            Wrapper::Node(ref node) if !facts.effects.has(Effects::PUSH | Effects::OPEN) && node.kinds.len() == 1 => {
                (Frame::Position, Inst::Leaf(node.kinds[0].1, node.slot))
            }
            Wrapper::Node(ref node) => (Frame::Node, Inst::Close(self.out.kinds(&node.kinds), node.slot)),
            Wrapper::Fold(ref fold) => {
                (Frame::Fold, Inst::CloseFold(self.out.kinds(&fold.node.kinds), fold.node.slot, fold.operand_slot))
            }
            Wrapper::Operand => (Frame::Operand, Inst::Operand),
            Wrapper::Define(kind) => (Frame::Position, Inst::Define(kind)),
            Wrapper::Is(kind, expected) => (Frame::Position, Inst::Is(kind, expected)),
            Wrapper::Isa(kind, expected) => (Frame::Position, Inst::Isa(kind, expected)),
            Wrapper::Spelled(ref spelling) => {
                (Frame::Position, Inst::Spelled(self.out.words(&spelling.words), spelling.wanted == Wanted::OneOf))
            }
            Wrapper::Root => (Frame::Position, Inst::Root),
            _ => unreachable!("it has no span: {wrapper:?}"),
        };
        match frame {
            Frame::Position => self.out.emit([Inst::PushPosition]),
            Frame::Operand => self.out.emit([Inst::PushPosition, Inst::Mark]),
            Frame::Node => self.out.emit([Inst::Open]),
            Frame::Fold if wrapper.passes_layout() => self.out.emit([Inst::OpenFold, Inst::PassLayout]),
            Frame::Fold => self.out.emit([Inst::OpenFold]),
        }
        match trim {
            Some(trim) => self.between([Inst::BeginTrim], body, [Inst::EndTrim(frame, trim == Trim::Shared)]),
            None => self.expr(body),
        }
        if matches!(frame, Frame::Node | Frame::Fold) && wrapper.gathers(facts, trim) {
            self.out.emit([Inst::Gather]);
        }
        self.out.emit([last]);
    }

    fn expr(&mut self, id: ExprId) {
        let ir = self.ir;
        if let Some(regions::Span { class, min, is_soft }) = regions::as_span(ir, id)
            && let Expr::Class(set, expected) = &ir[class]
        {
            for _ in 0..min {
                self.expr(class);
            }
            let span = Inst::Span(self.out.class(set), *expected, is_soft);
            return self.out.emit([span]);
        }
        let inst = match &ir[id] {
            Expr::Empty => return,
            Expr::Fail => Inst::Fail,
            Expr::Literal(text, expected) => match text.as_bytes() {
                &[byte] => Inst::Byte(byte, *expected),
                _ => Inst::Literal(self.out.literal(text), *expected),
            },
            Expr::Class(set, expected) => Inst::Class(self.out.class(set), *expected),
            Expr::Call(rule) if ir.facts(id).infallible => {
                let [done] = self.out.labels();
                if ir.layouts.contains(rule) {
                    self.out.test(self.tuning.guard(!ir.facts(id).idle), done);
                }
                self.pass_idle(id, self.rules[rule.0], done);
                self.out.emit([Inst::Call(self.rules[rule.0])]);
                return self.out.place(done);
            }
            Expr::Call(rule) => Inst::Call(self.rules[rule.0]),
            Expr::Sequence(items) => return self.sequence(items),
            Expr::Choice(items) => return self.choice(items),
            Expr::Wrap(wrapper, body) => return self.wrapped(wrapper, *body),
            Expr::Recover([body, skip]) => return self.recover(*body, *skip),
            Expr::Tag(tag) => Inst::Tag(*tag),
            Expr::Text(text) => Inst::Text(*text),
            Expr::Match(kind) => Inst::Match(*kind),
            Expr::Exists(kind, None) => Inst::Exists(*kind),
            Expr::Exists(kind, Some(text)) => Inst::Contains(*kind, self.out.literal(text)),
            Expr::Stack(kind, Stack::Put(text)) => Inst::Put(*kind, self.out.literal(text)),
            Expr::Stack(kind, Stack::Drop) => Inst::PopSymbol(*kind),
            Expr::Stack(kind, Stack::Match(slice)) => Inst::MatchSlice(*kind, *slice),
            Expr::Start => Inst::Start,
            Expr::If(flag, state) => Inst::If(Flags::of(flag.0), *state == FlagState::Set),
        };
        self.out.emit([inst]);
    }

    fn wrapped(&mut self, wrapper: &Wrapper, body: ExprId) {
        match *wrapper {
            Wrapper::Repeat(repetition) => self.repeat(body, repetition),
            Wrapper::Ahead => self.between([Inst::PushPosition], body, [Inst::PopPosition]),
            Wrapper::Not(report) => self.not(body, report),
            Wrapper::Assign(slot) if self.ir.facts(body).nodes == Count::ONE => {
                self.between([], body, [Inst::AssignTop(slot)]);
            }
            Wrapper::Assign(slot) => self.between([Inst::Mark], body, [Inst::Assign(slot)]),
            Wrapper::DropTags => self.between([Inst::PushOpen], body, [Inst::PopOpen]),
            Wrapper::Drop => self.between([Inst::Mark], body, [Inst::Drop]),
            Wrapper::KeepLinked => self.between([Inst::Mark], body, [Inst::KeepLinked]),
            Wrapper::Scope => self.between([Inst::BeginScope], body, [Inst::EndScope]),
            Wrapper::Trivia => self.between([Inst::Mark], body, [Inst::MakeTrivia]),
            Wrapper::Aside => self.between([Inst::PushPosition, Inst::Mark], body, [Inst::SetAside]),
            Wrapper::Gap(gap) => self.between([Inst::PushPosition], body, [Inst::Gap(gap == Gap::Called)]),
            Wrapper::DropTrivia => self.between([Inst::PushTrivia], body, [Inst::PopTrivia]),
            Wrapper::Lead => self.between([Inst::PushPosition], body, [Inst::Lead]),
            Wrapper::Trim(Trim::Shared) => self.expr(body),
            Wrapper::Trim(Trim::Own) => {
                self.between(
                    [Inst::PushPosition, Inst::BeginTrim],
                    body,
                    [Inst::EndTrim(Frame::Position, false), Inst::Pop],
                );
            }
            Wrapper::Block(None) => self.between([Inst::BeginBlock], body, [Inst::EndBlock]),
            Wrapper::Block(Some(kind)) => self.between([Inst::BeginBlock, Inst::Hide(kind)], body, [Inst::EndBlock]),
            Wrapper::Region(on_match, on_failure) => {
                let failed = self.begin_region();
                self.expr(body);
                self.end_region(failed, on_match, on_failure);
            }
            Wrapper::Token(ref text) => self.token(text.as_deref(), body),
            Wrapper::Probe(probe) => {
                let [failed, done] = self.out.labels();
                self.between([Inst::Enter(probe), Inst::Choice(failed, Saves::default())], body, [Inst::Commit(done)]);
                self.out.at(failed, [Inst::Failed(probe)]);
                self.out.at(done, [Inst::Matched(probe)]);
            }
            Wrapper::On(flag, state) => {
                let ([failed, done], begin) =
                    (self.out.labels(), Inst::BeginOn(Flags::of(flag.0), state == FlagState::Set));
                self.between([begin, Inst::Choice(failed, Saves::default())], body, [Inst::Commit(done)]);
                self.out.at(failed, [Inst::AbortOn]);
                self.out.at(done, [Inst::EndOn]);
            }
            Wrapper::Layout => unreachable!("layout is compiled away"),
            _ => self.spanned(wrapper, body),
        }
    }

    /// Gives the label for [`Self::end_region`].
    fn begin_region(&mut self) -> Address {
        let failed = self.out.label();
        self.out.emit([Inst::BeginRegion(failed, Saves::default())]);
        failed
    }

    fn end_region(&mut self, failed: Address, on_match: OnMatch, on_failure: OnFailure) {
        let done = self.out.label();
        self.out.emit([Inst::EndRegion(on_match, done)]);
        self.out.at(failed, [Inst::AbortRegion(on_failure)]);
        self.out.place(done);
    }

    /// ```text
    ///       Choice done
    ///       body
    ///       Refuse          drops the choice point, and fails
    /// done:
    /// ```
    fn not(&mut self, body: ExprId, report: Report) {
        let [done] = self.out.labels();
        let facts = self.ir.facts(body);
        // The failures of its body do not count.
        self.out.test(if self.passes_refusals() { facts.viable() } else { self.tuning.guard(facts.viable()) }, done);
        let saves = self.saves(body, facts.effects).and_if(true, Saves::FAILURE);
        let refuse = match report {
            Report::Quietly => Inst::RefuseQuietly,
            Report::Expecting(expected) => Inst::Refuse(expected),
        };
        self.between([Inst::Choice(done, saves)], body, [refuse]);
        self.out.place(done);
    }

    /// The failure of `body` stays in its region while `skip` runs in another, whose failures do not count.
    fn recover(&mut self, body: ExprId, skip: ExprId) {
        let [failed, abort, stuck, not_skipped, moved, skipped, done] = self.out.labels();
        let none = Saves::default();
        let begin = Inst::BeginRecover(failed, self.saves(body, Effects::NONE));
        self.between([begin], body, [Inst::EndRegion(OnMatch::Keep, done)]);
        self.out.at(failed, [Inst::IfRecovering(abort)]);
        let mut items = self.ir.items(skip);
        if let Some(&Expr::Wrap(Wrapper::Layout, layout)) = items.first().map(|&first| &self.ir[first]) {
            self.expr(layout);
            items.remove(0);
        }
        self.out.emit([Inst::Choice(abort, none), Inst::BeginRegion(not_skipped, none), Inst::Choice(stuck, none)]);
        items.into_iter().for_each(|item| self.expr(item));
        self.out.emit([Inst::Round(moved)]);
        self.out.at(stuck, [Inst::FailQuietly]);
        self.out.at(not_skipped, [Inst::AbortRegion(OnFailure::Replace(ExpectedId::default()))]);
        self.out.at(abort, [Inst::AbortRegion(OnFailure::Keep)]);
        self.out.at(moved, [Inst::EndRegion(OnMatch::Forget, skipped)]);
        self.out.at(skipped, [Inst::Recovered]);
        self.out.place(done);
    }

    /// What a choice point around `body` must restore, if it undoes a match's `effects` too.
    fn saves(&self, body: ExprId, effects: Effects) -> Saves {
        let facts = self.ir.facts(body);
        let undone = facts.failure_effects | effects;
        // The open node and the scope are registers, which any node inside changes for a while.
        Saves::default()
            .and_if(facts.touches.has(Effects::TREE), Saves::TREE)
            .and_if(undone.has(Effects::FOLD), Saves::TOP)
            .and_if(undone.has(Effects::SYMBOLS), Saves::SYMBOLS)
            .and_if(undone.has(Effects::ERRORS), Saves::ERRORS)
            .and_if((facts.touches | effects).has(Effects::TRIVIA | Effects::LEAD), Saves::LAYOUT)
    }
}
