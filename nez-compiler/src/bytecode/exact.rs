//! The program that tries everything that the grammar says, and so can explain a failure.
//!
//! It has no dispatch, since an alternative that is not tried would be missing from an error. In its place it has
//! *shortcuts*: where no terminal of an alternative can match the next byte, the machine notes only that it has passed
//! it. What that lists is found if an error needs it.

use std::collections::HashMap;

use nez_runtime::__private::machine::{
    Address, ByteSet, EntryId, Inst, OnFailure, OnMatch, Program, Saves, ShortcutId, Token, WordsId,
};
use nez_runtime::__private::{END, Words};

use super::brackets::{self, Brackets};
use super::tokens::Tokens;
use super::{Compiler, regions};
use crate::collect::CollectVec;
use crate::ir::{Effects, Expr, ExprId, Ir, Probes, RuleRef, Vocabulary, Wrapper};
use crate::optimise::{CallPolicy, Memoise, Pass, Tuning};

/// What is collected for such a program.
pub(super) struct Exact<'a> {
    /// `None` if it is to take none.
    shortcuts: Option<HashMap<ExprId, ShortcutId>>,
    handed: &'a [RuleRef],
    probes: Probes,
    brackets: Brackets<'a>,
    tokens: Tokens,
}

/// The program for `ir` as it is written. The rules in `handed`, which is sorted, have generated code that it can call.
pub fn exact(ir: &Ir, vocabulary: &Vocabulary, tuning: &Tuning, handed: &[RuleRef], probes: Probes) -> Program {
    let ir = brackets::spread_flags(ir.clone());
    // An observer who asks for every rule to be memoised must see every rule called.
    let mut ir = if tuning.memo == Memoise::Everything { ir } else { regions::simplify(ir) };
    let found = ir.found.take();
    ir.entries.extend(found.as_ref().map(|(rule, _)| *rule));
    let (plain, policy) = (Tuning { passes: Vec::new(), memo: tuning.memo }, CallPolicy::new(&ir, tuning.memo));
    let mut brackets = Brackets::new(&ir, vocabulary);
    let (tokens, lexicons) = Tokens::find(&ir, &policy, &mut brackets);
    let bodies = tokens.all();
    let shortcuts = tuning.has(Pass::Dispatch).then(HashMap::new);
    let mut compiler = Compiler::new(&ir, &plain, Some(Exact { shortcuts, handed, probes, brackets, tokens }));
    compiler.rules(&policy);
    let tokens = bodies.into_iter().map(|(text, body)| compiler.token_alone(text, body)).collect_vec();
    let address = |rule: RuleRef| compiler.out.address(compiler.rules[rule.0]);
    let lexicons = lexicons.into_iter().map(|lexicon| Some(lexicon?.placed(address))).collect_vec();
    let brackets = compiler.exact.take().map(|exact| exact.brackets.all.to_vec()).unwrap_or_default();
    let has_recover = ir.entries.iter().map(|&it| ir.facts(ir.body(it)).touches.has(Effects::ERRORS)).collect_vec();

    let mut program = compiler.finish();
    if let Some((_, keywords)) = found {
        program.found = Some((EntryId(ir.entries.len() as u32 - 1), WordsId(program.words.len() as u32)));
        program.words.push(Words::clone(&keywords));
    }
    Program { expected: vocabulary.expected.to_vec(), brackets, tokens, lexicons, has_recover, ..program }
}

/// Whether `id` is a loop that has no round at the end of the input, and lists why. It looks into so many `calls`.
fn lists_failure(ir: &Ir, id: ExprId, calls: usize) -> bool {
    match &ir[id] {
        Expr::Wrap(Wrapper::Repeat(_), body) => !ir.facts(*body).empty.contains(END),
        Expr::Wrap(Wrapper::Region(OnMatch::Forget, _) | Wrapper::Not(_), _) => false,
        Expr::Wrap(_, body) => lists_failure(ir, *body, calls),
        Expr::Call(rule) => calls > 0 && lists_failure(ir, ir.body(*rule), calls - 1),
        _ => false,
    }
}

/// Whether `item` and `next` are the parts of `e (s e)*`. Only the first `e` may start a span, so their code can differ.
fn starts_list(ir: &Ir, item: ExprId, next: ExprId) -> bool {
    let ends_with_item = |round: ExprId| match &ir[round] {
        Expr::Sequence(parts) => parts.last().is_some_and(|&last| ir.facts(last).consuming == ir.facts(item).consuming),
        _ => false,
    };
    match ir[next] {
        Expr::Wrap(Wrapper::Repeat(times), round) => times.max.is_none() && ends_with_item(round),
        Expr::Wrap(Wrapper::Region(..) | Wrapper::Operand | Wrapper::Assign(_), body) => starts_list(ir, item, body),
        _ => false,
    }
}

