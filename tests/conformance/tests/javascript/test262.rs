//! The npm package `test262-parser-tests`.

use std::path::{Path, PathBuf};

use nez::Node;

use crate::parse;

/// The files of `fail/` that are accepted, and why.
const ACCEPTED: [(&str, &[&str]); 5] = [
    (
        r"sloppy strings may hold `\8` and `\9` since 2021",
        &["0d5e450f1da8a92a", "748656edbfb2d0bb", "79f882da06f88c9f", "92b6af54adef3624"],
    ),
    ("strings may hold U+2028 and U+2029 since 2019", &["647e21f8f157c338", "8af69d8f15295ed2"]),
    ("classes have fields since 2022", &["98204d734f8c72b3", "ef81b93cf9bdb4ec"]),
    ("Annex B allows `for (var x = 1 in y)` since 2017", &["e3fbcf63d7e43ead"]),
    (
        "a wrong pattern in a regular expression is an early error",
        &["66e383bfd18e66ab", "78c215fabdf13bae", "bf49ec8d96884562", "e4a43066905a597b"],
    ),
];

/// The files of `pass/` whose twins were published with other names for their variables.
const RENAMED: [&str; 11] = [
    "1093d98f5fc0758d",
    "15d9592709b947a0",
    "247a3a57e8176ebd",
    "47f974d6fc52e3e4",
    "4e1a0da46ca45afe",
    "72d79750e81ef03d",
    "96f5d93be9a54573",
    "9bcae7c7f00b4e3c",
    "db3c01738aaf0b92",
    "e1387fe892984e2b",
    "e8ea384458526db0",
];

/// The files of `pass/` whose twins were published with `a((x, y), z)` for `a((x, y, z))`.
const MISPRINTED: [&str; 2] = ["589dc8ad3b9aa28f", "87a9b0d1d80812cc"];

fn folder(name: &str) -> PathBuf {
    conformance::fetched("test262-parser-tests@0.0.5", name)
}

/// Each file of a folder, with its text. A few in `fail/` hold half of a surrogate pair.
fn cases(name: &str) -> Vec<(PathBuf, String)> {
    let text = |path: &Path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    conformance::files(&folder(name), "js").into_iter().map(|path| (path.clone(), text(&path))).collect()
}

fn id(path: &Path) -> &str {
    &path.file_name().and_then(|name| name.to_str()).unwrap()[..16]
}

/// The tree without what parentheses and spelling change, and with its names as `name` gives them.
fn outline(node: Node<'_>, name: fn(&str) -> String) -> String {
    let label = node.label().unwrap_or_default();
    let content = match node.tag() {
        // A key can be written as a name, a string or a number.
        "Name" | "String" | "Number" if label == "key" => return "key".into(),
        "String" | "Number" => String::new(),
        "Name" => name(node.text()),
        "Text" => node.text().replace("\r\n", "\n").replace('\r', "\n"),
        _ => children(node, name),
    };
    format!("{label}:{}({content})", node.tag())
}

/// `(a, b), c` is `a, b, c`.
fn children(parent: Node<'_>, name: fn(&str) -> String) -> String {
    let part = |(index, child): (usize, Node<'_>)| match (parent.tag(), index, child.tag()) {
        ("Sequence", 0, "Sequence") => children(child, name),
        _ => outline(child, name),
    };
    parent.children().enumerate().map(part).collect()
}

fn without_escapes(name: &str) -> String {
    let mut parts = name.split("\\u");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (code, rest) = part.strip_prefix('{').map_or_else(|| part.split_at(4), |it| it.split_once('}').unwrap());
        format!("{text}{}{rest}", char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap())
    })
}

#[test]
fn each_valid_file_has_the_tree_of_its_twin_with_explicit_parentheses() {
    let cases = cases("pass");
    assert_eq!(cases.len(), 1981);
    for (path, text) in cases {
        let name = if RENAMED.contains(&id(&path)) { |_: &str| String::new() } else { without_escapes };
        let outline = |text| outline(parse(&path, text).unwrap_or_else(|error| panic!("{text}: {error}")).root(), name);
        let mut twin = conformance::read(folder("pass-explicit").join(path.file_name().unwrap()));
        if MISPRINTED.contains(&id(&path)) {
            twin = twin.replacen("a(", "a((", 1).replacen(");", "));", 1);
        }
        assert_eq!(outline(&text), outline(&twin), "{}: {text}", path.display());
    }
}

#[test]
fn each_invalid_file_is_rejected_unless_it_is_listed() {
    let cases = cases("fail");
    assert_eq!(cases.len(), 731);
    for (path, text) in cases {
        let reason = ACCEPTED.iter().find(|(_, ids)| ids.contains(&id(&path))).map(|(reason, _)| reason);
        assert_eq!(parse(&path, &text).is_ok(), reason.is_some(), "{}: {text}: {reason:?}", path.display());
    }
}
