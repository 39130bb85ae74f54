//! The texts that are parsed.

use std::fmt::Write;
use std::path::Path;

use crate::Input;

fn one(name: &str, text: String) -> Input {
    Input { name: name.to_owned(), texts: vec![text] }
}

pub(crate) fn shared(name: &str) -> Input {
    one(name, conformance::read(conformance::shared().join("inputs").join(name)))
}

pub(crate) fn json() -> Vec<Input> {
    ["canada.json", "citm_catalog.json", "twitter.json"].map(shared).into()
}

/// The JSON files with a wrong last byte.
pub(crate) fn broken_json() -> Vec<Input> {
    json()
        .iter()
        .map(|input| one(&input.name, format!("{}]", input.texts[0].trim_end().trim_end_matches('}'))))
        .collect()
}

pub(crate) fn small_json() -> Input {
    let text =
        r#"{"id": 4711, "name": "pear", "tags": ["green", "ripe"], "price": 1.25, "stock": null, "sale": false}"#;
    assert_eq!(text.len(), 100);
    one("100 bytes", text.to_owned())
}

/// The real files of a public grammar whose names pass `test`, with their digests checked.
pub(crate) fn real(name: &str, test: fn(&Path) -> bool, parse: fn(&str) -> Result<nez::Tree<'_>, nez::Error>) -> Input {
    let read = |input: conformance::RealInput| {
        let text = conformance::read(&input.path);
        assert_eq!(nez_compiler::digest(&parse(&text).expect("a valid file")), input.digest);
        text
    };
    let texts = conformance::real_inputs().into_iter().filter(|input| test(&input.path)).map(read).collect();
    Input { name: name.to_owned(), texts }
}

/// The Java files of `cordova-android`.
pub(crate) fn java() -> Input {
    real("Cordova", |path| path.extension().is_some_and(|it| it == "java"), crate::parsers::java::parse_tree)
}

/// Scripts of today's JavaScript, plain and minified.
pub(crate) fn javascript() -> Vec<Input> {
    let name = |path: &Path| path.file_name().expect("a file").to_string_lossy().into_owned();
    let scripts = conformance::javascript_files().into_iter().filter(|path| !name(path).contains(".module."));
    scripts.map(|path| one(&name(&path), conformance::read(path))).collect()
}

/// The library of Debian's `lua-penlight`.
pub(crate) fn lua() -> Input {
    let files = conformance::files(Path::new("/usr/share/lua/5.1/pl"), "lua");
    Input { name: "Penlight".to_owned(), texts: files.iter().map(conformance::read).collect() }
}

/// The constants of `gl.xml` as a table, with every comment quoted.
pub(crate) fn csv() -> Input {
    let xml = shared("gl.xml").texts.remove(0);
    let document = roxmltree::Document::parse(&xml).expect("valid XML");
    let mut text = String::new();
    for node in document.descendants().filter(|node| node.has_tag_name("enum")) {
        let [name, value, group, comment] =
            ["name", "value", "group", "comment"].map(|key| node.attribute(key).unwrap_or(""));
        writeln!(text, "{name},{value},\"{group}\",\"{}\"", comment.replace('"', "\"\"")).expect("a string grows");
    }
    one("gl.csv", text)
}
