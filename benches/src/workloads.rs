//! Who parses what, and who is compared with whom.

use std::cell::RefCell;
use std::hint::black_box;

use pest::Parser;
use pest_grammars::json::{JsonParser, Rule};

use crate::parsers::{
    self, JSON_MACHINE, es3, java, javascript, javascript_arena, json, json_arena, json_decoded, json_owned, lua,
    lua_by_hand, xml, xml_arena, xml_unchecked,
};
use crate::{errors, inputs, peers, pest_files};

/// Texts that are timed together.
pub struct Input {
    /// Its name in reports.
    pub name: String,
    /// One text for each file.
    pub texts: Vec<String>,
}

/// One way to parse.
pub struct Contender {
    /// Its name in reports.
    pub name: &'static str,
    /// Parses, and frees the result.
    pub run: fn(&str),
    /// Parses, and panics on a wrong verdict. It may give a number that the others must agree with.
    pub(crate) check: fn(&str) -> Option<usize>,
}

/// One row of the table: our contender, and the one that it is measured against.
pub struct Comparison(pub &'static str, pub &'static str);

/// Inputs of one kind, and the parsers for them.
pub struct Workload {
    /// Its name in reports.
    pub name: &'static str,
    /// Reads the inputs. Ratios are geometric means over them.
    pub inputs: fn() -> Vec<Input>,
    /// Ours and the peers.
    pub contenders: Vec<Contender>,
    /// The rows that it adds to the table.
    pub comparisons: Vec<Comparison>,
}

impl Input {
    /// The size of all the texts.
    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }
}

impl Workload {
    /// Panics unless every contender gets every input right.
    pub fn check(&self) {
        for text in (self.inputs)().iter().flat_map(|input| &input.texts) {
            let counts: Vec<_> = self.contenders.iter().filter_map(|it| Some((it.name, (it.check)(text)?))).collect();
            assert!(counts.iter().all(|count| count.1 == counts[0].1), "{}: {counts:?}", self.name);
        }
    }
}

/// A contender from an expression that parses, and one that checks the result.
macro_rules! contender {
    ($name:literal, |$text:ident| $parse:expr, |$result:ident| $check:expr) => {
        Contender {
            name: $name,
            run: |$text| {
                let _freed = std::hint::black_box($parse);
            },
            check: |$text| {
                let $result = $parse;
                $check
            },
        }
    };
}

pub(crate) use contender;

/// A contender that parses into a new arena, and frees it.
macro_rules! in_arena {
    ($name:literal, $parser:ident, |$tree:ident| $count:expr) => {
        Contender {
            name: $name,
            run: |text| drop(black_box($parser::parse_in(&nez::Arena::new(), text))),
            check: |text| {
                let arena = nez::Arena::new();
                let $tree = $parser::parse_in(&arena, text).expect("a valid input");
                Some($count)
            },
        }
    };
}

/// The number of values in a JSON tree of any storage.
macro_rules! values {
    ($parser:ident, $root:expr) => {{
        use $parser::ast::Value;
        fn count(value: &Value) -> usize {
            1 + match value {
                Value::Object(object) => object.members.iter().map(|member| count(&member.value)).sum(),
                Value::Array(array) => array.values.iter().map(count).sum(),
                _ => 0,
            }
        }
        count($root)
    }};
}

/// The same for the elements of XML.
macro_rules! elements {
    ($parser:ident, $root:expr) => {{
        use $parser::ast::{Content, Element};
        fn count(element: &Element) -> usize {
            1 + element
                .content
                .iter()
                .map(|it| if let Content::Element(it) = it { count(it) } else { 0 })
                .sum::<usize>()
        }
        count($root)
    }};
}

fn count(tree: Result<nez::Tree<'_>, nez::Error>, test: fn(nez::Node<'_>) -> bool) -> Option<usize> {
    Some(tree.expect("a valid input").walk().filter(|&node| test(node)).count())
}

fn accepted(is_valid: bool) -> Option<usize> {
    assert!(is_valid);
    None
}

