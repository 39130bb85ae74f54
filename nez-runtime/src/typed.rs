//! Builds the typed tree of a finished parse, at any depth.
//!
//! Building recurses, at most `STRIDE` levels of recursive structs at a time: in a deeper
//! tree, every `STRIDE`th level is built first, from the bottom up, and kept as a *part* until
//! its parent asks for it.

use alloc::vec::Vec;

use crate::builder::Builder;
use crate::depth::{self, STRIDE, Survey};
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
    let (mut converted, mut bytes) = (Converted::default(), 0);
    let mut levels = tree.arena.len() + 1;
    if G::Types::HAS_VALUES {
        levels = values::convert::<G>(&mut tree, &mut converted, place, report, &mut bytes)?;
    }
    let (root, arena, mut cuts) = (&tree.root, tree.arena.as_slice(), Vec::new());
    if levels > STRIDE.min(max_depth) {
        let survey = if <G::Types as Types>::Store::is_roomy(place, size_of_val(arena)) {
            Survey::of::<G::Types, false>(root, arena, max_depth)
        } else {
            Survey::of::<G::Types, true>(root, arena, max_depth)
        };
        if survey.levels > max_depth
            && let Some(offset) = depth::excess(root, arena, max_depth, G::Types::is_part)
        {
            return Err(alloc::vec![Error::limit(ErrorKind::TooDeep, tree.input, offset)]);
        }
        (bytes, cuts) = (survey.bytes, survey.cuts);
    }
    if G::WRAPS {
        bytes += G::wrapper_bytes(root.children(arena));
    }
    <G::Types as Types>::Store::reserve(place, bytes);
    let mut builder = Builder::new(tree.input, arena, converted, place);
    for node in cuts.into_iter().rev() {
        builder.build_ahead(node);
    }
    Ok(G::build(&mut builder, root))
}
