//! `nez doc`

use std::collections::BTreeSet;

use roxmltree::{Document, Node, ParsingOptions};

use crate::folder::{Folder, SUM, TABLE};

fn parse(text: &str) -> Document<'_> {
    Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..Default::default() }).unwrap()
}

fn all<'a>(node: Node<'a, 'a>, tag: &str) -> Vec<Node<'a, 'a>> {
    node.descendants().filter(|it| it.tag_name().name() == tag).collect()
}

/// The text of each element with this tag.
fn texts(node: Node<'_, '_>, tag: &str) -> Vec<String> {
    let text = |it: Node<'_, '_>| it.descendants().filter(Node::is_text).filter_map(|it| it.text()).collect();
    all(node, tag).into_iter().map(text).collect()
}

fn links(node: Node<'_, '_>) -> Vec<String> {
    node.descendants()
        .flat_map(|it| it.attributes())
        .filter(|it| it.name() == "href")
        .map(|it| it.value().into())
        .collect()
}

fn section<'a>(page: &'a Document<'a>, id: &str) -> Node<'a, 'a> {
    page.descendants().find(|it| it.attribute("id") == Some(id)).expect(id)
}

/// The words in the diagram of a rule, sorted.
fn drawn(grammar: &str, rule: &str) -> String {
    let mut words = texts(section(&parse(&Folder::new(grammar).run("doc g.nez").ok()), rule), "text");
    words.sort();
    words.join(" | ")
}

#[test]
fn a_rule_has_its_doc_its_diagram_its_source_and_its_examples() {
    let grammar =
        format!("/// Adds each `Int`.\n///\n/// Or `none`.\n{SUM}example Sum 1\n=> [#Int '1']\nexample !Sum&Int +\n");
    let html = Folder::new(grammar).run("doc g.nez").ok();
    let page = parse(&html);
    let (sum, int) = (section(&page, "Sum"), section(&page, "Int"));
    assert_eq!(texts(sum, "p"), ["Adds each Int.", "Or none."]);
    assert_eq!(links(all(sum, "p")[0]), ["#Int"]);
    assert_eq!(links(all(sum, "svg")[0]), ["#Int", "#Int"]);
    assert_eq!(texts(sum, "pre"), [SUM.lines().next().unwrap(), "1", "[#Int '1']", "+"]);
    assert_eq!(texts(sum, "b"), ["Accepts", "Rejects"]);
    assert_eq!((texts(int, "p"), texts(int, "b")), (vec!["Used by Sum".to_owned()], vec!["Rejects".to_owned()]));
}

#[test]
fn a_diagram_shows_what_is_matched() {
    assert_eq!(drawn("A = { $x('a'i) [0-9]{2,3} `t` #A } !.", "A"), "'a'i | 2 to 3 times | [0-9] | end of input");
    assert_eq!(drawn("A = !'a' &'b' . %% ',  '", "A"), "',  ' | ',  ' | 'a' | 'b' | ahead | any character | not ahead");
    assert_eq!(drawn("A = <block <symbol B> <if F>>\nB = <on F 'b'>", "A"), "<block> | <if F> | <symbol B>");
    let table = r#""(" | ")" | "+" | "-" | "-" | "<" | Expr | Expr | Expr | Expr | Expr | Expr | Primary | "#;
    assert_eq!(
        drawn(TABLE, "Expr"),
        format!("{table}level 1, none | level 2, left | level 3, prefix | level 4, postfix")
    );
}

#[test]
fn a_small_template_is_drawn_at_its_use() {
    let templates = "\nPair(X) = X '=' X\nRound(X) = '(' Pair(X 'r') ')'\nDeep(X) = X Deep(X)?\n";
    let used = |body: &str| drawn(&format!("A = {body}{templates}Large(X) = {}", "X ".repeat(40)), "A");
    assert_eq!(used("Pair('a')"), "'=' | 'a' | 'a' | Pair");
    assert_eq!(used("Round('a')"), "'(' | ')' | '=' | 'a' | 'a' | 'r' | 'r' | Pair | Round");
    assert_eq!(used("Deep('a')"), "'a' | 'a' | Deep | Deep | argument | template");
    assert_eq!(used("Large('a')"), "'a' | Large | argument | template");
    assert!(used(&format!("{}'a'{}", "Pair(".repeat(12), ")".repeat(12))).matches("'a'").count() < 100);
}

