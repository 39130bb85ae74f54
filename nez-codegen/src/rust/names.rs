//! Tells apart names that rustc would take for one.
//!
//! rustc compares identifiers in Unicode's form NFC, so the token rules `"Ω"` with the ohm sign and
//! `"Ω"` with the Greek letter would give two structs of one name. The later one gets a number.

use std::collections::HashSet;

use nez_compiler::collect::CollectVec;

use super::ident;
use crate::types::Model;

/// Gives an identifier in the form NFC.
pub type Normalise = fn(&str) -> String;

/// Under a macro, rustc normalises each identifier that is made, so users need not build Unicode's
/// tables. Anywhere else, this changes nothing.
pub(super) fn by_rustc(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { ident(name).to_string() }
}

pub(super) fn separate_types(model: &mut Model, normalise: Normalise) {
    for it in &mut model.structs {
        separate(it.fields.iter_mut().map(|field| &mut field.name), normalise);
    }
    let mut names = model.structs.iter_mut().map(|it| &mut it.name).collect_vec();
    names.extend(model.enums.iter_mut().map(|it| &mut it.name));
    for it in &mut model.plains {
        separate(it.variants.iter_mut().map(|variant| &mut variant.name).collect_vec(), normalise);
        names.push(&mut it.name);
    }
    let mut taken = separate(names, normalise);
    // An alias is only written where its name is free.
    model.aliases.retain(|alias| taken.insert(normalise(&alias.name)));
}

/// Numbers each name that is an earlier one to rustc, and gives the normal forms of all.
pub(super) fn separate<'a>(names: impl IntoIterator<Item = &'a mut String>, normalise: Normalise) -> HashSet<String> {
    let mut taken = HashSet::new();
    let clashes = names.into_iter().filter(|name| !taken.insert(normalise(name))).collect_vec();
    for name in clashes {
        let mut numbered = (2..).map(|number: usize| format!("{name}{number}"));
        *name = numbered.find(|candidate| taken.insert(normalise(candidate))).expect("some number is free");
    }
    taken
}
