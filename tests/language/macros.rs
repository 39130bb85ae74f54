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
fn builds_show_each_mistake_once() {
    trybuild::TestCases::new().compile_fail("tests/language/ui/*.rs");
}
