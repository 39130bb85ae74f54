use serde_json::{Value, json};

use crate::folder::{Folder, SUM, TABLE};

const ANYTHING: &str = "A = { .* #$A }";
const AWKWARD: &str = "<&\"\\]]>'\u{1B}[2J\0\u{9B}\u{202E}\u{FFFF}\r\t\né😀";
const STATEMENTS: &str = "File = { <recover Word ([^;]* ';')>* #File }\nWord = { [a-z]+ #Word } ';'";

#[test]
fn prints_each_format() {
    let folder = Folder::new(SUM);
    let print = |format: &str| folder.pipe(&format!("parse g.nez {format}"), "1+23").ok();
    assert_eq!(print(""), "#Add\n  $left=#Int '1'\n  $right=#Int '23'\n");
    assert_eq!(print("--format sexp"), "[#Add $left=[#Int '1'] $right=[#Int '23']]\n");
    // The MD5 of `#Add$left#Int1$right#Int23`.
    assert_eq!(print("--format digest"), "07b00739ae7a75ae2b84cdf1efa86c6e\n");
    assert_eq!(print("--format none"), "");
    let tree = json!({"tag": "Add", "span": {"start": 0, "end": 4}, "children": [
        {"tag": "Int", "label": "left", "span": {"start": 0, "end": 1}, "text": "1"},
        {"tag": "Int", "label": "right", "span": {"start": 2, "end": 4}, "text": "23"},
    ]});
    let printed: Value = print("--format json").parse().unwrap();
    assert_eq!(printed, json!({"file": "<stdin>", "consumed": 4, "tree": tree, "errors": []}));
}

#[test]
fn json_has_the_trivia_of_a_grammar_that_builds_some() {
    let print = |grammar: &str, file: &str, input: &str| -> Value {
        Folder::new(grammar).pipe(&format!("parse g.nez {file} --format json"), input).out.parse().unwrap()
    };
    let comment = |start: usize, text: &str| {
        let text = json!({"tag": "Text", "span": {"start": start + 2, "end": start + 3}, "text": text});
        json!({"tag": "Comment", "span": {"start": start, "end": start + 5}, "children": [text]})
    };
    let tree = json!({"tag": "Int", "span": {"start": 6, "end": 7}, "text": "1"});
    let trivia = [comment(0, "a"), comment(7, "b")];
    assert_eq!(
        print(TABLE, "-", "/*a*/ 1/*b*/"),
        json!({"file": "<stdin>", "consumed": 12, "tree": tree, "trivia": trivia, "errors": []})
    );
    for (file, input) in [("-", "1"), ("-", "/*a*/ +"), ("missing", "")] {
        assert_eq!(print(TABLE, file, input)["trivia"], json!([]), "{file} {input}");
    }
    let plain = print("A = { \"a\" #A }\nlayout _ = ' ' / ~{ '#' #Dropped }", "-", " #a");
    assert_eq!((&plain["tree"]["tag"], plain.get("trivia")), (&json!("A"), None));
}

#[test]
fn takes_the_text_the_rule_and_the_extent_from_flags() {
    let folder = Folder::new(SUM);
    let run = folder.run("parse g.nez --input 12+3 --start Int --prefix --format sexp");
    assert_eq!(run.exits(0, "<input>:1:3: note: the parse stopped here, after 2 of 4 bytes").out, "[#Int '12']\n");
    folder.run("parse g.nez --input -1").exits(1, "<input>:1:1: error: expected");
    folder.run("parse g.nez --input 1 --start Imt").exits(2, "no rule `Imt`; did you mean `Int`?");
    folder.run("parse g.nez a --input 1").exits(2, "cannot be used with");
}

#[test]
fn starts_from_imported_and_token_rules() {
    let folder =
        Folder::new("import s.* from 'lib/sum.nez'\nA = \"x\" s.Sum\n\"x\" = { 'x' #X }").with("lib/sum.nez", SUM);
    assert_eq!(folder.pipe("parse g.nez --start s.Int", "7").ok(), "#Int '7'\n");
    assert_eq!(folder.pipe("parse g.nez --start \"x\"", "x").ok(), "#X 'x'\n");
}

