//! The public grammars, with the expected values that `tests/conformance` has for them.

use std::fmt::Debug;

use nez::__private::one_engine;
use nez::{EntryPoint, Rule, Tree};

include!(concat!(env!("OUT_DIR"), "/public.rs"));

/// An input, and the result of a prefix parse.
struct Case {
    rule: &'static dyn Parser,
    input: &'static str,
    consumed: usize,
    tree: &'static str,
}

struct File {
    rule: &'static dyn Parser,
    path: &'static str,
    text: &'static str,
    digest: &'static str,
}

/// An entry point, whatever its types.
trait Parser: Debug {
    /// A prefix parse by generated code. If that runs out of stack, the machine's, which is counted.
    fn tree<'i>(&self, input: &'i str, by_machine: &mut usize) -> Option<Tree<'i>>;
    /// Whether the machine gives the same typed tree.
    fn engines_agree(&self, input: &str) -> bool;
}

impl<E: EntryPoint> Parser for Rule<E>
where
    for<'i> E::Ast<'i>: PartialEq,
{
    fn tree<'i>(&self, input: &'i str, by_machine: &mut usize) -> Option<Tree<'i>> {
        one_engine::parse_without_machine(self.prefix(), input).unwrap_or_else(|| {
            *by_machine += 1;
            self.prefix().parse_tree(input).ok()
        })
    }

    fn engines_agree(&self, input: &str) -> bool {
        self.prefix().parse(input).is_ok_and(|typed| one_engine::parse_on_machine(self.prefix(), input) == Ok(typed))
    }
}

pub(crate) fn cases() {
    assert_eq!(CASES.len(), 411);
    let mut by_machine = 0;
    for Case { rule, input, consumed, tree } in CASES {
        let found = rule.tree(input, &mut by_machine).map(|found| (found.consumed(), found.to_string()));
        assert_eq!(found, Some((*consumed, tree.to_string())), "{rule:?} on {input:?}");
        assert!(rule.engines_agree(input), "{rule:?} on {input:?}");
    }
    check_share(by_machine, CASES.len());
}

pub(crate) fn files() {
    assert_eq!(FILES.len(), 42);
    let mut by_machine = 0;
    for File { rule, path, text, digest } in FILES {
        let found = rule.tree(text, &mut by_machine).map(|tree| (tree.consumed(), digest_of(&tree)));
        assert_eq!(found, Some((text.len(), digest.to_string())), "{path}");
    }
    check_share(by_machine, FILES.len());
}

/// Generated code must have done the work. Only a debug build for WebAssembly runs out of stack on these inputs.
fn check_share(by_machine: usize, all: usize) {
    let most = if cfg!(all(target_family = "wasm", debug_assertions)) { all * 3 / 4 } else { 0 };
    assert!(by_machine <= most, "the machine took over {by_machine} of {all} inputs");
}

/// As `nez_compiler::digest`, which would take as long to build as all of this.
fn digest_of(tree: &Tree<'_>) -> String {
    let mut flat = String::new();
    for node in tree.walk() {
        flat.extend(node.label().into_iter().flat_map(|label| ["$", label]));
        flat.extend(["#", node.tag(), if node.children().len() == 0 { node.text() } else { "" }]);
    }
    format!("{:x}", md5::compute(flat))
}
