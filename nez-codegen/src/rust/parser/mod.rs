//! The recursive-descent functions.
//!
//! An expression becomes statements that advance `pos`, or leave through a [`Failure`] with
//! `pos` and the state as they happen to be. Whoever goes on after a failure restores them.
//! The open node's tag, the folds' scope and the start of a trimmed span are local variables, `open`,
//! `scope` and `lead`, which a function takes from its caller only if it changes them.

mod bytes;
mod control;
mod flags;
mod function;
mod symbols;
mod tree;

use bytes::Tables;
use heck::ToSnakeCase;
use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::{Grammar, Spelling, Wanted};
use nez_compiler::ir::{Effects, Expr, ExprId, Ir, RuleRef, Wrapper};
use nez_compiler::optimise::{Call, CallPolicy, Locals, Tuning, uses};
use nez_compiler::sort::sort_by;
use nez_runtime::__private::machine::ByteSet;
use nez_runtime::__private::{RECENT_RULES, Sieve, Words};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;

/// The statement that leaves a failed expression.
type Failure<'a> = &'a TokenStream;

struct Writer<'a> {
    ir: &'a Ir,
    tuning: &'a Tuning,
    functions: Vec<Function>,
    /// How often each is called.
    uses: Vec<usize>,
    locals: Locals,
    /// The layouts that keep their last result. They pay for each scan themselves, so a look past them is free.
    kept_layouts: Vec<RuleRef>,
    tables: Tables,
    labels: usize,
    /// How many rules keep their last result.
    recent: usize,
}

struct Function {
    name: Ident,
    /// It returns a position rather than an `Option`.
    never_fails: bool,
    /// It can match nested text.
    nests: bool,
}

/// The code of a grammar's rules.
pub(super) struct Code {
    /// The functions, and `run_rule`, which calls one by its number.
    pub(super) items: TokenStream,
    /// For each entry point, the expression that calls its function.
    pub(super) entry_calls: Vec<TokenStream>,
    /// The rules that `run_rule` knows, in order.
    pub(super) handed: Vec<RuleRef>,
}