/// Every workload.
pub fn workloads() -> Vec<Workload> {
    let (tree, typed) = ("parse_tree", "parse");
    let rows = |rows: &[(_, _)]| rows.iter().map(|&(ours, peer)| Comparison(ours, peer)).collect();
    let jquery = || {
        vec![
            inputs::real("jquery.js", |path| path.ends_with("jquery.js"), es3::parse_tree),
            inputs::real("jquery.min.js", |path| path.ends_with("jquery.min.js"), es3::parse_tree),
        ]
    };
    let json_rows = [
        (tree, "pest"),
        (tree, "simd-json"),
        (typed, "rust-peg"),
        (typed, "serde_json"),
        (typed, "winnow"),
        ("arena", "sonic-rs"),
        ("arena-decoded", "sonic-rs"),
        ("owned-decoded", "serde_json"),
        ("machine", "pest"),
        ("validate", tree),
    ];
    let mut workloads = vec![
        Workload { name: "json", inputs: inputs::json, contenders: json(), comparisons: rows(&json_rows) },
        Workload {
            name: "json-small",
            inputs: || vec![inputs::small_json()],
            contenders: json()
                .into_iter()
                .filter(|it| [tree, typed, "pest", "rust-peg", "serde_json"].contains(&it.name))
                .collect(),
            comparisons: rows(&[(tree, "pest"), (typed, "rust-peg"), (typed, "serde_json")]),
        },
        Workload {
            name: "json-failing",
            inputs: inputs::broken_json,
            contenders: vec![
                contender!("parse", |text| json::parse(text), |it| it
                    .err()
                    .map(|it| it.line())
                    .or_else(|| accepted(false))),
                contender!("rust-peg", |text| peers::peg::parse(text), |it| Some(it.unwrap_err().location.line)),
                contender!("pest", |text| JsonParser::parse(Rule::json, text), |it| accepted(it.is_err())),
            ],
            comparisons: rows(&[(typed, "pest"), (typed, "rust-peg")]),
        },
        Workload {
            name: "xml",
            inputs: || vec![inputs::shared("gl.xml")],
            contenders: vec![
                contender!("parse_tree", |text| xml::parse_tree(text), |it| count(it, |node| node.tag() == "Element")),
                contender!("parse", |text| xml::parse(text), |it| Some(elements!(xml, &it.unwrap()))),
                in_arena!("arena", xml_arena, |it| elements!(xml_arena, &it)),
                contender!("unchecked", |text| xml_unchecked::parse_tree(text), |it| count(it, |node| node.tag()
                    == "Element")),
                contender!("roxmltree", |text| roxmltree::Document::parse(text), |it| {
                    Some(it.unwrap().descendants().filter(roxmltree::Node::is_element).count())
                }),
            ],
            comparisons: rows(&[
                (tree, "roxmltree"),
                (typed, "roxmltree"),
                ("arena", "roxmltree"),
                (tree, "unchecked"),
            ]),
        },
        Workload {
            name: "csv",
            inputs: || vec![inputs::csv()],
            contenders: vec![
                contender!("parse_tree", |text| parsers::csv::parse_tree(text), |it| count(it, |node| node
                    .children()
                    .len()
                    == 0)),
                contender!("csv", |text| csv_fields(text), |it| Some(it)),
            ],
            comparisons: rows(&[(tree, "csv")]),
        },
        Workload {
            name: "java",
            inputs: || vec![inputs::java()],
            contenders: vec![
                contender!("parse_tree", |text| java::parse_tree(text), |it| accepted(it.is_ok())),
                contender!("tree-sitter", |text| sit(tree_sitter_java::LANGUAGE.into(), text), |it| accepted(
                    !it.root_node().has_error()
                )),
            ],
            comparisons: rows(&[(tree, "tree-sitter")]),
        },
        Workload {
            name: "javascript",
            inputs: inputs::javascript,
            contenders: vec![
                contender!("parse_tree", |text| javascript::parse_tree(text), |it| Some(
                    it.unwrap().root().children().len()
                )),
                contender!("parse", |text| javascript::parse(text), |it| Some(it.unwrap().body.len())),
                in_arena!("arena", javascript_arena, |it| it.body.len()),
                contender!("reused-arena", |text| statements_in_reused_arena(text), |it| Some(it)),
                contender!("oxc", |text| oxc_accepts(text), |it| accepted(it)),
            ],
            comparisons: rows(&[("reused-arena", "oxc"), ("arena", "oxc"), (typed, "oxc"), (tree, "oxc")]),
        },
        Workload {
            name: "es3",
            inputs: jquery,
            contenders: vec![
                contender!("parse_tree", |text| es3::parse_tree(text), |it| accepted(it.is_ok())),
                contender!("oxc", |text| oxc_accepts(text), |it| accepted(it)),
            ],
            comparisons: rows(&[(tree, "oxc")]),
        },
        Workload {
            name: "lua",
            inputs: || vec![inputs::lua()],
            contenders: vec![
                contender!("parse_tree", |text| lua::parse_tree(text), |it| accepted(it.is_ok())),
                contender!("parse", |text| lua::parse(text), |it| accepted(it.is_ok())),
                contender!("full_moon", |text| full_moon::parse(text), |it| accepted(it.is_ok())),
                contender!("by-hand", |text| lua_by_hand::parse_tree(text), |it| accepted(it.is_ok())),
                contender!("tree-sitter", |text| sit(tree_sitter_lua::LANGUAGE.into(), text), |it| accepted(
                    !it.root_node().has_error()
                )),
            ],
            comparisons: rows(&[(tree, "tree-sitter"), (tree, "by-hand"), (typed, "full_moon")]),
        },
    ];
    workloads.extend(errors::workloads());
    workloads.extend(pest_files::workloads());
    workloads
}

