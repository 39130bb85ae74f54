//! The same for the options that shape the tree.

use std::fmt::Write;

use crate::STRICT;
use crate::scratch::Scratch;

fn strict_lints() -> String {
    STRICT.split("\n\n").next().unwrap().to_owned()
}

#[test]
fn every_shape_passes_strict_lints_without_std() {
    let items = r#"
        extern crate alloc;

        use alloc::borrow::Cow;
        use alloc::string::String;

        nez::include_grammar!(pub mod a = "awkward.nez", visitors, owned, values(Name: String = nez::unescape));
        nez::include_grammar!(pub mod b = "awkward.nez", visitors, arena, values(Name: &'i str = nez::unescape_in));
        nez::include_grammar!(mod c = "awkward.nez", visitors, no_spans, values(Name: Cow<'i, str> = nez::unescape));

        /// A derived parser.
        #[derive(Debug, nez::Parser)]
        #[nez(grammar = "awkward.nez", arena, no_spans, values(Name: u8))]
        pub struct Derived;
    "#;
    for edition in ["2018", "2024"] {
        let scratch = Scratch::new(&format!("shapes{edition}"), edition, "nez").with_feature("arena");
        let forbidden = "#![forbid(dead_code, unused_imports, single_use_lifetimes, unused_variables)]";
        scratch.write("src/lib.rs", &format!("{}\n{forbidden}{items}", strict_lints()));
        scratch.cargo("clippy");
    }
}

#[test]
fn all_public_grammars_compile_owned_and_in_an_arena() {
    let (scratch, mut source) = (Scratch::new("stored", "2024", "nez").with_feature("arena"), strict_lints());
    for (index, path) in conformance::public_grammars().iter().enumerate() {
        for storage in ["owned", "arena"] {
            let options = format!("{storage}, visitors, allow(warnings)");
            write!(source, "\nnez::include_grammar!(pub mod {storage}{index} = {path:?}, {options});").unwrap();
        }
    }
    scratch.write("src/lib.rs", &source);
    scratch.cargo("check");
}

#[test]
fn the_option_arena_names_its_feature() {
    let scratch = Scratch::new("featureless", "2024", "nez");
    scratch.write("src/lib.rs", "#[derive(nez::Parser)]\n#[nez(arena, grammar = \"awkward.nez\")]\npub struct Placed;");
    let errors = scratch.errors();
    assert!(
        matches!(&errors[..], [only] if only.starts_with("src/lib.rs:2:7: error: this option needs the feature `arena`")),
        "{errors:?}"
    );
}
