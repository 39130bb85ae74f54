//! The traits that the types derive.

use nez_compiler::collect::CollectVec;
use proc_macro2::TokenStream;
use quote::quote;

use super::paths;
use super::storage::{Misuse, Storage};

/// Those of the standard traits that every struct and enum has.
const ALWAYS: &[&str] = &["Debug", "Clone", "PartialEq"];
const IN_ARENA: &[&str] = &["Debug", "Clone", "Copy", "PartialEq"];
pub(super) const OF_PLAIN_ENUMS: &[&str] = &["Debug", "Clone", "Copy", "PartialEq", "Eq", "Hash"];

/// Whom code is written for.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// Paths must mean the same whatever the user and the grammar define.
    Rustc,
    /// Paths are short.
    Person,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Serde {
    Serialize,
    Deserialize,
}

/// The standard traits of a struct or an enum of this storage.
pub(super) fn standard(storage: Storage) -> &'static [&'static str] {
    if storage == Storage::Arena { IN_ARENA } else { ALWAYS }
}

/// `#[derive(…)]` of the `standard` traits, and of the user's `further` ones that are not among them.
pub(super) fn attribute(standard: &[&str], further: &[TokenStream], reader: Reader) -> TokenStream {
    let mut all = standard.iter().map(|name| super::ident(name)).map(|name| quote!(#name)).collect_vec();
    for path in further {
        let segments = paths::segments(path);
        let is_standard = segments.len() == 1 || segments.first().is_some_and(|it| it == "std" || it == "core");
        if !(is_standard && segments.last().is_some_and(|name| standard.contains(&name.as_str()))) {
            all.push(path.clone());
        }
    }
    let all = all.iter().map(|path| if matches!(reader, Reader::Rustc) { in_ast(path) } else { path.clone() });
    quote!(#[derive(#(#all),*)])
}

/// The path of a trait, in the module `ast`.
pub(super) fn in_ast(path: &TokenStream) -> TokenStream {
    match module_of(path) {
        Some(module) => quote!(::core::#module::#path),
        None => paths::from_inside(path),
    }
}

/// The module of `core` that has the trait of this bare name.
fn module_of(path: &TokenStream) -> Option<TokenStream> {
    let [name] = &paths::segments(path)[..] else { return None };
    Some(match name.as_str() {
        "Debug" => quote!(fmt),
        "Clone" => quote!(clone),
        "Copy" => quote!(marker),
        "PartialEq" | "Eq" | "PartialOrd" | "Ord" => quote!(cmp),
        "Hash" => quote!(hash),
        _ => return None,
    })
}

/// Whether it is a bare name, which the user's module may have imported.
pub(super) fn needs_outer_names(path: &TokenStream) -> bool {
    paths::segments(path).len() == 1 && module_of(path).is_none()
}

pub(super) fn serde(path: &TokenStream) -> Option<Serde> {
    let segments = paths::segments(path);
    let is_serde = segments.len() == 1 || segments.iter().any(|segment| segment.starts_with("serde"));
    match segments.last().filter(|_| is_serde)?.as_str() {
        "Serialize" => Some(Serde::Serialize),
        "Deserialize" => Some(Serde::Deserialize),
        _ => None,
    }
}

pub(super) fn misuses(derives: &[TokenStream], storage: Storage) -> Vec<Misuse> {
    let message = "a tree in an arena cannot derive `Deserialize`, since serde has no arena to put it in; use `owned`";
    let refused = derives.iter().filter(|path| storage == Storage::Arena && serde(path) == Some(Serde::Deserialize));
    refused.map(|path| Misuse::new(paths::last_span(path), message)).collect_vec()
}
