//! The functions that turn records into the typed tree: one for each struct and each enum.

use nez_compiler::collect::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::storage::{Spans, Storage};
use super::{Compiled, arena_size, ident, number, values};
use crate::types::{Cardinality, Children, Enum, Model, Order, Plain, Struct, Text, Type};

/// The function of a larger enum is not copied to each field that holds one.
const MAX_INLINED_VARIANTS: usize = 8;

pub(super) fn function(ty: Type) -> Ident {
    match ty {
        Type::Struct(index) => format_ident!("struct{index}"),
        Type::Enum(index) => format_ident!("enum{index}"),
        Type::Plain(index) => format_ident!("plain{index}"),
        Type::Bool => unreachable!("a `bool` is built from no node"),
    }
}

fn box_function(ty: Type) -> Ident {
    format_ident!("boxed_{}", function(ty))
}

pub(super) fn write(compiled: &Compiled<'_>) -> TokenStream {
    let model = &compiled.model;
    let mut bodies = model.structs.iter().map(|it| structure(compiled, it)).collect_vec();
    bodies.extend(model.enums.iter().map(|it| enumeration(compiled, it)));
    bodies.extend(model.plains.iter().map(plain));
    let functions = model.types().into_iter().zip(bodies).map(|(ty, body)| {
        let (function, name) = (function(ty), compiled.type_in_ast(ty));
        let definition =
            quote!(fn #function<'i>(b: &mut Builder<'_, 'i>, node: &Record, room: usize) -> ast::#name { #body });
        // A value that a call returns is copied before its fields have reached memory, which stalls the processor.
        let inlined = quote!(#[cfg_attr(not(debug_assertions), inline(always))] #definition);
        match ty {
            Type::Enum(index) if model.enums[index].variants.len() <= MAX_INLINED_VARIANTS => return inlined,
            _ if !is_boxed(compiled, ty) => return quote!(#[inline] #definition),
            _ => {}
        }
        // A call of its own keeps a boxed value out of the caller's frame.
        let (storage, in_box) = (compiled.shape.storage, box_function(ty));
        let (boxed, [make_box, _]) = (storage.boxed(&quote!(Box), &quote!(ast::#name)), storage.builders());
        quote! {
            #inlined

            #[inline(never)]
            fn #in_box<'i>(b: &mut Builder<'_, 'i>, node: &Record, room: usize) -> #boxed {
                #make_box(|b| #function(b, node, room))
            }
        }
    });

    let parts =
        (0..model.structs.len()).filter(|&index| model.structs[index].recursive).map(Type::Struct).collect_vec();
    let names = parts.iter().map(|&part| ident(model.name(part))).collect_vec();
    let patterns = parts.iter().map(|&part| kinds(model, part)).collect_vec();
    let builders = parts.iter().map(|&part| function(part));
    let types = parts.iter().map(|&part| compiled.type_in_ast(part));
    // Each other struct once, and a leaf that is none.
    let other_levels = number(model.structs.len() - parts.len() + 1);
    let (results, conversions) = values::results(compiled);
    let sizes = (compiled.shape.storage == Storage::Arena).then(|| arena_size::footprints(compiled));
    let store = if compiled.shape.storage == Storage::Arena { quote!(super::__nez::Arena) } else { quote!(rt::Heap) };
    quote! {
        type Builder<'t, 'i> = rt::Builder<'t, 'i, Types>;

        pub enum Part<'i> {
            __None(&'i str),
            #(#names(Box<ast::#types>),)*
        }

        #results

        pub struct Types;

        impl rt::Types for Types {
            type Store = #store;
            type Part<'i> = Part<'i>;

            const TEXTS: &'static [&'static str] = NAMES[2];
            const OTHER_LEVELS: usize = #other_levels;

            #conversions
            #sizes

            #[inline]
            fn is_part(node: &Record) -> bool {
                match node.kind().0 { #(#patterns => true,)* _ => false }
            }

            #[inline]
            fn build_part<'i>(b: &mut Builder<'_, 'i>, node: &Record, room: usize) -> Part<'i> {
                match node.kind().0 { #(#patterns => Part::#names(Box::new(#builders(b, node, room))),)* _ => Part::__None("") }
            }
        }

        #(#functions)*
    }
}

/// Whether some field or variant has this type in a box.
pub(super) fn is_boxed(compiled: &Compiled<'_>, ty: Type) -> bool {
    let model = &compiled.model;
    matches!(ty, Type::Struct(index) if model.structs[index].boxed)
        || compiled.boxes_variant(ty) && model.enums.iter().any(|it| it.variants.contains(&ty))
}

/// The pattern of every kind that has the type of a variant.
pub(super) fn kinds(model: &Model, ty: Type) -> TokenStream {
    let kinds = model.kinds(ty).into_iter().map(|kind| number(kind.0));
    quote!(#(#kinds)|*)
}

fn value(ty: Type, boxed: bool, node: TokenStream) -> TokenStream {
    let function = if boxed { box_function(ty) } else { function(ty) };
    quote!(#function(b, #node, room))
}

fn structure(compiled: &Compiled<'_>, it: &Struct) -> TokenStream {
    let name = ident(&it.name);
    let ready = it.recursive.then(|| {
        quote! {
            if room == 0 {
                if let Part::#name(part) = b.part(node) {
                    return *part;
                }
            }
            let room = room.wrapping_sub(1);
        }
    });
    let children = match child_count(it).map(number) {
        _ if it.fields.is_empty() => None,
        Some(count) => Some(quote!(let rest = &mut b.counted_children(node, #count);)),
        None => Some(quote!(let rest = &mut b.children(node);)),
    };
    let fields = (0..it.fields.len()).map(|index| field(compiled, it, index));
    let stored = |text| {
        let text = stored_text(compiled, text);
        quote!(text: #text,)
    };
    let text = match it.text {
        Text::Absent => None,
        Text::OfSpan => Some(stored(quote!(b.text(node)))),
        Text::Replaceable => Some(stored(quote!(b.replaced_text(node)))),
        Text::Converted(index) => {
            let (span, index) = (compiled.shape.values[index].span(), number(index));
            Some(quote_spanned!(span=> value: b.value(node, |values| &mut values.#index),))
        }
    };
    let span = span_field(compiled);
    quote!(#ready #children ast::#name { #(#fields,)* #text #span })
}

/// How many children each node of the struct has, if that is always the same.
fn child_count(it: &Struct) -> Option<usize> {
    let counts = it.fields.iter().map(|field| match field.cardinality {
        Cardinality::One => Some(1),
        Cardinality::Array(len) => Some(usize::from(len)),
        Cardinality::Optional | Cardinality::Many => None,
    });
    counts.sum::<Option<usize>>().filter(|_| it.order == Order::ByField)
}

fn stored_text(compiled: &Compiled<'_>, text: TokenStream) -> TokenStream {
    if compiled.shape.storage == Storage::Owned { quote!(rt::String::from(#text)) } else { text }
}

fn span_field(compiled: &Compiled<'_>) -> Option<TokenStream> {
    (compiled.shape.spans == Spans::Kept).then(|| quote!(span: node.span()))
}

/// The statement that takes `children` from the `rest` of a node's, and the `Select` for this field's among them.
fn children_of(it: &Struct, index: usize) -> (TokenStream, TokenStream) {
    let select = match &it.fields[index].children {
        _ if it.order == Order::ByField && index + 1 == it.fields.len() => quote!(Select::All),
        Children::Labelled(slot) => {
            let slot = number(slot.0);
            quote!(Select::Label(#slot))
        }
        Children::Unlabelled => quote!(Select::Unlabelled),
        Children::Named(names) => quote!(Select::Named(&[#(#names),*])),
    };
    let taken = match (it.order, it.fields[index].cardinality) {
        (Order::Mixed, _) => return (quote!(let children = *rest;), select),
        (Order::ByField, Cardinality::One) => quote!(Select::take(rest, 1)),
        (Order::ByField, Cardinality::Array(len)) => quote!(Select::take(rest, #len)),
        (Order::ByField, Cardinality::Optional) => quote!(#select.take_run(rest, 1)),
        (Order::ByField, Cardinality::Many) => quote!(#select.take_run(rest, !0)),
    };
    (quote!(let children = #taken;), quote!(Select::All))
}

fn field(compiled: &Compiled<'_>, it: &Struct, index: usize) -> TokenStream {
    let (storage, field, (children, select)) = (compiled.shape.storage, &it.fields[index], children_of(it, index));
    let value = |node| value(field.ty, compiled.model.boxes_field(field), node);
    let at = |index| {
        let index = number(index);
        value(quote!(#select.at(children, #index)))
    };
    let built = match field.cardinality {
        _ if field.ty == Type::Bool => quote!(#select.get(children, 0).is_some()),
        Cardinality::One => at(0),
        Cardinality::Optional => {
            let value = value(quote!(child));
            quote!(match #select.get(children, 0) { Some(child) => Some(#value), None => None })
        }
        Cardinality::Array(len) => {
            let values = (0..len).map(at);
            quote!([#(#values),*])
        }
        Cardinality::Many => {
            let (function, [_, make_list]) = (function(field.ty), storage.builders());
            quote!(#make_list(children, #select, |b, child| #function(b, child, room)))
        }
    };
    let name = ident(&field.name);
    quote!(#name: { #children #built })
}

/// The variants that hold only their text share one arm. They then differ in a number, and not in a jump:
///
/// ```text
/// match kind { 7 => Value::Array(…), _ => { let text = …; match kind { 8 => Value::Int(Int { text }), … } } }
/// ```
fn enumeration(compiled: &Compiled<'_>, it: &Enum) -> TokenStream {
    let (model, name, span) = (&compiled.model, ident(&it.name), span_field(compiled));
    let (mut arms, mut text_arms) = (Vec::new(), Vec::new());
    for &ty in &it.variants {
        let (pattern, variant, boxed) = (kinds(model, ty), ident(model.name(ty)), compiled.boxes_variant(ty));
        if !boxed && matches!(ty, Type::Struct(index) if is_only_text(&model.structs[index])) {
            text_arms.push((pattern, quote!(ast::#name::#variant(ast::#variant { text, #span }))));
        } else {
            let value = value(ty, boxed, quote!(node));
            arms.push((pattern, quote!(ast::#name::#variant(#value))));
        }
    }
    if !text_arms.is_empty() {
        let (text, choice) = (stored_text(compiled, quote!(b.text(node))), by_kind(text_arms));
        arms.push((quote!(_), quote!({ let text = #text; #choice })));
    }
    by_kind(arms)
}

fn is_only_text(it: &Struct) -> bool {
    it.fields.is_empty() && it.text == Text::OfSpan
}

fn plain(it: &Plain) -> TokenStream {
    let name = ident(&it.name);
    let arms = it.variants.iter().map(|variant| {
        let (kind, variant) = (number(variant.kind.0), ident(&variant.name));
        (quote!(#kind), quote!(ast::#name::#variant))
    });
    by_kind(arms.collect_vec())
}

/// A `match` on the node's kind, from patterns and their values. The last arm takes whatever is left.
fn by_kind(mut arms: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    if let Some(last) = arms.last_mut() {
        last.0 = quote!(_);
    }
    let arms = arms.iter().map(|(pattern, value)| quote!(#pattern => #value));
    quote!(match node.kind().0 { #(#arms,)* })
}