impl Compiler<'_> {
    /// Whether the body of a `!e` is passed over where it cannot match. Recovery sees that, so no pass may decide it.
    pub(super) fn passes_refusals(&self) -> bool {
        self.exact.as_ref().is_some_and(|exact| exact.probes == Probes::Without)
    }

    /// Goes to `otherwise` where no terminal of `id` can match. Its code will be at `code`.
    fn shortcut(&mut self, id: ExprId, code: Address, otherwise: Address) {
        let tried = self.ir.facts(id).tried;
        let shortcuts = self.exact.as_mut().and_then(|exact| exact.shortcuts.as_mut());
        if let Some(shortcuts) = shortcuts.filter(|_| tried != ByteSet::ALL) {
            let shortcut = *shortcuts.entry(id).or_insert_with(|| self.out.shortcut(code));
            let tried = self.out.set(tried);
            self.out.emit([Inst::Unless(tried, shortcut, otherwise)]);
        }
    }

    /// Comes before the code of `body`, whose failure leads to `otherwise`, by a choice point if there are `saves`.
    pub(super) fn attempt(&mut self, body: ExprId, saves: Option<Saves>, otherwise: Address) {
        let code = self.out.label();
        if !self.ir.facts(body).empty.contains(END) {
            self.shortcut(body, code, otherwise);
        }
        if let Some(saves) = saves {
            self.out.emit([Inst::Choice(otherwise, saves)]);
        }
        self.out.place(code);
    }

    /// Comes before the `call` of a rule that cannot fail, and goes to `done` where it would do nothing.
    pub(super) fn pass_idle(&mut self, call: ExprId, rule: Address, done: Address) {
        if self.ir.facts(call).idle.contains(END) && lists_failure(self.ir, call, 3) {
            self.shortcut(call, rule, done);
        }
    }

    pub(super) fn hand_back(&mut self, rule: usize) {
        if self.exact.as_ref().is_some_and(|exact| exact.handed.binary_search(&RuleRef(rule)).is_ok()) {
            self.out.emit([Inst::HandBack(rule as u32)]);
        }
    }

    /// Emits each item, and a region around each pair of brackets.
    pub(super) fn sequence(&mut self, items: &[ExprId]) {
        let Some(exact) = &mut self.exact else { return items.iter().for_each(|&item| self.expr(item)) };
        let mut open = Vec::new();
        let items = exact.brackets.of_sequence(items);
        for (index, item) in items.iter().enumerate() {
            open.extend((0..item.opens).map(|_| self.begin_region()));
            if items.get(index + 1).is_some_and(|next| starts_list(self.ir, item.expr, next.expr)) {
                self.first_item(item.expr, |compiler| compiler.expr(item.expr));
            } else {
                self.expr(item.expr);
            }
            if let Some((bracket, failed)) = item.closes.and_then(|bracket| Some((bracket, open.pop()?))) {
                self.end_region(failed, OnMatch::Keep, OnFailure::Open(bracket));
            }
        }
    }

    /// Emits the `code` of `item`, which starts a list, with a choice point by which recovery finds its start.
    pub(super) fn first_item(&mut self, item: ExprId, code: impl FnOnce(&mut Self)) {
        if self.exact.is_none() || !self.ir.facts(item).touches.has(Effects::TOKEN) {
            return code(self);
        }
        let [failed, done] = self.out.labels();
        self.out.emit([Inst::Choice(failed, Saves::default())]);
        code(self);
        self.out.emit([Inst::Commit(done)]);
        self.out.at(failed, [Inst::AbortFirst]);
        self.out.place(done);
    }

    pub(super) fn token(&mut self, text: Option<&str>, body: ExprId) {
        let Some(exact) = &self.exact else { return self.expr(body) };
        self.between([Inst::BeginToken(exact.tokens.id(self.ir, text, body))], body, [Inst::EndToken]);
    }

    /// Emits a token once more, for recovery to cut the text with.
    fn token_alone(&mut self, text: Option<String>, body: ExprId) -> Token {
        let code = self.out.label();
        self.out.place(code);
        self.between([], body, [Inst::Return]);
        Token { code: self.out.address(code), first: self.out.set(self.ir.facts(body).consuming), text }
    }
}
