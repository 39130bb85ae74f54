//! Definitions, references, renaming, the outline and the colours.

use serde_json::{Value, json};

use super::client::{Client, each};
use crate::folder::Folder;

const LIB: &str = "Int = { Digit+ #Int }\nDigit = [0-9]\n";
const MAIN: &str = "import n.* from 'lib.nez'\nSum = n.Int {$left '+' $right(n.Int) #Add }*\n\
    example Sum 1+2\n=> [#Add $left=[#Int '1'] $right=[#Int '2']]\n";
const OTHER: &str = "import Int from '../lib.nez'\r\nPair = Int ',' Int // Int\r\nexample Int 1\r\n=> [#Int '1']\r\n";

/// Only `g.nez` is open.
fn project() -> Client {
    let folder = Folder::new("").with("lib.nez", LIB).with("deep/other.nez", OTHER).with("apart.nez", LIB);
    let mut client = Client::start(folder, "");
    client.set("g.nez", MAIN);
    client
}

fn rename(client: &mut Client, marked: &str, new: &str) -> Result<Value, String> {
    client.try_ask("rename", "g.nez", marked, json!({"newName": new})).map_err(|error| error.1)
}

fn found(client: &mut Client, method: &str, marked: &str) -> Vec<String> {
    let locations = client.ask(method, marked);
    client.shown(&locations)
}

#[test]
fn definitions_are_found_across_imports() {
    let mut client = project();
    assert_eq!(found(&mut client, "definition", "n.I^nt"), ["lib.nez 1:Int"]);
    assert_eq!(found(&mut client, "definition", "^n.Int"), ["g.nez 1:n"]);
    assert_eq!(found(&mut client, "definition", "'li^b"), ["lib.nez 1:"]);
    assert_eq!(found(&mut client, "definition", "[^#Int '1'"), ["lib.nez 1:Int"]);
    assert_eq!(client.ask("definition", "'^+'"), Value::Null);
}

#[test]
fn references_include_importers_that_are_not_open() {
    let other = ["deep/other.nez 1:Int", "deep/other.nez 2:Int", "deep/other.nez 2:Int", "deep/other.nez 3:Int"];
    let own = ["g.nez 2:Int", "g.nez 2:Int", "lib.nez 1:Int"];
    assert_eq!(found(&mut project(), "references", "n.I^nt"), [&other[..], &own].concat());
    assert_eq!(project().ask("documentHighlight", "n.I^nt").as_array().unwrap().len(), 2);
}

#[test]
fn a_rule_is_renamed_in_every_grammar_that_has_it() {
    let mut client = project();
    let edit = rename(&mut client, "n.I^nt", "Whole").unwrap();
    assert_eq!(client.changed("g.nez", &edit), MAIN.replace("n.Int", "n.Whole"));
    assert_eq!(client.changed("lib.nez", &edit), "Whole = { Digit+ #Int }\nDigit = [0-9]\n");
    let other =
        "import Whole from '../lib.nez'\r\nPair = Whole ',' Whole // Int\r\nexample Whole 1\r\n=> [#Int '1']\r\n";
    assert_eq!(client.changed("deep/other.nez", &edit), other);
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
}

#[test]
fn a_rename_reads_the_disk_again() {
    let mut client = project();
    client.ask("hover", "n.I^nt");
    client.folder.write("lib.nez", format!("// moved\n{LIB}"));
    let edit = rename(&mut client, "n.I^nt", "Whole").unwrap();
    assert!(client.changed("lib.nez", &edit).starts_with("// moved\nWhole = "));
}

#[test]
fn tags_and_labels_are_renamed_in_the_trees_of_examples_too() {
    let mut client = project();
    let edit = rename(&mut client, "[#I^nt", "#Whole").unwrap();
    for (name, old) in [("g.nez", MAIN), ("lib.nez", LIB), ("deep/other.nez", OTHER)] {
        assert_eq!(client.changed(name, &edit), old.replace("#Int", "#Whole"));
    }
    let edit = rename(&mut client, "$le^ft", "first").unwrap();
    assert_eq!(client.changed("g.nez", &edit), MAIN.replace("$left", "$first"));
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut client = project();
    for (new, reason) in
        [("Digit", "is taken"), ("Pair", "other.nez:2:1"), ("1a", "a name is"), ("token", "of its own")]
    {
        let error = rename(&mut client, "n.I^nt", new).unwrap_err();
        assert!(error.contains(reason), "{new}: {error}");
    }
    assert!(client.try_ask("prepareRename", "g.nez", "'li^b", json!({})).is_err());

    let mut client = Client::with("A = List(B)\nList(X) = X B\nB = 'b'\nX = 'x'\n");
    assert!(rename(&mut client, "(^X)", "B").unwrap_err().contains("is taken"));
    let edit = rename(&mut client, "(^X)", "Y").unwrap();
    assert_eq!(client.changed("g.nez", &edit), "A = List(B)\nList(Y) = Y B\nB = 'b'\nX = 'x'\n");
}

