//! The macros' options, and what a build shows when they or the grammar are wrong.

use std::collections::HashSet;

mod renamed {
    pub(crate) use nez as runtime;
}

nez::include_grammar!(
    /// A doc comment of the user's.
    pub(crate) mod words = "tests/language/files/parts/words.nez",
    start = Part,
    entries(Word),
    derive(Eq, Hash),
    allow(warnings),
    crate = crate::macros::renamed::runtime,
);

#[derive(nez::Parser)]
#[nez(source = "List = { (<recover $(Item) [^;]*> ';')* #List }  Item = { 'a' #Item }")]
#[nez(deny(warnings))]
struct ItemList;

#[derive(nez::Parser)]
#[nez(grammar = "tests/language/files/parts/numbers.nez")]
struct Type<T>(T);

#[test]
fn options_choose_entry_points_and_derives() {
    assert!(words::validate("a").is_ok() && words::validate("ab").is_err());
    assert_eq!(HashSet::from(["ab", "ab", "c"].map(|text| words::rules::Word.parse(text).unwrap())).len(), 2);
}

#[test]
fn the_derive_forwards_to_a_module_named_after_the_type() {
    let list: item_list::ast::List<'_> = ItemList::parse("a;a;").unwrap();
    assert_eq!(list.items.len(), 2);
    assert_eq!(ItemList::parse_tree("a;").unwrap().to_string(), "[#List [#Item 'a']]");
    assert_eq!(ItemList::validate("b;").unwrap_err().offset(), 0);
    assert_eq!(ItemList::parse_recovering("b;a;c;").errors.len(), 2);
    assert_eq!(Type::<()>::parse("12"), r#type::parse("12"));
}

#[test]
fn a_path_or_a_text_may_be_written_with_macros() {
    nez::include_grammar!(mod joined = concat!(env!("CARGO_MANIFEST_DIR"), '/', "grammars/", r"sum.nez",));

    #[derive(nez::Parser)]
    #[nez(source = include_str!("../../grammars/sum.nez"))]
    struct Included;

    #[derive(nez::Parser)]
    #[nez(source = ::core::concat!("S = 'x'{", 2, "} Sum\n", std::include_str!(concat!("../../grammars", "/sum.nez"))))]
    struct Extended;

    #[derive(nez::Parser)]
    #[nez(source = include_str!("../dialects/grammars/calculator.peg"))]
    struct Dialect;

    assert!(joined::validate("1+2").is_ok() && Included::validate("1+2").is_ok());
    assert!(Extended::validate("xx1+2").is_ok() && Dialect::validate("1 + 2").is_ok());
}

mod aliased {
    use nez as runtime;

    runtime::include_grammar!(pub(super) mod included = "grammars/sum.nez", crate = runtime, visitors);

    #[derive(runtime::Parser)]
    #[nez(grammar = "grammars/sum.nez", crate = runtime)]
    pub(super) struct Derived;
}

#[test]
fn the_crate_may_be_a_private_alias() {
    assert_eq!(aliased::included::parse_tree("1+2"), aliased::Derived::parse_tree("1+2"));
}

#[test]
fn the_arguments_may_be_fragments_of_another_macro() {
    macro_rules! declare {
        ($(#[$doc:meta])* $v:vis $module:ident, $w:vis $name:ident, $file:literal, $text:expr, $rule:ident, $derive:path,
            $nez:path, $option:meta, $l:lifetime, $default:ty, $size:expr) => {
            nez::include_grammar!($(#[$doc])* $v mod $module = $file, start = $rule, derive($derive), crate = $nez, $option);

            #[derive(nez::Parser)]
            #[nez(source = $text, derive($derive), crate = $nez, $option)]
            $w struct $name<$l, T = $default, const WIDE: bool = $size>(std::marker::PhantomData<&$l T>);
        };
    }
    declare! {
        /// Documented.
        terms, pub(crate) Letters, "grammars/sum.nez", concat!("S = { '\u{e9}\x41", r"\n' #S }"), Term, std::cmp::Eq,
        ::nez, allow(warnings), 'a, Vec<u8>, { 2 > 1 }
    }
    fn assert_is_eq(_: impl Eq) {}
    assert_is_eq(terms::parse("(1)").unwrap());
    assert_is_eq(<Letters<'_>>::parse("éA\n").unwrap());
}

#[test]
#[allow(dead_code, reason = "only the types' functions are used")]
fn the_derive_takes_any_generics() {
    #[derive(nez::Parser)]
    #[nez(source = "S = 'a'")]
    struct Bounded<'a, 'b: 'a, #[allow(unused)] I: Iterator<Item = u8>, F: Fn(u8, u8) -> Vec<u8> = fn(u8, u8) -> Vec<u8>>(
        &'a &'b (I, F),
    )
    where
        I: Clone;

    #[derive(nez::Parser)]
    #[nez(source = "S = 'a'")]
    enum Choice<T: ?Sized, const N: usize = { 1 << 2 }>
    where
        for<'a> &'a T: Copy,
    {
        Some([Box<T>; N]),
    }

    #[derive(nez::Parser)]
    #[nez(source = "S = 'a'")]
    union Either<T: Copy> {
        value: T,
    }

    assert!(Bounded::<std::ops::Range<u8>>::validate("a").is_ok());
    assert!(Choice::<str>::validate("a").is_ok() && Either::<u8>::validate("a").is_ok());
}

#[test]
fn builds_show_each_mistake_once() {
    trybuild::TestCases::new().compile_fail("tests/language/ui/*.rs");
}