#[test]
fn reports_every_failure_among_many_files() {
    let folder = Folder::new(SUM).with("a", "1").with("b", "1+x").with("c", "2");
    let run = folder.run("parse g.nez a b c --format sexp").exits(1, "");
    assert_eq!(run.out, "[#Int '1']\n\n[#Int '2']\n");
    assert_eq!(run.err, "b:1:3: error: expected Int, found 'x'\n  1+x\n    ^\n");
    folder.run("parse g.nez none b --format none").exits(2, "none: error: cannot read it").exits(2, "b:1:3: error");
    assert_eq!(folder.pipe("parse g.nez a -", "3").ok(), "==> a <==\n#Int '1'\n==> <stdin> <==\n#Int '3'\n");

    let xml = folder.run("parse g.nez a none b c --format xml").exits(2, "").out;
    let document = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(document.descendants().filter_map(|it| it.attribute("file")).collect::<Vec<_>>(), ["a", "c"]);
}

#[test]
fn json_has_an_error_for_an_input_without_a_text() {
    let folder = Folder::new(SUM).with("latin", b"1\n\xC3\xA9\xE9").with("wide", b"\xFF\xFE\0\0").with("good", "1");
    let out = folder.run("parse g.nez none latin wide . good --format json").exits(2, "none: error: cannot read").out;
    let lines: Vec<Value> = out.lines().map(|line| line.parse().unwrap()).collect();
    let expected = [
        ("none", "cannot read it", json!([null, null, null])),
        ("latin", "the byte 0xE9 is not valid UTF-8", json!([4, 2, 2])),
        ("wide", "the text is UTF-32", json!([0, 1, 1])),
        (".", "cannot read it", json!([null, null, null])),
    ];
    for (line, (file, message, place)) in lines.iter().zip(expected) {
        let [error] = &line["errors"].as_array().unwrap()[..] else { panic!("{line}") };
        assert_eq!((&line["file"], &line["tree"]), (&json!(file), &Value::Null));
        assert!(error["message"].as_str().unwrap().starts_with(message), "{error}");
        assert_eq!(json!([error["offset"], error["line"], error["column"]]), place);
    }
    assert_eq!(lines[4]["errors"], json!([]));
}

#[test]
fn recovery_prints_the_tree_and_every_error() {
    let folder = Folder::new(STATEMENTS).with("a", "a;b1;c;2;");
    assert_eq!(folder.run("parse g.nez a").exits(1, "a:1:4: error").out, "");
    let run = folder.run("parse g.nez a --recover --format sexp");
    let run = run.exits(1, "a:1:4: error").exits(1, "a:1:3: note: skipped from here to 1:6").exits(1, "a:1:8: error");
    assert_eq!(run.out, "[#File [#Word 'a'] [#Word 'c']]\n");
    let printed: Value = folder.run("parse g.nez a --recover --format json").exits(1, "").out.parse().unwrap();
    assert_eq!(printed["errors"][1]["skipped"], json!({"start": 7, "end": 9}));
    assert_eq!(folder.pipe("parse g.nez --recover --format sexp", "a;").ok(), "[#File [#Word 'a']]\n");
}

#[test]
fn control_characters_are_never_written_raw() {
    let folder = Folder::new(ANYTHING).with("sum.nez", SUM);
    let formats = ["tree", "sexp", "json", "xml"].map(|format| format!("parse g.nez --format {format}"));
    for arguments in formats.iter().map(String::as_str).chain(["parse sum.nez", "trace g.nez", "parse g.nez \u{1B}c"]) {
        let run = folder.pipe(arguments, AWKWARD);
        let text = run.out + &run.err;
        assert!(
            !text.is_empty() && !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'),
            "{text:?}"
        );
    }
}

#[test]
fn json_and_xml_keep_any_text() {
    let folder = Folder::new(ANYTHING);
    let printed: Value = folder.pipe("parse g.nez --format json", AWKWARD).ok().parse().unwrap();
    assert_eq!((&printed["tree"]["tag"], &printed["tree"]["text"]), (&json!("$A"), &json!(AWKWARD)));

    let xml = folder.pipe("parse g.nez --format xml", AWKWARD).ok();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let leaf = document.descendants().find(|it| it.attribute("tag") == Some("$A")).unwrap();
    let text = leaf.children().map(|part| match part.attribute("code") {
        Some(code) => char::from_u32(code.parse().unwrap()).unwrap().to_string(),
        None => part.text().unwrap().to_owned(),
    });
    assert_eq!(text.collect::<String>(), AWKWARD);
}