#[test]
fn a_doc_keeps_its_items_and_samples_apart() {
    let doc = "One\nof:\n- `A`,\n  again\n2. b\n```c\na\n\n <b>\n```\n\n    x\n    y\nEnd";
    let grammar = doc.lines().map(|line| format!("/// {line}\n")).collect::<String>() + "A = 'a'\n";
    let html = Folder::new(grammar).run("doc g.nez").ok();
    let page = parse(&html);
    assert_eq!(texts(page.root(), "p"), ["One of:", "- A, again", "2. b", "End"]);
    assert_eq!(texts(page.root(), "pre"), ["a\n\n <b>", "    x\n    y", "A = 'a'"]);
}

#[test]
fn every_link_leads_to_its_own_rule_and_nothing_is_loaded() {
    let grammar =
        "import x.* from 'lib.nez'\nA = a x.A \"/..\" <def D 'd'> <is D> T(a)\na = 'a'\n\"/..\" = '/'\nT(A) = A\n";
    let folder = Folder::new(grammar).with("lib.nez", "A = B\nB = 'b'\n");
    assert_eq!(folder.run("doc g.nez -o g.html --svg out/svg").ok(), "");
    let html = folder.text("g.html");
    let page = parse(&html);
    let ids: Vec<_> = all(page.root(), "section").iter().map(|it| it.attribute("id").unwrap()).collect();
    assert_eq!(ids, ["A", "a-2", "token-2f2e2e", "T", "lib-A", "lib-B"]);
    assert_eq!(links(all(section(&page, "A"), "svg")[0]), ["#a-2", "#lib-A", "#token-2f2e2e", "#A", "#T", "#a-2"]);
    assert_eq!(links(all(section(&page, "T"), "svg")[0]), [""; 0]);
    assert_eq!(BTreeSet::from_iter(links(page.root())), ids.iter().map(|id| format!("#{id}")).collect());
    assert!(!html.contains("src=") && !html.contains("url(") && !html.contains("<script"));

    assert_eq!(folder.path("out/svg").read_dir().unwrap().count(), ids.len());
    assert_eq!(links(parse(&folder.text("out/svg/lib-A.svg")).root()), ["lib-B.svg"]);
}

#[test]
fn the_grammar_stays_text() {
    let markup = "</text></pre><script>&amp;]]>";
    let folder = Folder::new(format!("/// {markup}\nA = '{markup}' '\u{1}\u{FFFF}'\nexample A {markup}\u{202E}\n"));
    let html = folder.run("doc g.nez").ok();
    let page = parse(&html);
    assert_eq!(texts(page.root(), "p"), [markup]);
    assert_eq!(texts(page.root(), "pre")[1], format!("{markup}\\u{{202E}}"));
    folder.run("doc g.nez --svg .").ok();
    for text in [&html, &folder.text("A.svg")] {
        assert_eq!(texts(parse(text).root(), "text"), [format!("'{markup}'"), "'\\u{1}\\u{FFFF}'".into()]);
    }
}

#[test]
fn the_dialects_are_drawn_too() {
    let folder = Folder::new("").with("g.peg", "Sum = Num \"+\" Num ;\nNum = [0-9]+ ;\n");
    assert_eq!(links(all(section(&parse(&folder.run("doc g.peg").ok()), "Sum"), "svg")[0]), ["#Num", "#Num"]);
}

#[test]
fn deep_nesting_gives_a_page_of_linear_size() {
    let nested = |open: &str, close: &str, depth| format!("A = {}'x'{}", open.repeat(depth), close.repeat(depth));
    for grammar in [nested("('a' / 'b' ", ")*", 45), nested("('a' %% ", ")", 10)] {
        assert!(Folder::new(grammar).run("doc g.nez").ok().len() < 100_000);
    }
}

#[test]
fn it_never_overwrites_the_grammar() {
    let folder = Folder::new(SUM);
    folder.run("doc g.nez -o ./g.nez").exits(2, "would overwrite the grammar");
    folder.run("doc g.nez --svg g.nez").exits(2, "cannot create it");
    assert_eq!(folder.text("g.nez"), SUM);
}
