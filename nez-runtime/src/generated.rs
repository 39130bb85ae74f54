//! What the runtime needs from generated code.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::builder::Builder;
use crate::engine::parser::{Open, Parser};
use crate::engine::record::{Kind, Record};
use crate::machine::program::Program;
use crate::once::Once;
use crate::tree::names::Names;
use crate::values::Conversion;

/// A program for the machine, which is decoded when it is first needed.
#[derive(Debug)]
pub struct Embedded {
    bytes: &'static [u8],
    program: Once<Program>,
}

impl Embedded {
    /// From what [`Program::encode`] gave.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self { bytes, program: Once::new() }
    }

    pub(crate) fn get(&self) -> Cow<'_, Program> {
        self.program.get(|| Program::decode(self.bytes))
    }
}

/// What the macro generates for each entry point.
pub trait Generated {
    /// The grammar's types.
    type Types: Types;
    /// The type of the typed tree.
    type Root<'i>;

    /// The rule's name.
    const NAME: &'static str;
    /// The rule's place among the program's entries.
    const ENTRY: u32;
    /// The words of the grammar's trees.
    const NAMES: Names;
    /// Whether the typed root is a struct around whatever the rule leaves.
    const WRAPS: bool;
    /// The conversion of the root, if its type has one. A struct around the nodes has no kind that would tell.
    const CONVERSION: Option<Conversion>;

    /// The grammar's program for the machine.
    fn program() -> &'static Embedded;
    /// Runs the generated code of a rule that the machine hands back.
    fn run_rule<const BUILD: bool>(parser: &mut Parser<'_, BUILD>, rule: u32, pos: usize) -> Option<usize>;
    /// Runs the rule's generated code.
    fn run<const BUILD: bool>(parser: &mut Parser<'_, BUILD>, pos: usize, open: &mut Open) -> Option<usize>;
    /// Builds the typed root.
    fn build<'i>(builder: &mut Builder<'_, 'i, Self::Types>, node: &Record, room: usize) -> Self::Root<'i>;
}

/// What the macro generates once for a grammar's types.
pub trait Types: Sized {
    /// Where boxes and lists go.
    type Store: Store;
    /// A value of any struct that can contain itself.
    type Part<'i>;
    /// The results of each conversion.
    type Values<'i>: Default;

    /// The texts that replace a node's own.
    const TEXTS: &'static [&'static str];
    /// Whether any struct has a conversion.
    const HAS_VALUES: bool = false;
    /// A path from the root has at most so many nodes that are no [parts](Self::is_part).
    const OTHER_LEVELS: usize;
    /// The [bytes](crate::footprint::Footprint::bytes) of a node of each kind in an arena. There are none, or a power of two.
    const FOOTPRINTS: &'static [isize] = &[];

    /// Whether the node's struct can contain itself.
    fn is_part(node: &Record) -> bool;
    /// Builds a node for which [`Self::is_part`] holds.
    fn build_part<'i>(builder: &mut Builder<'_, 'i, Self>, node: &Record, room: usize) -> Self::Part<'i>;

    /// The conversion of this kind's struct.
    fn conversion(_: Kind) -> Option<Conversion> {
        None
    }

    /// Adds a result to `values`, and gives its place there. The error is the conversion's message.
    fn convert<'i>(_: &mut Self::Values<'i>, _: Conversion, _: &'i str, _: Place<'i, Self>) -> Result<u32, String> {
        unreachable!("there is no conversion")
    }
}

/// Where boxes and lists go: the [`Heap`], or an arena.
pub trait Store {
    /// What a parse is given to put them there.
    type Place<'i>: Copy;

    /// Makes room for a tree of this size.
    fn reserve(_: Self::Place<'_>, _bytes: usize) {}

    /// Whether a tree whose records take so many bytes need not be measured for [`Self::reserve`].
    #[inline(always)]
    fn is_roomy(_: Self::Place<'_>, _record_bytes: usize) -> bool {
        true
    }
}

/// What a parse is given to store a tree of these types: the [`Heap`], or a reference to an arena.
pub type Place<'i, T> = <<T as Types>::Store as Store>::Place<'i>;

/// The global allocator.
#[derive(Clone, Copy, Debug)]
pub struct Heap;

impl Store for Heap {
    type Place<'i> = Self;
}
