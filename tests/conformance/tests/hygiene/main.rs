//! Generated code is a good guest in any crate. These tests need Clippy.

mod scratch;
mod shapes;

use nez_codegen::{Compiled, rust};
use nez_compiler::grammar;
use nez_compiler::source::Sources;
use scratch::Scratch;

/// A library that exports one parser and keeps another, of which it uses next to nothing.
const STRICT: &str = r#"//! A crate with strict lints.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused, unused_qualifications)]
#![deny(rust_2018_idioms, future_incompatible, nonstandard_style, trivial_casts, trivial_numeric_casts)]
#![deny(clippy::all, clippy::pedantic)]

nez::include_grammar!(pub mod exported = "awkward.nez", visitors);
nez::include_grammar!(mod private = "awkward.nez", visitors);

/// A derived parser.
#[derive(Debug, nez::Parser)]
#[nez(grammar = "awkward.nez")]
pub struct Derived;

#[derive(nez::Parser)]
#[nez(grammar = "awkward.nez")]
struct OnlyItsModule;

/// Whether the text matches.
#[must_use]
pub fn is_valid(text: &str) -> bool {
    private::validate(text).is_ok() && only_its_module::validate(text).is_ok()
}
"#;

#[test]
fn strict_lints_pass_without_std_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        let scratch = Scratch::new(&format!("strict{edition}"), edition, "nez");
        scratch.write("src/lib.rs", STRICT);
        scratch.cargo("clippy");
    }
}

/// The manual lists the lints that cannot be forbidden. Each is denied here, with its group.
#[test]
fn lints_may_be_forbidden() {
    let lints = "#![forbid(nonstandard_style, dead_code, unused_imports, unused_variables, unused_mut, unused_labels)]
        #![forbid(unused_assignments, unused_parens, unreachable_patterns, unused_results, unused_qualifications)]
        #![forbid(missing_docs, missing_debug_implementations, unreachable_pub, single_use_lifetimes)]
        #![forbid(rust_2018_idioms, unsafe_code, clippy::all, clippy::pedantic)]
        #![deny(warnings, unused, clippy::nursery, clippy::exhaustive_enums, clippy::exhaustive_structs)]";
    let items = STRICT.split_once("\n\n").unwrap().1.replace("pub struct", "#[non_exhaustive]\npub struct");
    let scratch = Scratch::new("forbidding", "2024", "nez");
    scratch.write("src/lib.rs", &format!("//! A crate that forbids lints.\n{lints}\n{items}"));
    scratch.cargo("clippy");
}

#[test]
fn a_label_may_start_with_an_underscore() {
    let scratch = Scratch::new("underscore", "2024", "nez");
    let lints = STRICT.split("\n\n").next().unwrap();
    scratch.write("labels.nez", "S = { $_(N) $_rest(N)* #S }\nN = { [0-9] #N }");
    scratch.write("src/lib.rs", &format!("{lints}\nnez::include_grammar!(pub mod labels = \"labels.nez\", visitors);"));
    scratch.cargo("clippy");
}

#[test]
fn the_public_grammars_pass_strict_lints() {
    let scratch = Scratch::new("public", "2024", "nez");
    let mut source = STRICT.split("\n\n").next().unwrap().to_owned();
    for name in ["javascript4", "python3", "xmldtd"] {
        let path = conformance::public_grammar(&format!("{name}.nez"));
        source += &format!("\nnez::include_grammar!(pub mod {name} = {path:?}, visitors, allow(warnings));");
    }
    scratch.write("src/lib.rs", &source);
    scratch.cargo("clippy");
}

#[test]
fn grammar_text_becomes_no_doctest_and_no_link() {
    let scratch = Scratch::new("documented", "2024", "nez");
    scratch.write("src/lib.rs", STRICT);
    scratch.cargo("doc --no-deps --document-private-items");
    let page = scratch.page("documented/exported/ast/struct.Let.html");
    assert!(page.contains("Span") && !["__Span", "__Vec", "__Box", "__nez"].iter().any(|name| page.contains(name)));
    let doctests = scratch.cargo("test --doc -- --list");
    assert!(!doctests.contains(": test"), "{doctests}");
}

#[test]
fn the_users_names_and_macros_do_not_matter() {
    let scratch = Scratch::new("shadowed", "2021", "nez");
    scratch.write("src/main.rs", include_str!("shadowed.in"));
    assert_eq!(scratch.cargo("run"), "[#Document [#Name 'a']]\n[#u8 '1']\n4\na\n1\n");
}

