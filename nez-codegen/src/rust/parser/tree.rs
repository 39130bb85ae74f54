//! The code of the tree operators.

use nez_compiler::count::Count;
use nez_compiler::ir::{Effects, Facts, Fold, FoldStart, Gap, Node, Operand, Trim, Wrapper};
use nez_runtime::__private::FEW;
use proc_macro2::TokenStream;
use quote::quote;

use crate::rust::number;

/// `code` is that of the wrapper's body, which has these `facts`, and this `trim` around it.
pub(super) fn wrapped(wrapper: &Wrapper, facts: &Facts, trim: Option<Trim>, code: &TokenStream) -> TokenStream {
    let gather = wrapper.gathers(facts, trim).then(|| quote!(p.gather(from, start);));
    let one = facts.nodes == Count::ONE;
    match wrapper {
        Wrapper::Node(node) => {
            let (open, close) = (open(node, facts), close(node, facts, 0));
            if facts.effects.has(Effects::PUSH | Effects::TEXT) {
                return quote!({ let (start, from) = (pos, p.nodes()); #open #code #gather #close });
            }
            let (kind, slot) = (kind(node), number(node.slot.0));
            quote!({ let start = pos; #open #code p.leaf(#kind, #slot, start, pos); })
        }
        Wrapper::Fold(fold) => self::fold(fold, facts, &quote!(#code #gather)),
        Wrapper::Assign(slot) => {
            let slot = number(slot.0);
            if one {
                quote!(#code p.assign_top(#slot);)
            } else {
                quote!({ let from = p.nodes(); #code p.assign_from(from, #slot); })
            }
        }
        Wrapper::DropTags => quote!({ let mut open = Open::NEW; let open = &mut open; #code }),
        Wrapper::Drop => quote!({ let mark = p.mark(); #code p.reset(mark); }),
        Wrapper::Trivia => quote!({ let from = p.nodes(); #code p.make_trivia(from, pos); }),
        Wrapper::Aside => quote!({ let (from, start) = (p.nodes(), pos); #code p.set_aside(from, start, pos); }),
        Wrapper::Gap(Gap::Skipped) => quote!({ let start = pos; #code p.skipped_layout(start, pos); }),
        Wrapper::Gap(Gap::Called) => quote!({ let start = pos; #code p.called_layout(start, pos); }),
        Wrapper::DropTrivia => quote!({ let trivia = p.trivia(); #code p.drop_trivia(trivia); }),
        Wrapper::Root => quote!({ let start = pos; #code p.root(start, pos); }),
        Wrapper::Lead => quote!({ let start = pos; #code if pos > start { *lead = start.min(*lead); } }),
        Wrapper::Trim(trim) => {
            let code = trimmed(*trim, wrapper, code);
            quote!({ #code })
        }
        Wrapper::KeepLinked => quote!({ let from = p.nodes(); #code p.keep_linked(from); }),
        Wrapper::Scope => quote!({ let scope = &mut Scope { base: p.nodes(), origin: pos }; #code }),
        Wrapper::Operand if one => quote!({ let start = pos; #code scope.origin = start; }),
        Wrapper::Operand => quote!({ let (start, from) = (pos, p.nodes()); #code p.operand(scope, from, start, pos); }),
        _ => unreachable!("not a tree operator: {wrapper:?}"),
    }
}

/// Runs `code`, and sets the `start` that `user` reads to where the text starts.
pub(super) fn trimmed(trim: Trim, user: &Wrapper, code: &TokenStream) -> TokenStream {
    let share = (trim == Trim::Shared).then(|| quote!(*lead = found.min(*lead);));
    let start = match user {
        Wrapper::Fold(Fold { start: FoldStart::Text, .. }) => {
            quote!(let start = if start < opened { start } else { found.min(pos) };)
        }
        Wrapper::Fold(Fold { operand: Operand::Certain, .. }) | Wrapper::Trim(_) => TokenStream::new(),
        Wrapper::Fold(_) => quote!(let start = if operand { start } else { found.min(pos) };),
        _ => quote!(let start = found.min(pos);),
    };
    let opened = user.passes_layout().then(|| quote!(let opened = pos;));
    quote!(#opened let mut found = usize::MAX; { let lead = &mut found; #code } #share #start)
}

fn fold(fold: &Fold, facts: &Facts, code: &TokenStream) -> TokenStream {
    let (open, close, slot) = (open(&fold.node, facts), close(&fold.node, facts, 1), number(fold.operand_slot.0));
    let (origin, moved) = match fold.start {
        FoldStart::Operand => (quote!(scope.origin), None),
        FoldStart::Text => (quote!(p.fold_start(scope.origin, pos)), Some(quote!(scope.origin = start;))),
    };
    match fold.operand {
        // Once the parse has given up, even a certain operand may be missing.
        Operand::Certain => quote!({
            let (start, from) = (#origin, p.nodes().saturating_sub(1));
            #open #code
            p.assign_at(from, #slot);
            #close #moved
        }),
        Operand::Possible => quote!({
            let operand = p.nodes() > scope.base;
            let (start, from) = if operand { (#origin, p.nodes() - 1) } else { (pos, p.nodes()) };
            #open #code
            if operand { p.assign_at(from, #slot); }
            #close
            scope.origin = start;
        }),
    }
}

fn open(node: &Node, facts: &Facts) -> Option<TokenStream> {
    (facts.effects.has(Effects::OPEN) || node.kinds.len() > 1)
        .then(|| quote!(let mut open = Open::NEW; let open = &mut open;))
}

/// The node has so many `operands` before the children of its body.
fn close(node: &Node, facts: &Facts, operands: usize) -> TokenStream {
    let (kind, slot) = (kind(node), number(node.slot.0));
    if facts.effects.has(Effects::TEXT) {
        quote!(p.close_with_text(#kind, #slot, start, pos, from, open.text);)
    } else {
        let most = number((usize::from(facts.nodes.max) + operands).min(FEW));
        quote!(p.close::<#most>(#kind, #slot, start, pos, from);)
    }
}

fn kind(node: &Node) -> TokenStream {
    let first = number(node.kinds[0].1.0);
    let (tags, kinds): (Vec<_>, Vec<_>) =
        node.kinds[1..].iter().map(|&(tag, kind)| (number(tag), number(kind.0))).unzip();
    if tags.is_empty() { quote!(#first) } else { quote!(match open.tag { #(#tags => #kinds,)* _ => #first }) }
}
