//! Our JSON and XML grammars on other people's files.

use std::path::Path;

use conformance::{files, read, shared};
use nez::__private::machine::Extent;
use nez::{Error, ErrorKind, Tree};

use crate::engines::{Engines, Generated, check_each};
use crate::engines_of;

nez::include_grammar!(mod json = "../../grammars/json.nez");
nez::include_grammar!(mod xml = "../../grammars/xml.nez");

struct Format(Engines, &'static dyn Generated);

impl Format {
    fn json() -> Self {
        Self(engines_of(Path::new("../../grammars/json.nez")), &json::rules::File)
    }

    fn xml() -> Self {
        Self(engines_of(Path::new("../../grammars/xml.nez")), &xml::rules::File)
    }

    fn parse<'i>(&self, text: &'i str) -> Result<Tree<'i>, Error> {
        self.0.parse((self.0.grammar.start(), self.1), text, Extent::Whole)
    }
}

#[test]
fn json_agrees_with_the_json_test_suite() {
    let (json, mut count) = (Format::json(), 0);
    check_each(
        files(&shared().join("json-suite"), "json"),
        |path| path.display().to_string(),
        |path| {
            let Ok(text) = String::from_utf8(std::fs::read(path).unwrap()) else { return };
            let result = json.parse(&text).map(drop).map_err(|error| error.kind());
            match &path.file_name().unwrap().to_str().unwrap()[..2] {
                "y_" => assert_eq!(result, Ok(())),
                "n_" => assert_eq!(result, Err(ErrorKind::Syntax)),
                _ => assert!(matches!(result, Ok(()) | Err(ErrorKind::Syntax))),
            }
            count += 1;
        },
    );
    assert_eq!(count, 293, "the cases in UTF-8");
}

/// The same value with each number as an `f64`, since `1E2` and `100` differ to serde_json.
fn with_floats(value: serde_json::Value) -> serde_json::Value {
    use serde_json::Value::{Array, Number, Object};
    match value {
        Number(number) => number.as_f64().into(),
        Array(values) => values.into_iter().map(with_floats).collect(),
        Object(members) => members.into_iter().map(|(key, value)| (key, with_floats(value))).collect(),
        other => other,
    }
}

#[test]
fn the_json_example_decodes_as_serde_json_does() {
    let example = conformance::tested_program("json");
    let mut paths = files(&shared().join("json-suite"), "json");
    paths.retain(|path| path.file_name().unwrap().to_str().unwrap().starts_with("y_"));
    assert_eq!(paths.len(), 95);
    let check = |path: &std::path::PathBuf| {
        let printed = std::process::Command::new(&example).arg(path).output().unwrap().stdout;
        let [ours, theirs] = [printed, read(path).into()].map(|json| serde_json::from_slice(&json).unwrap());
        assert_eq!(with_floats(ours), with_floats(theirs));
    };
    check_each(paths, |path| path.display().to_string(), check);
}

#[test]
fn xml_has_a_node_for_each_command_of_the_opengl_registry() {
    let text = read(shared().join("inputs/gl.xml"));
    let tree = Format::xml().parse(&text).unwrap();
    let is_command = |node: &nez::Node<'_>| node.text().starts_with("<proto") && node.text().ends_with("</proto>");
    assert_eq!(tree.walk().filter(is_command).count(), text.matches("</proto>").count());
}

#[test]
fn xml_points_at_a_wrong_closing_tag() {
    let mut text = read(shared().join("inputs/gl.xml"));
    let name = text.rfind("</proto>").unwrap() + "</".len();
    text.replace_range(name..name + "proto".len(), "param");
    let error = Format::xml().parse(&text).map(drop).unwrap_err();
    assert_eq!((error.offset(), error.line()), (name, text[..name].lines().count()));
    assert_eq!(error.message().to_string(), "expected 'proto', found 'param'");
}
