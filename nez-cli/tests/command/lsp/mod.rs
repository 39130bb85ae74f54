//! `nez lsp`: its life, and its diagnostics.

mod assist;
mod client;
mod hover;
mod names;

use serde_json::{Value, json};

use self::client::{Client, bytes};
use crate::folder::{Folder, SUM};

#[test]
fn it_keeps_to_the_life_cycle_of_the_protocol() {
    let mut client = Client::spawn(Folder::new(""), "--stdio");
    assert_eq!(client.request("textDocument/hover", json!({})).unwrap_err().0, -32002);
    let result = client.request("initialize", json!({"capabilities": {}})).unwrap();
    assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(client.request("nez/nothing", json!({})).unwrap_err().0, -32601);
    assert_eq!(client.request("textDocument/hover", json!({"position": 1})).unwrap_err().0, -32602);
    client.notify("textDocument/didOpen", json!(7));
    assert!(client.try_ask("hover", "g.nez", "^", json!({})).unwrap_err().1.ends_with("g.nez is not open"));
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({})).unwrap_err().0, -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));

    let mut client = Client::with(SUM);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(1));
    Folder::new("").pipe("lsp", "hello\n").exits(2, "cannot read the editor's message");
}

#[test]
fn errors_lints_and_failing_examples_follow_the_typing() {
    let mut client = Client::with("A = 'a' Bee\n");
    let error = &client.diagnostics("g.nez", 1)[0];
    assert_eq!((&error["severity"], bytes("A = 'a' Bee\n", &error["range"])), (&json!(1), 8..11));

    client.set("g.nez", "A = 'a' / 'ab'\nexample A c\n");
    let all = client.diagnostics("g.nez", 2);
    assert_eq!([&all[0]["code"], &all[1]["code"]], ["prefix_capture", "failing_example"]);
    assert_eq!(all[0]["severity"], 2);
    assert_eq!(client.shown(&json!([all[0]["relatedInformation"][0]["location"]])), ["g.nez 1:'a'"]);

    client.close("g.nez");
    client.diagnostics("g.nez", 0);
}

#[test]
fn flags_grade_the_lints() {
    let mut client = Client::start(Folder::new(""), "--allow unused_rule --deny prefix_capture");
    client.set("g.nez", "A = 'a' / 'ab'\nB = 'b'\n");
    assert_eq!(client.diagnostics("g.nez", 1)[0]["severity"], 1);
}

#[test]
fn positions_count_utf16_units_whatever_ends_the_lines() {
    for (start, line_end, column) in [("", "\n", 0), ("", "\r\n", 0), ("", "\r", 0), ("\u{FEFF}", "\n", 1)] {
        let mut client = Client::with(&format!("{start}A = '😀é' B{line_end}C = '😀😀' D{line_end}"));
        let all = client.diagnostics("g.nez", 2);
        assert_eq!(all[0]["range"]["start"], json!({"line": 0, "character": 10 + column}));
        assert_eq!(all[1]["range"]["start"], json!({"line": 1, "character": 11}));
    }
}

#[test]
fn a_position_inside_a_pair_or_past_the_end_gets_an_answer() {
    let mut client = Client::with("A = '😀' A");
    for (line, character, is_name) in [(0, 6, false), (0, 99, true), (7, 0, true)] {
        let params =
            json!({"textDocument": {"uri": client.uri("g.nez")}, "position": {"line": line, "character": character}});
        assert_eq!(client.request("textDocument/definition", params).unwrap().is_array(), is_name);
    }
}

#[test]
fn an_import_is_read_as_the_editor_has_it() {
    let mut client = Client::start(Folder::new("").with("sub é/lib.nez", "Old = 'o'\n"), "");
    client.set("g.nez", "import * from './sub é/../sub é/lib.nez'\nA = New\n");
    client.diagnostics("g.nez", 1);
    client.set("sub é/lib.nez", "New = 'n'\n");
    client.diagnostics("g.nez", 0);
    client.close("sub é/lib.nez");
    client.diagnostics("g.nez", 1);
    client.folder.write("sub é/lib.nez", "New = 'n'\n");
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    client.diagnostics("g.nez", 0);
}

#[test]
fn an_import_need_never_have_been_saved() {
    let mut client = Client::with("import * from 'new/lib.nez'\nA = B\n");
    client.diagnostics("g.nez", 1);
    client.set("new/lib.nez", "B = 'b'\n");
    client.diagnostics("g.nez", 0);
}

#[test]
fn an_error_in_an_import_is_shown_at_the_import() {
    let folder = Folder::new("").with("a.nez", "import * from 'b.nez'\nA = B\n").with("b.nez", "\nB = Gone\n");
    let mut client = Client::start(folder, "");
    client.set("g.nez", "import * from 'a.nez'\nG = A\n");
    let error = &client.diagnostics("g.nez", 1)[0];
    assert!(error["message"].as_str().unwrap().starts_with("b.nez:2:5: "), "{error}");
    assert_eq!(error["range"]["start"], json!({"line": 0, "character": 14}));
    assert_eq!(client.shown(&json!([error["relatedInformation"][0]["location"]])), ["b.nez 2:Gone"]);
}

#[test]
fn a_file_that_is_imported_needs_no_start_rule_and_has_no_unused_ones() {
    let mut client = Client::start(Folder::new("import * from 'lib.nez'\nG = A B\n"), "");
    for (name, count) in [("alone.nez", 1), ("lib.nez", 0)] {
        for text in ["A = 'a'\nB = 'b'\n", "List(X) = X % ','\n"] {
            client.set(name, text);
            client.diagnostics(name, count);
        }
    }
}

#[test]
fn a_document_need_not_be_a_file() {
    let mut client = Client::start(Folder::new(""), "");
    let document = json!({"uri": "untitled:Untitled-1", "version": 1, "languageId": "nez", "text": "A = B\nB = 'b'"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let params = json!({"textDocument": document, "position": {"line": 0, "character": 4}});
    let found = client.request("textDocument/definition", params).unwrap();
    assert_eq!((&found[0]["uri"], &found[0]["range"]["start"]["line"]), (&document["uri"], &json!(1)));
}

#[test]
fn a_uri_need_not_be_escaped_as_the_standard_says() {
    let mut client = Client::spawn(Folder::new("").with("[é] {a^b}/lib.nez", "B = 'b'\n"), "");
    let root = client.uri("[é] {a^b}");
    let params = json!({"rootUri": root, "workspaceFolders": [{"uri": root, "name": "a"}], "capabilities": {}});
    client.request("initialize", params).unwrap();
    client.set("[é] {a^b}/g.nez", "import B from 'lib.nez'\nA = B\n");
    let found = client.try_ask("definition", "[é] {a^b}/g.nez", "= ^B", json!({})).unwrap();
    assert!(found[0]["uri"].as_str().unwrap().ends_with("/%5B%C3%A9%5D%20%7Ba%5Eb%7D/lib.nez"), "{found}");
}

#[test]
fn every_request_is_answered_while_a_grammar_is_typed() {
    let grammar = "import x.* from 'g.nez'\n/// é\nE = <operators P <left \"+\" #Add>>\nP = { $a(L('😀')) <on F x.B> #P }\n\
        L(X) = X % [,]\nexample E '''\n😀\n'''\n=> [#P $a=[# '😀']]\n";
    let mut client = Client::with("");
    for (end, _) in grammar.char_indices() {
        client.set("g.nez", &grammar[..end]);
        let methods = "hover completion definition references codeAction formatting documentSymbol semanticTokens/full";
        methods.split(' ').for_each(|method| drop(client.ask(method, &format!("{}^", &grammar[..end]))));
    }
}