/// Each counts the values that it finds.
fn json() -> Vec<Contender> {
    fn is_value(node: nez::Node<'_>) -> bool {
        node.tag() != "Member" && node.label() != Some("key")
    }
    vec![
        contender!("parse_tree", |text| json::parse_tree(text), |it| count(it, is_value)),
        contender!("parse", |text| json::parse(text), |it| Some(values!(json, &it.unwrap()))),
        in_arena!("arena", json_arena, |it| values!(json_arena, &it)),
        in_arena!("arena-decoded", json_decoded, |it| values!(json_decoded, &it)),
        contender!("owned-decoded", |text| json_owned::parse(text), |it| Some(values!(json_owned, &it.unwrap()))),
        contender!("validate", |text| json::validate(text), |it| accepted(it.is_ok())),
        contender!("machine", |text| JSON_MACHINE.parse_tree(text), |it| count(it, is_value)),
        contender!("pest", |text| JsonParser::parse(Rule::json, text), |it| {
            Some(it.unwrap().flatten().filter(|pair| pair.as_rule() == Rule::value).count())
        }),
        contender!("rust-peg", |text| peers::peg::parse(text), |it| Some(it.unwrap().count())),
        contender!("winnow", |text| peers::winnow::parse(text), |it| Some(it.unwrap().count())),
        contender!("serde_json", |text| serde_json::from_str::<serde_json::Value>(text), |it| accepted(it.is_ok())),
        contender!("sonic-rs", |text| sonic_rs::from_str::<sonic_rs::Value>(text), |it| accepted(it.is_ok())),
        contender!("simd-json", |text| simd_tape_len(text), |it| accepted(it > 0)),
    ]
}

/// simd-json decodes strings in place, so it needs a copy of the input. The copy's buffer and
/// its own working buffers are reused.
fn simd_tape_len(text: &str) -> usize {
    thread_local! {
        static BUFFERS: RefCell<(Vec<u8>, simd_json::Buffers)> = RefCell::default();
    }
    BUFFERS.with_borrow_mut(|(copy, buffers)| {
        text.as_bytes().clone_into(copy);
        black_box(simd_json::to_tape_with_buffers(copy, buffers).expect("valid JSON")).0.len()
    })
}

/// Reads into one record, as the crate's tutorial advises for speed.
fn csv_fields(text: &str) -> usize {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let (mut record, mut fields) = (csv::ByteRecord::new(), 0);
    while reader.read_byte_record(&mut record).expect("valid CSV") {
        fields += record.len();
    }
    fields
}

/// Parses with tree-sitter, whose parser is reused.
fn sit(language: tree_sitter::Language, text: &str) -> tree_sitter::Tree {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = RefCell::default();
    }
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|known| *known != language) {
            parser.set_language(&language).expect("a language of this version");
        }
        parser.parse(text, None).expect("no time limit is set")
    })
}

/// Keeps its arena, as [`oxc_accepts`] does.
fn statements_in_reused_arena(text: &str) -> usize {
    thread_local! {
        static ARENA: RefCell<nez::Arena> = RefCell::default();
    }
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        black_box(javascript_arena::parse_in(arena, text).expect("a valid script")).body.len()
    })
}

/// Parses with oxc, whose arena is reused.
fn oxc_accepts(text: &str) -> bool {
    thread_local! {
        static ARENA: RefCell<oxc_allocator::Allocator> = RefCell::default();
    }
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        black_box(oxc_parser::Parser::new(arena, text, oxc_span::SourceType::cjs()).parse()).diagnostics.is_empty()
    })
}
