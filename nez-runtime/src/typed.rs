//! Builds the typed tree of a finished parse.

use alloc::vec::Vec;

use crate::builder::Builder;
use crate::depth::FIRST_STRIDE;
use crate::generated::{Generated, Place, Store, Types};
use crate::machine::Parsed;
use crate::parts::Depth;
use crate::values::{self, Converted};
use crate::{Error, ErrorKind, Recovered, footprint};

/// Which of the values that do not convert get an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Report {
    First,
    All,
}

/// Builds the typed tree of a finished parse.
pub(crate) fn build<'i, G: Generated>(
    parsed: Parsed<'i>,
    max_depth: usize,
    place: Place<'i, G::Types>,
) -> Result<G::Root<'i>, Error> {
    try_build::<G>(parsed, max_depth, place, Report::First).map_err(|mut errors| errors.swap_remove(0))
}

/// The same for a recovering parse.
pub(crate) fn build_recovered<'i, G: Generated>(
    recovered: Recovered<Parsed<'i>>,
    max_depth: usize,
    place: Place<'i, G::Types>,
) -> Recovered<G::Root<'i>> {
    recovered.and_then(|parsed| try_build::<G>(parsed, max_depth, place, Report::All))
}

fn try_build<'i, G: Generated>(
    parsed: Parsed<'i>,
    max_depth: usize,
    place: Place<'i, G::Types>,
    report: Report,
) -> Result<G::Root<'i>, Vec<Error>> {
    let mut tree = parsed.into_root(G::WRAPS, G::NAMES);
    let (mut converted, mut bytes) = (Converted::default(), 0);
    let term = |node| footprint::term(node, G::Types::FOOTPRINTS);
    if G::Types::HAS_VALUES {
        bytes = values::convert::<G>(&mut tree, &mut converted, place, report)?;
    } else if !<G::Types as Types>::Store::is_roomy(place, size_of_val(tree.arena.as_slice())) {
        // The records that the memo has kept in vain count too, which is far quicker than a walk from the root.
        bytes = tree.arena.iter().map(term).sum();
    }
    <G::Types as Types>::Store::reserve(place, footprint::total(bytes + term(&tree.root)));

    let mut builder = Builder::new(&tree, converted, place, max_depth);
    builder.check_depth(0);
    let root = G::build(&mut builder, &tree.root, FIRST_STRIDE);
    match builder.depth {
        Depth::Excess(offset) => Err(alloc::vec![Error::limit(ErrorKind::TooDeep, tree.input, offset)]),
        Depth::Open(..) | Depth::Fits => Ok(root),
    }
}
