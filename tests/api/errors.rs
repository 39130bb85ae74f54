//! What an error's text lists.

use crate::Both;

grammar!(
    Setting = "
    Setting = '-' Key '=' (Value / <expect 'a list' ('[' Value ']')>)
    Key     = <expect 'a key' [a-z]+>
    Value   = [0-9]+
"
);

#[test]
fn a_rule_that_is_an_expect_shows_the_description_and_not_its_name() {
    let parser = Both::new(setting::rules::Setting, Setting::SOURCE);
    assert_eq!(parser.error("-=1"), "1:2: expected a key, found '='");
    assert_eq!(parser.error("-a=?"), "1:4: expected Value or a list, found '?'");
}

#[test]
fn an_expect_keeps_the_details_of_a_later_failure() {
    let parser = Both::new(setting::rules::Setting, Setting::SOURCE);
    assert_eq!(parser.error("-a=[1"), "1:6: expected ']', found end of input");
}

/// The error of a grammar on an input, from both engines.
macro_rules! error {
    ($source:literal, $input:expr) => {{
        grammar!(Subject = $source, allow(warnings));
        Both::new(subject::rules::S, Subject::SOURCE).parse($input).unwrap_err()
    }};
}

#[test]
fn a_rule_with_white_space_inside_is_no_token() {
    let error = error!("S = Names ';'  Names = Name (',' _ Name)* ('as' _ Name)?  Name = [a-z]+ _  _ = ' '*", "x y;");
    assert_eq!(error.to_string(), "1:3: expected ',', 'as' or ';', found 'y'");
    let error = error!(
        "S = Space Sum !.  Sum = Number (Plus Number)*  Number = [0-9]+ Space  Plus = '+' Space  Space = ' '*",
        "4711 # 17"
    );
    assert_eq!(error.to_string(), "1:6: expected Plus or end of input, found '#'");
}

#[test]
fn a_failed_not_says_what_it_refused() {
    assert_eq!(error!("S = 'do' _ !('end' _) [a-z]+  _ = ' '*", "do end ").to_string(), "1:4: unexpected 'end'");
    assert_eq!(error!("S = [0-9]+ ![a-z] ';'", "12x").to_string(), "1:3: unexpected 'x'");
}

#[test]
fn what_cannot_be_seen_is_escaped() {
    for (input, shown) in [("\u{A0}", r"\u{A0}"), ("\u{200B}", r"\u{200B}"), ("\u{3000}", r"\u{3000}"), ("é", "é")] {
        assert_eq!(
            error!("S = 'a' ' '", &format!("a{input}")).to_string(),
            format!("1:2: expected ' ', found '{shown}'")
        );
    }
}

#[test]
fn an_outline_speaks_of_indentation() {
    nez::include_grammar!(mod outline = "grammars/outline.nez");
    let parser = Both::new(outline::rules::File, include_str!("../../grammars/outline.nez"));
    for (input, place) in
        [(" a", "1:2"), ("a\n    b\n  c", "3:3"), ("a\n  b\n    c\n   d", "4:4"), ("a\n\tb\n c", "3:2")]
    {
        let error = parser.error(input);
        assert!(error.starts_with(&format!("{place}: expected the indentation of an item above")), "{error}");
    }
}

grammar!(
    Script = r#"
    Script = { $(Let)* #Script }
    Let    = { "let" $(Name) "=" $(Value) ";" #Let }
    Value  = Name / Text / "(" Value ")" / { "begin" $(Let)* "end" #Block }
    word  Name = { [a-z]+ #Name }
    token Text = { '"' [^"\n]* '"' #Text }
    layout _ = [ \n] / '/*' (!'*/' .)* '*/'
"#
);

fn script_error(input: &str) -> nez::Error {
    Both::new(script::rules::Script, Script::SOURCE).parse(input).unwrap_err()
}

#[test]
fn with_layout_an_error_spans_a_token() {
    for (input, message, found) in [
        (" letx = a;", "1:2: expected 'let' or end of input, found 'letx'", "letx"),
        ("let end = a;", "1:5: expected Name, found keyword 'end'", "end"),
        ("let \"a b\" = a;", "1:5: expected Name, found '\"a b\"'", "\"a b\""),
        ("let a /**/ ", "1:12: expected '=', found end of input", ""),
    ] {
        let error = script_error(input);
        assert_eq!((&*error.to_string(), &input[error.span()]), (message, found));
    }
}

#[test]
fn a_note_points_at_the_innermost_opener() {
    for (input, expected) in [
        ("let a = ( (b) ;", Some((8, "this '(' is still open"))),
        ("let a = ( \"b\n);", Some((10, "this '\"' is still open"))),
        ("let a = ( /* b );", Some((10, "this '/*' is still open"))),
        ("let a = begin let b = c;", Some((8, "'end' would close what starts here"))),
        ("let a = (b) c", None),
        ("let a = ( = );", None),
    ] {
        let error = script_error(input);
        let notes: Vec<_> = error.notes().iter().map(|note| (note.span().start, note.to_string())).collect();
        assert_eq!(notes, Vec::from_iter(expected.map(|(start, text)| (start, text.to_owned()))), "{input}");
    }
}

#[test]
fn a_note_points_at_a_typographic_quote() {
    let error = error!("S = 'é' '“' [^”]* '”'", "é“a");
    assert_eq!((error.notes()[0].span().range(), &*error.notes()[0].to_string()), (2..5, "this '“' is still open"));
}

#[test]
fn a_report_escapes_its_name_and_survives_another_input() {
    let error = script_error("let a = (\nb;");
    let report = "a\\u{1B}:2:2: error: expected ')', found ';'\n  b;\n   ^\n\
                  a\\u{1B}:1:9: note: this '(' is still open\n  let a = (\n          ^";
    assert_eq!(error.report("a\u{1B}", "let a = (\nb;").to_string(), report);
    assert!(error.report("a", "é").to_string().starts_with("a:2:2: error: "));
}

#[test]
fn miette_gets_the_span_and_the_notes() {
    let report = miette::Report::from(script_error("let a = (b cd"));
    let labels: Vec<_> = report.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary())).collect();
    assert_eq!(labels, [(11, 2, true), (8, 1, false)]);
}
