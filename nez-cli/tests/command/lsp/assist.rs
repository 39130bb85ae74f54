//! Completion, fixes and formatting.

use serde_json::{Value, json};

use super::client::{Client, each};
use crate::folder::Folder;

/// What is offered at the `^` of a grammar.
fn offered(marked: &str) -> Vec<String> {
    let mut client =
        Client::start(Folder::new("").with("lib.nez", "Int = [0-9]").with("more/a.txt", "").with("b.txt", ""), "");
    client.set("g.nez", &marked.replace('^', ""));
    each(&client.ask("completion", marked), "label").into_iter().map(String::from).collect()
}

#[test]
fn completion_offers_what_can_stand_there() {
    assert_eq!(offered("A = (B^\nBee = 'b'\nT(X) = X"), ["A", "Bee", "T"]);
    assert_eq!(offered("A = 'a'\nT(X) = X ^"), ["A", "T", "X"]);
    assert_eq!(offered("import n.* from 'lib.nez'\nA = n.^"), ["Int"]);
    assert_eq!(offered("A = { 'a' #One } / { 'b' #^"), ["One"]);
    assert_eq!(offered("A = { $key('a') $k^"), ["key"]);
    assert_eq!(offered("A = <on Deep B>\nB = <if !^"), ["Deep"]);
    assert_eq!(offered("import * from '^"), ["lib.nez", "more/"]);
    assert!(offered("A = <^").contains(&"operators".into()));
    assert!(offered("A = 'a'\nex^").contains(&"example".into()));
    for silent in ["A = 'a^'", "A = [a^", "A = 'a' // A^", "A = 'a'\nexample A a^"] {
        assert_eq!(offered(silent), [""; 0], "{silent}");
    }
}

#[test]
fn a_completion_replaces_the_start_of_its_word() {
    let mut client = Client::with("A = '😀' Be\nBee = 'b'");
    let item = client.ask("completion", "Be^\n")[1].take();
    assert_eq!(client.edited("g.nez", &json!([item["textEdit"]])), "A = '😀' Bee\nBee = 'b'");
}

#[test]
fn a_dot_starts_a_completion_only_after_a_prefix() {
    let mut client = Client::start(Folder::new("").with("lib.nez", "Int = [0-9]"), "");
    client.set("g.nez", "import n.* from 'lib.nez'\nA = !. n.");
    let context = json!({"context": {"triggerKind": 2, "triggerCharacter": "."}});
    let mut count =
        |marked| client.try_ask("completion", "g.nez", marked, context.clone()).unwrap().as_array().unwrap().len();
    assert_eq!([count("!.^"), count("!. n.^")], [0, 1]);
}

/// A grammar with a `^` on the finding's line, the title of a fix, and the grammar after that.
const FIXES: &[[&str; 3]] = &[
    ["A = ^Numbr\nNumber = [0-9]\n", "Write `Number`", "A = Number\nNumber = [0-9]\n"],
    ["A = ^Zed // z\n", "Define `Zed`", "A = Zed // z\nZed = 'Zed'\n"],
    ["A = ^Zed\r\n", "Define `Zed`", "A = Zed\r\nZed = 'Zed'\r\n"],
    ["^A = 'a' | 'b' | '|'\n", "Write `/`", "A = 'a' / 'b' / '|'\n"],
    ["^A <- 'a'\n", "Write `=`", "A = 'a'\n"],
    ["^A = ANY\n", "Write `.`", "A = .\n"],
    ["^A = <blok 'a'>\n", "Write `block`", "A = <block 'a'>\n"],
    ["^A = [z-a]\n", "Write `a-z`", "A = [a-z]\n"],
    ["^A = 'a' / 'x' / 'ab'\n", "Try this alternative earlier", "A = 'ab' / 'a' / 'x'\n"],
    ["^A = 'a' / 'ab'\n", "Remove the alternative", "A = 'a'\n"],
    ["^A = 'a'? / 'b'\n", "Try last the alternative that cannot fail", "A = 'b' / 'a'?\n"],
    ["A = 'a'\n/// Gone.\n^B = 'b'\n// Stays.\n", "Remove the rule", "A = 'a'\n// Stays.\n"],
    ["A = 'a'\n^B = 'b'\n", "Make the rule `public`", "A = 'a'\npublic B = 'b'\n"],
    [
        "A = \"(\" B\n^B = [0-9]+\nlayout _ = ' '\n",
        "Make `B` a `token`",
        "A = \"(\" B\ntoken B = [0-9]+\nlayout _ = ' '\n",
    ],
    ["A = 'a'\n^example A b\n", "Expect it to be rejected", "A = 'a'\nexample !A b\n"],
    ["A = 'a'\n^example !A a\n", "Expect it to match", "A = 'a'\nexample A a\n"],
    ["A = 'a'\n^example A b\n", "Remove the example", "A = 'a'\n"],
    [
        "A = { 'a' #A }\nexample A a\n^=> [#B 'a']\n",
        "Record the new tree",
        "A = { 'a' #A }\nexample A a\n=> [#A 'a']\n",
    ],
];

#[test]
fn each_fix_leaves_a_grammar_without_findings() {
    let mut client = Client::start(Folder::new(""), "");
    for [marked, title, fixed] in FIXES {
        client.set("g.nez", &marked.replace('^', ""));
        let actions = client.ask("codeAction", marked);
        let at =
            each(&actions, "title").iter().position(|it| it == title).unwrap_or_else(|| panic!("{marked}{actions}"));
        assert_eq!(client.changed("g.nez", &actions[at]["edit"]), *fixed);
        assert_eq!(Folder::new(fixed).run("check g.nez").ok(), "");
    }
}

#[test]
fn formatting_gives_what_fmt_does() {
    for text in ["// a\nA='a'  B\nBee   ='😀'\nB=Bee\n// z\n", "A='a'\r\n\r\n\r\nB='b'", "A = 'a'\n\n\n"] {
        let (mut client, folder) = (Client::with(text), Folder::new(text));
        folder.run("fmt g.nez").ok();
        let edits = client.ask("formatting", "^");
        assert_eq!(client.edited("g.nez", &edits), folder.text("g.nez"));
    }
    assert_eq!(Client::with("A = 'a'\n").ask("formatting", "^"), json!([]));
    assert_eq!(Client::with("A=('a'\n").ask("formatting", "^"), Value::Null);
}
