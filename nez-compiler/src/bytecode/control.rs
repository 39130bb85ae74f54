//! Choices and loops.

use nez_runtime::__private::machine::{Address, ByteSet, Inst};

use super::Compiler;
use crate::collect::CollectVec;
use crate::ir::{Effects, ExprId};
use crate::optimise::Branch;
use crate::syntax::Repetition;

impl Compiler<'_> {
    /// Only an alternative that shares a byte with a later one needs a choice point. `'if' / [0-9] / [a-z]` is:
    ///
    /// ```text
    ///         Switch i: if, 0-9: digit, else next
    /// if:     Choice next;  Literal 'if';  Commit done
    /// digit:  Class [0-9];  Jump done
    /// next:   Test a-z, else none;  Class [a-z];  Jump done
    /// none:   FailQuietly
    /// done:
    /// ```
    pub(super) fn choice(&mut self, alternatives: &[ExprId]) {
        let [done] = self.out.labels();
        for layer in self.tuning.layers(self.ir, alternatives, ByteSet::ALL) {
            let [next] = self.out.labels();
            let starts = layer.iter().map(|branch| (branch.bytes, self.out.label())).collect_vec();
            self.out.switch(&starts, next);
            for (Branch { expr, falls_through, .. }, (_, start)) in layer.into_iter().zip(starts) {
                self.out.place(start);
                self.attempt(expr, falls_through.then(|| self.saves(expr, Effects::NONE)), next);
                self.between([], expr, [if falls_through { Inst::Commit(done) } else { Inst::Jump(done) }]);
            }
            self.out.place(next);
        }
        self.out.emit([Inst::FailQuietly]);
        self.out.place(done);
    }

    /// The mandatory rounds, and then the optional ones. `e+` is:
    ///
    /// ```text
    ///         e
    /// again:  Skip …              the bytes that `e` would only step over
    ///         Test …, else done   the bytes that `e` can start with
    ///         Choice done
    ///         e
    ///         Round again         an empty round is undone, and ends the loop
    /// done:
    /// ```
    ///
    /// The choice point is left out where `e` is sure to match and to consume.
    pub(super) fn repeat(&mut self, body: ExprId, Repetition { min, max }: Repetition) {
        /// A larger body is called rather than written twice.
        const MAX_COPY: usize = 6;
        let facts = self.ir.facts(body);
        let [done] = self.out.labels();
        if (min, max) == (0, Some(1)) {
            let bytes = self.tuning.guard(facts.viable());
            self.out.test(bytes, done);
            if bytes.within(facts.sure) {
                self.expr(body);
            } else {
                self.attempt(body, Some(self.saves(body, Effects::NONE)), done);
                self.between([], body, [Inst::Commit(done)]);
            }
            return self.out.place(done);
        }
        let shared = (min > 0 && max != Some(min) && facts.size > MAX_COPY).then(|| {
            let [start, after] = self.out.labels();
            self.out.emit([Inst::Jump(after)]);
            self.out.place(start);
            self.between([], body, [Inst::Return]);
            self.out.place(after);
            start
        });
        match min {
            0 => {}
            1 if max.is_none() => self.first_item(body, |compiler| compiler.round(body, shared)),
            1 => self.round(body, shared),
            _ => self.counted(min, |compiler, again, _| {
                compiler.round(body, shared);
                compiler.out.emit([Inst::Jump(again)]);
            }),
        }
        let optional_round = |compiler: &mut Self, bytes, again, done| {
            let undone = if facts.empty.is_empty() { Effects::NONE } else { facts.effects };
            let bytes = compiler.tuning.guard(bytes);
            compiler.out.test(bytes, done);
            if bytes.within(facts.sure - facts.empty) {
                compiler.round(body, shared);
                return compiler.out.emit([Inst::Jump(again)]);
            }
            compiler.attempt(body, Some(compiler.saves(body, undone)), done);
            if undone.has(Effects::POP) {
                compiler.out.emit([Inst::BeginBlock]);
                compiler.round(body, shared);
                compiler.out.emit([Inst::CommitIfShrunk(again)]);
            } else {
                compiler.round(body, shared);
            }
            compiler.out.emit([Inst::Round(again)]);
        };
        match max {
            Some(max) if max <= min => {}
            Some(max) => self
                .counted(max - min, |compiler, again, done| optional_round(compiler, facts.advancing(), again, done)),
            None if self.exact.is_some() => {
                let [again, exit] = self.out.labels();
                let memo = self.memo(body, false, Effects::TREE | Effects::TRIVIA | Effects::ERRORS);
                self.out.emit([Inst::BeginLoop(done)]);
                self.out.at(again, [Inst::Lap(memo), Inst::Store(memo), Inst::StoreFailure(memo)]);
                optional_round(self, ByteSet::ALL, again, exit);
                self.out.at(exit, [Inst::EndLoop(facts.touches.has(Effects::TOKEN))]);
            }
            None => {
                let [again] = self.out.labels();
                self.out.place(again);
                let mut left = ByteSet::ALL;
                if let Some((skipped, rest)) = self.tuning.scan(self.ir, body) {
                    let set = self.out.set(skipped);
                    self.out.emit([Inst::Skip(set)]);
                    left = rest;
                }
                if !left.is_empty() {
                    optional_round(self, left & facts.advancing(), again, done);
                }
            }
        }
        self.out.place(done);
    }

    /// One round: a call of the `shared` code of `body`, or else its own copy.
    fn round(&mut self, body: ExprId, shared: Option<Address>) {
        match shared {
            Some(start) => self.out.emit([Inst::Call(start)]),
            None => self.expr(body),
        }
    }

    /// Runs `round`, which is given where to go on and where to stop, at most `limit` times.
    fn counted(&mut self, limit: u32, round: impl FnOnce(&mut Self, Address, Address)) {
        let [again, done] = self.out.labels();
        self.out.emit([Inst::BeginCount]);
        self.out.at(again, [Inst::Count(limit, done)]);
        round(self, again, done);
        self.out.at(done, [Inst::Pop]);
    }
}
