//! Builds the typed tree of a finished parse, at any depth.
//!
//! Building recurses, at most `STRIDE` levels of recursive structs at a time: in a deeper
//! tree, every `STRIDE`th level is built first, from the bottom up, and kept as a *part* until
//! its parent asks for it.

use alloc::vec::Vec;

use crate::builder::Builder;
use crate::depth::{self, STRIDE};
use crate::generated::{Generated, Place, Store, Types};
use crate::machine::Parsed;
use crate::values::{self, Converted};
use crate::{Error, ErrorKind, Recovered};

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
    let (mut converted, levels, mut bytes) = (Converted::default(), STRIDE.min(max_depth), 0);
    let is_shallow = if G::Types::HAS_VALUES {
        values::convert::<G>(&mut tree, &mut converted, place, report, &mut bytes)? <= levels
    } else {
        tree.arena.len() < levels || depth::fits::<G::Types>(&tree.root, &tree.arena, levels, &mut bytes)
    };
    let (root, arena) = (&tree.root, tree.arena.as_slice());
    if G::WRAPS {
        bytes += G::wrapper_bytes(root.children(arena));
    }
    <G::Types as Types>::Store::reserve(place, bytes);
    let mut builder = Builder::new(tree.input, arena, converted, place);
    if !is_shallow {
        let too_deep = |offset| alloc::vec![Error::limit(ErrorKind::TooDeep, tree.input, offset)];
        for node in depth::cuts(root, arena, max_depth, G::Types::is_part).map_err(too_deep)? {
            builder.build_ahead(node);
        }
    }
    Ok(G::build(&mut builder, root))
}
