use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use nez::{Arena, ErrorKind};

use super::{calls, parsed, parsed_in};
use crate::messages;

calls!(Decoded, values(Int: u8, Str: Cow<'i, str> = nez::unescape), derive(serde::Serialize, serde::Deserialize));
calls!(Owned, owned, values(Int: u8, Str: String = nez::unescape));
calls!(Placed, arena, values(Int: u8, Str: &'i str = nez::unescape_in));

#[test]
fn a_struct_has_its_value_in_place_of_its_text() {
    use decoded::ast::{Expr, Int, Str};
    let tree = |text| parsed(decoded::rules::Expr, text).unwrap();
    assert_eq!(tree(" 42"), Expr::Int(Int { value: 42, span: nez::Span::new(1, 3) }));
    assert!(matches!(tree(r#""plain""#), Expr::Str(Str { value: Cow::Borrowed("plain"), .. })));
    assert!(matches!(tree(r#""a\n""#), Expr::Str(Str { value: Cow::Owned(text), .. }) if text == "a\n"));
    assert!(matches!(parsed(owned::rules::Expr, r#""\u00e9""#), Ok(owned::ast::Expr::Str(it)) if it.value == "é"));

    let json = serde_json::to_string(&tree(r#"f(1, "\t")"#)).unwrap();
    assert_eq!(serde_json::from_str::<Expr<'_>>(&json).unwrap(), tree(r#"f(1, "\t")"#));
}

#[test]
fn the_first_failure_is_an_error_at_its_node_in_every_storage() {
    let arena = Arena::new();
    for (text, expected) in [
        ("1 +\n f(256, 257)", "2:4: number too large to fit in target type"),
        (r#"f("é", "a\qb", 300)"#, r"1:9: unknown escape `\q`"),
        ("999", "1:1: number too large to fit in target type"),
    ] {
        let error = parsed(decoded::rules::Expr, text).unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::InvalidValue, expected));
        assert_eq!(parsed(owned::rules::Expr, text).unwrap_err(), error);
        assert_eq!(parsed_in(placed::rules::Expr, &arena, text).unwrap_err(), error);
        assert!(Decoded::validate(text).is_ok() && Owned::parse_tree(text).is_ok() && Placed::validate(text).is_ok());
    }
    assert_eq!(Decoded::parse("999 +").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn recovery_reports_every_failure_among_the_other_errors() {
    let recovered = decoded::rules::Lines.parse_recovering("300; +; 1; 400;");
    let too_large = "number too large to fit in target type";
    let expected = [format!("1:1: {too_large}"), "1:6: expected Expr, found '+'".into(), format!("1:12: {too_large}")];
    assert_eq!((recovered.tree, messages(&recovered.errors)), (None, expected.to_vec()));
    assert_eq!(decoded::rules::Lines.parse_recovering("1; 300 +; 2;").tree.unwrap().exprs.len(), 2);
}

thread_local! {
    static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static ALIVE: Rc<()> = Rc::new(());
}

/// Counts its copies in `ALIVE`.
#[derive(Clone, Debug, PartialEq)]
struct Tracked(String, Rc<()>);

fn track(text: &str) -> Result<Tracked, String> {
    SEEN.with_borrow_mut(|seen| seen.push(text.into()));
    match text {
        "fail" => Err("no\x1b[31m good".into()),
        "panic" => panic!("a conversion panics"),
        _ => Ok(Tracked(text.into(), ALIVE.with(Rc::clone))),
    }
}

/// The texts that were converted since the last call, and how many values exist.
fn seen_and_alive() -> (String, usize) {
    (SEEN.take().join(" "), ALIVE.with(Rc::strong_count) - 1)
}

grammar!(
    Mixed = r#"
        S = { $(Word) "!" #Loud } / { ("+" $plus(Word) / "-" $minus(Word) / "(" $(S) ")")* ~Word? #Quiet }
        token Word = { [a-z]+ #Word }
        layout _ = ' ' / '#' Word"#,
    values(Word: Tracked = track)
);

#[test]
fn conversions_run_once_in_the_inputs_order_and_only_for_the_tree() {
    let tree = Mixed::parse("-a +b (+c #comment) -d +e dropped").unwrap();
    assert_eq!(seen_and_alive(), ("a b c d e".into(), 5));
    drop(tree);
    assert!(Mixed::parse("tried").is_ok() && Mixed::parse("+a ?").is_err() && Mixed::validate("+a").is_ok());
    assert_eq!(seen_and_alive(), (String::new(), 0));
}

#[test]
fn the_order_holds_in_a_tree_that_is_built_in_parts() {
    let words: Vec<_> = (1..300).map(|length| "a".repeat(length)).collect();
    let text = words.iter().map(|word| format!("+{word}(")).collect::<String>() + &")".repeat(words.len());
    let _tree = Mixed::parse(&text).unwrap();
    assert_eq!(seen_and_alive(), (words.join(" "), words.len()));
}

#[test]
fn a_failure_or_a_panic_leaks_nothing() {
    assert_eq!(Mixed::parse("+a (-b +fail) +c").unwrap_err().to_string(), r"1:9: no\u{1B}[31m good");
    assert_eq!(seen_and_alive(), ("a b fail".into(), 0));
    assert!(std::panic::catch_unwind(|| Mixed::parse("+a (-b +panic) +c").is_ok()).is_err());
    assert_eq!(seen_and_alive(), ("a b panic".into(), 0));
    assert_eq!(mixed::rules::S.max_depth(2).parse("+a (+b)").unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(seen_and_alive().1, 0);
}

grammar!(
    Twice = "S = { &$first(P) $second(P) #S }   P = { '(' $(P)? $(Word) ')' #P }   Word = { [a-z]+ #Word }",
    values(Word: Tracked = track)
);

#[test]
fn a_remembered_node_has_its_value_in_both_places() {
    let tree = parsed(twice::rules::S, "((a)b)").unwrap();
    assert_eq!((&*tree.first.word.value.0, &*tree.second.p.as_ref().unwrap().word.value.0), ("b", "a"));
    assert_eq!(tree.first, tree.second);
}

#[test]
fn a_value_replaces_children_too_and_they_add_no_level() {
    grammar!(
        Floats = "S = { $(Float) % ',' #S }   Float = { $(Int) '.' $(Int) #Float }   Int = { [0-9]+ #Int }",
        values(Float: f64, Int: u8),
        no_spans
    );
    use floats::ast::{Float, S};
    // No type needs a lifetime.
    let expected: S = S { floats: vec![Float { value: 999.5 }, Float { value: 0.25 }] };
    assert_eq!(parsed(floats::rules::S.max_depth(2), "999.5,0.25").unwrap(), expected);
}

#[test]
fn a_root_a_replaced_text_and_a_rules_name_can_have_values() {
    grammar!(Whole = "Count = [0-9]+", values(Count: u8), owned);
    assert_eq!("12".parse::<whole::ast::Count>().unwrap().value, 12);
    assert_eq!(parsed(whole::rules::Count, "256").unwrap_err().kind(), ErrorKind::InvalidValue);

    grammar!(Switch = "Setting = { ('on' `true` / 'off' `false`) #Flag }", values(Setting: bool), arena);
    assert!(parsed_in(switch::rules::Setting, &Arena::new(), "on").unwrap().value);
}

#[test]
fn a_float_has_the_value_or_the_error_of_from_str() {
    grammar!(Real = "Real = .*", values(Real: f64), no_spans);
    for text in ["0.1", "-0", "-65.613616999999977", "9007199254740993", "1e400", "inf", "1.2.3", ""] {
        match (parsed(real::rules::Real, text), text.parse::<f64>()) {
            (Ok(real), Ok(value)) => assert_eq!(real.value.to_bits(), value.to_bits()),
            (ours, theirs) => assert_eq!(ours.unwrap_err().to_string(), format!("1:1: {}", theirs.unwrap_err())),
        }
    }
}
