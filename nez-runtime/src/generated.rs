//! What the runtime needs from generated code.

use crate::builder::Builder;
use crate::engine::parser::{Open, Parser};
use crate::engine::record::Record;
use crate::tree::names::Names;

/// What the macro generates for each entry point.
pub trait Generated {
    /// The type of the typed tree.
    type Root<'i>;
    /// A value of any struct that can contain itself.
    type Part<'i>;

    /// The rule's name.
    const NAME: &'static str;
    /// The rule's place among the program's entries.
    const ENTRY: u32;
    /// The encoded program for the machine.
    const PROGRAM: &'static [u8];
    /// The words of the grammar's trees.
    const NAMES: Names;
    /// The texts that replace a node's own.
    const TEXTS: &'static [&'static str];
    /// Whether the typed root is a struct around whatever the rule leaves.
    const WRAPS: bool;

    /// Runs the rule's generated code.
    fn run<const BUILD: bool>(parser: &mut Parser<'_, BUILD>, pos: usize, open: &mut Open) -> Option<usize>;
    /// Builds the typed root.
    fn build<'i>(builder: &mut Builder<'_, 'i, Self::Part<'i>>, node: &Record) -> Self::Root<'i>;
    /// Whether the node's struct can contain itself.
    fn is_part(node: &Record) -> bool;
    /// Builds a node for which [`Self::is_part`] holds.
    fn build_part<'i>(builder: &mut Builder<'_, 'i, Self::Part<'i>>, node: &Record) -> Self::Part<'i>;
}
