//! pest's built-in rules for Unicode.

use nez_compiler::grammar::ExprKind;

use crate::engines;

/// The two may follow different versions of Unicode, so only old characters are compared.
#[test]
fn each_property_of_pests_agrees_on_latin_and_has_its_first_character() {
    for name in pest::unicode::unicode_property_names() {
        let grammar = engines::load("a.pest".as_ref(), &format!("a = _{{ {name} }}")).unwrap();
        let ExprKind::Class(ours, _) = &grammar[grammar.start()].body.kind else { panic!("{name} is no class") };
        let theirs = pest::unicode::by_name(name).unwrap();
        for c in ('\0'..'\u{250}').chain(ours.ranges().next().map(|range| range.0)) {
            assert_eq!(ours.contains(c), theirs(c), "{name} and {c:?}");
        }
        assert_eq!(ours.is_empty(), name == "SURROGATE", "{name}");
    }
}