pub(super) fn write(grammar: &Grammar, ir: &Ir, tuning: &Tuning) -> Code {
    let CallPolicy { calls, graph } = CallPolicy::new(ir, tuning.memo);
    // A guard fails when the parse gives up, whatever its rule is.
    let guarded = graph.reaching(|rule| calls[rule] >= Some(Call::Guarded));
    let functions = ir.rules.iter().enumerate().map(|(index, rule)| {
        let word: String =
            grammar[rule.written].name.text.to_snake_case().chars().filter(|c| c.is_ascii_graphic()).collect();
        Function {
            name: format_ident!("rule{index}_{word}"),
            never_fails: ir.facts(rule.body).infallible && !guarded[index],
            nests: guarded[index],
        }
    });
    let reached = (0..calls.len()).filter(|&rule| calls[rule].is_some()).map(RuleRef).collect_vec();
    let (functions, locals) = (functions.collect_vec(), tuning.locals(ir, &reached));
    // Layout has the first claim on a place for its last result.
    let is_kept = |rule: &RuleRef| {
        ir.layouts.contains(rule) && calls[rule.0] == Some(Call::Repeated) && ir.facts(ir.body(*rule)).is_replayable()
    };
    let kept_layouts = reached.iter().copied().filter(is_kept).take(RECENT_RULES).collect_vec();
    let tables = Tables::default();
    let mut writer =
        Writer { ir, tuning, functions, uses: uses(ir, &graph), locals, kept_layouts, tables, labels: 0, recent: 0 };
    let mut order = (0..calls.len()).collect_vec();
    sort_by(&mut order, &|&rule| [usize::from(!ir.layouts.contains(&RuleRef(rule))), rule, 0]);
    let functions = order.iter().filter_map(|&index| calls[index].map(|call| writer.function(RuleRef(index), call)));
    let mut items = quote!(#(#functions)*);
    let entry = |&rule: &RuleRef| {
        let call = writer.invocation(rule);
        if writer.functions[rule.0].never_fails { quote!(Some(#call)) } else { call }
    };
    let entry_calls = ir.entries.iter().map(entry).collect_vec();
    // A plain function with one caller is left out, so that the optimiser can move it there.
    let is_handed = |&rule: &RuleRef| {
        (calls[rule.0] != Some(Call::Plain) || writer.uses[rule.0] > 1)
            && !ir.facts(ir.body(rule)).effects.has(Effects::CALLERS)
    };
    let handed = reached.into_iter().filter(is_handed).collect_vec();
    let (numbers, handed_calls) = (handed.iter().map(|rule| number(rule.0)), handed.iter().map(entry));
    items.extend(quote! {
        fn run_rule<const B: bool>(p: &mut Parser<'_, B>, rule: u32, pos: usize) -> Option<usize> {
            match rule { #(#numbers => #handed_calls,)* _ => None }
        }
    });
    items.extend(writer.tables.items());
    Code { items, entry_calls, handed }
}

impl Writer<'_> {
    fn invocation(&self, rule: RuleRef) -> TokenStream {
        let effects = self.ir.facts(self.ir.body(rule)).effects;
        let open = effects.has(Effects::OPEN).then(|| quote!(, open));
        let scope = effects.has(Effects::SCOPE).then(|| quote!(, scope));
        let name = &self.functions[rule.0].name;
        let lead = effects.has(Effects::LEAD).then(|| quote!(, lead));
        quote!(#name(p, pos #open #scope #lead))
    }

    /// The next byte is `known` to be in a set.
    fn expr(&mut self, id: ExprId, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let ir = self.ir;
        match &ir[id] {
            Expr::Empty => TokenStream::new(),
            Expr::Fail => fail.clone(),
            Expr::Literal(text, _) => self.literal(text, fail, known),
            Expr::Class(set, _) => self.class(set, fail, known),
            Expr::Call(rule) => self.call(id, *rule, fail, known),
            Expr::Sequence(items) => self.sequence(items, fail, known),
            Expr::Choice(items) => self.choice(items, fail, known),
            Expr::Wrap(wrapper, body) => self.wrapped(wrapper, *body, fail, known),
            Expr::Tag(tag) => quote!(open.tag = #tag;),
            Expr::Text(text) => quote!(open.text = #text;),
            Expr::Match(kind) => {
                let symbol = self.latest(*kind);
                advance(&quote!(p.match_symbol(#symbol, pos)), fail)
            }
            Expr::Exists(kind, text) => symbols::exists(*kind, text.as_deref(), fail),
            Expr::Stack(kind, operator) => symbols::stack(*kind, operator, fail),
            Expr::Start => quote!(if !p.starts(pos) { #fail }),
            Expr::If(flag, state) => flags::test(*flag, *state, fail),
            Expr::Recover(_) => unreachable!("recovery is compiled away"),
        }
    }

    fn sequence(&mut self, items: &[ExprId], fail: Failure<'_>, mut known: ByteSet) -> TokenStream {
        let mut code = TokenStream::new();
        for &item in items {
            code.extend(self.expr(item, fail, known));
            let facts = self.ir.facts(item);
            known = if facts.can_consume() { ByteSet::ALL } else { known & facts.empty };
        }
        code
    }

    fn call(&mut self, id: ExprId, rule: RuleRef, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let call = self.invocation(rule);
        let code = if self.functions[rule.0].never_fails { quote!(pos = #call;) } else { advance(&call, fail) };
        if !self.ir.facts(id).infallible {
            return self.one_byte_or(self.ir.facts(id).step & ByteSet::ASCII, known, code);
        }
        // Layout is often absent, and one test is cheaper than a call.
        let busy = self.tuning.guard(!self.ir.facts(id).idle);
        self.when(busy, known, &code)
    }

    fn wrapped(&mut self, wrapper: &Wrapper, body: ExprId, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        match wrapper {
            Wrapper::Repeat(repetition) => return self.repeat(body, *repetition, fail, known),
            Wrapper::Not(_) => return self.not(body, fail, known),
            Wrapper::On(flag, state) => return self.on(*flag, *state, body, fail, known),
            _ => {}
        }
        let (body, trim) = if wrapper.has_span() { self.ir.untrimmed(body) } else { (body, None) };
        let (facts, mut code) = (self.ir.facts(body), self.expr(body, fail, known));
        if let Some(trim) = trim {
            code = tree::trimmed(trim, wrapper, &code);
        }
        let from_start = |end: TokenStream| quote!({ let start = pos; #code #end });
        match wrapper {
            Wrapper::Ahead => from_start(quote!(p.back_up(pos, start); pos = start;)),
            Wrapper::Define(kind) => from_start(self.define(*kind)),
            Wrapper::Is(kind, _) => self.is(*kind, body, &code, fail),
            Wrapper::Isa(kind, _) => {
                let kind = number(kind.0);
                from_start(quote!(if !p.isa(#kind, start, pos) { #fail }))
            }
            Wrapper::Spelled(Spelling { words, wanted }) => {
                let (among, not) = (is_among(words), (*wanted == Wanted::OneOf).then(|| quote!(!)));
                from_start(quote!(if #not (#among) { #fail }))
            }
            Wrapper::Block(hidden) => self.block(*hidden, body, &code),
            _ => tree::wrapped(wrapper, facts, trim, &code),
        }
    }
}

/// Whether the text from `start` is one of `words`. rustc makes a search by length and bytes of the `match`.
fn is_among(Words { exact, caseless, folds }: &Words) -> TokenStream {
    // That search starts with a jump that the processor cannot predict, which most names need not take.
    let sifted = (exact.len() > 2).then(|| {
        let Sieve(bits) = Sieve::of(exact);
        quote!(p.passes(start, pos, &rt::Sieve([#(#bits),*])) &&)
    });
    let exact = exact.iter().map(|word| Literal::byte_string(word.as_bytes()));
    let folds = folds.iter().map(|(case, least)| quote!((#case, #least)));
    let caseless =
        (!caseless.is_empty()).then(|| quote!(|| p.is_caseless(start, pos, &[#(#caseless),*], &[#(#folds),*])));
    quote!((#sifted match p.between(start, pos) { #(#exact => true,)* _ => false }) #caseless)
}

/// Moves to the position that `attempt` gives, if it gives one.
fn advance(attempt: &TokenStream, fail: Failure<'_>) -> TokenStream {
    quote!(match #attempt { Some(end) => pos = end, None => { #fail } })
}