#[test]
fn names_are_found_in_a_rule_that_is_half_written() {
    let mut client = Client::with("A = { (B 'B' \nB = 'b' C\n/// Last.\ntoken C = <\n");
    assert_eq!(found(&mut client, "references", "(^B"), ["g.nez 1:B", "g.nez 2:B"]);
    let outline = client.ask("documentSymbol", "^");
    assert_eq!((each(&outline, "name"), &outline[2]["detail"]), (vec!["A", "B", "C"], &json!("Last.")));
}

#[test]
fn the_dialects_have_names_too() {
    for (name, text) in [
        ("g.peg", "Sum = Num \"+\" Num {add} ; // Num\nNum = [0-9]+ {num} ;\n"),
        ("g.tbpeg", "Sum <= Num '+' Num // Num\nNum <= [0-9]+\n"),
    ] {
        let mut client = Client::start(Folder::new(""), "");
        client.set(name, text);
        let mut ask = |method, params| client.try_ask(method, name, "= N^um", params).unwrap();
        assert_eq!(each(&ask("documentSymbol", json!({})), "name"), ["Sum", "Num"]);
        let hover = ask("hover", json!({}))["contents"]["value"].to_string();
        assert!(hover.contains("= [0-9]+") && hover.contains("pub struct Num"), "{hover}");
        assert_eq!(ask("formatting", json!({"options": {"tabSize": 4, "insertSpaces": true}})), Value::Null);
        let edit = ask("rename", json!({"newName": "Int"}));
        assert_eq!(client.changed(name, &edit), text.replace("Num ", "Int "));
    }
}

#[test]
fn a_pest_grammar_keeps_the_names_that_mean_something() {
    let text = "sum = { #num = num ~ \"+\" ~ num } // num\nnum = @{ ASCII_DIGIT+ }\nWHITESPACE = _{ \" \" }\n";
    let mut client = Client::start(Folder::new(""), "");
    client.set("g.pest", text);
    client.diagnostics("g.pest", 0);
    let mut ask = |method, marked, new| client.try_ask(method, "g.pest", marked, json!({"newName": new}));
    assert_eq!(each(&ask("documentSymbol", "^", "").unwrap(), "name"), ["sum", "num", "WHITESPACE"]);
    assert!(ask("hover", "~ ^num", "").unwrap().to_string().contains("pub struct Num<"));
    for (marked, new) in [("^WHITESPACE", "space"), ("~ ^num", "COMMENT"), ("~ ^num", "ANY"), ("~ ^num", "ASCII_DIGIT")]
    {
        assert!(ask("rename", marked, new).unwrap_err().1.contains("in this dialect"), "{new}");
    }
    let edit = ask("rename", "~ ^num", "int").unwrap();
    assert!(client.changed("g.pest", &edit).starts_with("sum = { #num = int ~ \"+\" ~ int } // num\nint = "));
}

#[test]
fn semantic_tokens_keep_to_one_line_each() {
    let text = "/* a\n😀 */ token A = { $x('😀') [a] B #T }\nexample A // no comment\n";
    let mut client = Client::spawn(Folder::new(""), "");
    let started = client.request("initialize", json!({"capabilities": {}})).unwrap();
    let legend = &started["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    client.set("g.nez", text);
    let data: Vec<usize> = serde_json::from_value(client.ask("semanticTokens/full", "^")["data"].take()).unwrap();
    let (mut line, mut column, mut tokens) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<_> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let (kind, piece) =
            (legend[token[3]].as_str().unwrap(), String::from_utf16(&units[column..][..token[2]]).unwrap());
        tokens.extend((kind != "operator").then(|| format!("{kind} {piece}")));
    }
    let expected = "comment /* a, comment 😀 */, keyword token, function A, property $x, string '😀', regexp [a], \
        function B, type #T, keyword example, function A, string // no comment";
    assert_eq!(tokens.join(", "), expected);
}