#[test]
fn the_dependency_may_be_renamed_or_re_exported() {
    let scratch = Scratch::new("renamed", "2018", "grammars");
    let source = r#"
        mod facade { pub use grammars as inner; }
        grammars::include_grammar!(mod absolute = "awkward.nez", crate = ::grammars);
        grammars::include_grammar!(mod plain = "awkward.nez", crate = grammars);
        grammars::include_grammar!(mod rooted = "awkward.nez", crate = crate::facade::inner, visitors);

        #[derive(grammars::Parser)]
        #[nez(grammar = "awkward.nez", crate = self::facade::inner)]
        struct Relative;

        fn main() {
            let all = [absolute::validate, plain::validate, rooted::validate, Relative::validate];
            print!("{:?}", all.map(|validate| validate("1;").is_ok()));
        }"#;
    scratch.write("src/main.rs", source);
    assert_eq!(scratch.cargo("run"), "[true, true, true, true]");
}

#[test]
fn editing_a_grammar_or_an_imported_file_rebuilds_the_crate() {
    let scratch = Scratch::new("edited", "2024", "nez");
    let source = r#"
        nez::include_grammar!(mod included = "grammars/main.nez");

        #[derive(nez::Parser)]
        #[nez(source = "import * from 'other.nez'\nS = Other")]
        struct Inline;

        fn main() {
            print!("{} {}", included::parse_tree("a").unwrap(), Inline::parse_tree("a").unwrap());
        }"#;
    let files = [
        ("grammars/main.nez", "import * from 'parts/middle.nez'\nS = { Middle #Old }"),
        ("grammars/parts/middle.nez", "import * from 'leaf.nez'\nMiddle = Leaf"),
        ("grammars/parts/leaf.nez", "Leaf = { 'a' #Old }"),
        ("other.nez", "Other = { 'a' #Old }"),
    ];
    scratch.write("src/main.rs", source);
    files.iter().for_each(|(path, text)| scratch.write(path, text));
    assert_eq!(scratch.cargo("run"), "[#Old [#Old 'a']] [#Old 'a']");
    for (index, expected) in
        [(0, "[#New [#Old 'a']] [#Old 'a']"), (2, "[#New [#New 'a']] [#Old 'a']"), (3, "[#New [#New 'a']] [#New 'a']")]
    {
        scratch.write(files[index].0, &files[index].1.replace("Old", "New"));
        assert_eq!(scratch.cargo("run"), expected);
    }
}

#[test]
fn a_grammar_may_come_from_a_build_script_or_be_included_and_edits_rebuild_the_crate() {
    let scratch = Scratch::new("built", "2024", "nez");
    let script = r#"fn main() {
        println!("cargo::rerun-if-changed=build.rs");
        std::fs::write(std::env::var("OUT_DIR").unwrap() + "/g.nez", "S = { 'a' #Built }").unwrap();
    }"#;
    let source = r#"
        nez::include_grammar!(mod built = concat!(env!("OUT_DIR"), "/g.nez"));

        #[derive(nez::Parser)]
        #[nez(source = include_str!("parts/main.nez"))]
        struct Included;

        fn main() {
            print!("{} {}", built::parse_tree("a").unwrap(), Included::parse_tree("a").unwrap());
        }"#;
    scratch.write("build.rs", script);
    scratch.write("src/main.rs", source);
    scratch.write("src/parts/leaf.nez", "Leaf = 'a'");
    for tag in ["Old", "New"] {
        scratch.write("src/parts/main.nez", &format!("import * from 'leaf.nez'\nS = {{ Leaf #{tag} }}"));
        assert_eq!(scratch.cargo("run"), format!("[#Built 'a'] [#{tag} 'a']"));
    }
}

#[test]
fn a_pest_grammar_needs_its_feature() {
    let scratch = Scratch::new("with_pest", "2024", "nez");
    let source = r#"
        nez::include_grammar!(mod words = "words.pest", start = word);

        fn main() {
            print!("{}", words::parse("abc").unwrap().text);
        }"#;
    scratch.write("src/main.rs", source);
    scratch.write("src/words.pest", "words = { word+ }\nword = @{ ASCII_ALPHA+ }");
    let errors = scratch.errors();
    assert!(matches!(&errors[..], [only] if only.contains("needs the feature `pest`")), "{errors:#?}");
    assert_eq!(scratch.with_feature("pest").cargo("run"), "abc");
}

/// Each `HashMap` has keys of its own, so an order that leaked from one would differ between runs.
#[test]
fn the_same_grammar_gives_the_same_code() {
    let code = |text: &str| {
        let mut sources = Sources::default();
        let file = sources.add("same.nez", text);
        let mut loader = |path: &std::path::Path| std::fs::read_to_string(path);
        let grammar = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()).unwrap();
        let options = rust::Options { visitors: true, ..Default::default() };
        Compiled::new(&grammar).unwrap().to_rust(&sources, &options).to_string()
    };
    let public = ["java8.nez", "python3.nez"].map(|name| conformance::read(conformance::public_grammar(name)));
    for text in [include_str!("awkward.nez"), &public[0], &public[1]] {
        let saved_on_windows = format!("\u{FEFF}{}", text.replace("\r\n", "\n").replace('\n', "\r\n"));
        assert!(code(text) == code(&saved_on_windows));
    }
}
