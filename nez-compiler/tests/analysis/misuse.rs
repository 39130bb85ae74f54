//! The errors in layout, tables, plain enums and `bool`s.

use nez_codegen::Compiled;

use crate::{load_with, render, try_load};

fn errors(text: &str) -> String {
    let (sources, grammar) = try_load(text, "");
    render(&sources, &grammar.err().unwrap_or_default())
}

#[test]
fn a_layout_rule_is_no_start_rule() {
    let shown = errors("layout _ = ' '");
    assert!(shown.contains("the layout rule is never the start rule") && !shown.contains("the first rule"), "{shown}");
}

#[test]
fn only_a_plain_rule_is_told_to_become_a_token() {
    for (rules, can_be_token) in [
        (r##"layout _ = C; C = "#""##, true),
        (r##"layout _ = C('#'); C(X) = X "#""##, false),
        (r#"layout _ = C; C = <operators { '1' } <left "+" #Add>>"#, false),
    ] {
        let shown = errors(&format!("S = .; {rules}"));
        assert!(shown.contains("the layout rule reaches a token"), "{shown}");
        assert_eq!(shown.contains("`token C = …`"), can_be_token, "{shown}");
    }
}

#[test]
fn parentheses_do_not_hide_two_tags() {
    for (alternatives, is_error) in [
        ("('+' #Add) ('-' #Sub)", true),
        ("'+' #Add ('-' #Sub / '*' #Mul)", true),
        ("('+' #Add '-' #Sub / '*' #Mul) / '/' #Div", true),
        ("'+' #Add ('+' #Increment)?", false),
        ("'+' #Add !('=' #Set)", false),
        ("Plus #Add", false),
    ] {
        for rule in [format!("enum S = {alternatives}"), format!("S = <operators {{ . }} <left {alternatives}>>")] {
            let shown = errors(&format!("{rule}\nPlus = '+' #Plus"));
            assert!(if is_error { shown.contains("has two tags") } else { shown.is_empty() }, "{rule}\n{shown}");
        }
    }
}

#[test]
fn each_misplaced_enum_and_bool_is_shown_once() {
    let text =
        "S = { $a?('a')* $b(M / N) $c(Other) $d(Other) }\nOther = K / N\nenum M = 'm' #M\nenum K = 'k' #K\nN = { . }";
    let (sources, grammar) = load_with(text, "");
    let error = Compiled::new(&grammar).err().unwrap();
    let others = error.related.iter().filter(|note| note.text.starts_with("also: "));
    let places: Vec<_> = [&error.primary].into_iter().chain(others).map(|note| sources.text(note.span)).collect();
    assert_eq!(places, ["$a?('a')", "M", "K"]);
}
