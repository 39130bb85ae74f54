//! `grammars/javascript.nez` on the npm package `test262-parser-tests`, and beside oxc on real packages.

mod corners;
mod packages;
mod test262;

use std::path::Path;

use nez::__private::one_engine;
use nez::{EntryPoint, Error, Rule, Tree};

nez::include_grammar!(mod javascript = "../../grammars/javascript.nez", deny(warnings));

fn is_module(path: &Path) -> bool {
    path.to_string_lossy().contains(".module.")
}

/// The tree of a script or a module. Both engines must agree, as far as generated code has the stack and the fuel.
fn parse<'i>(path: &Path, text: &'i str) -> Result<Tree<'i>, Error> {
    fn on_both<'i, E: EntryPoint<Ast<'i>: PartialEq>>(rule: Rule<E>, text: &'i str) -> Result<Tree<'i>, Error> {
        let (tree, typed) = (rule.parse_tree(text), one_engine::parse_on_machine(rule, text));
        let alone = one_engine::parse_without_machine(rule, text);
        assert!(alone.is_none_or(|alone| alone.as_ref() == tree.as_ref().ok()), "{text:.200}");
        assert!(typed.is_ok() == tree.is_ok() && typed == rule.parse(text), "{text:.200}");
        tree
    }
    if is_module(path) { on_both(javascript::rules::Module, text) } else { on_both(javascript::rules::Script, text) }
}
