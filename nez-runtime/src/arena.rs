//! Typed trees in an arena: the feature `arena`.

use core::fmt::Display;

/// Where the trees of a parser with the option `arena` live. Dropping or resetting it frees them all at once.
pub use bumpalo::Bump as Arena;

use crate::builder::{Builder, Select};
use crate::engine::hint;
use crate::engine::record::Record;
use crate::generated::{Generated, Store, Types};
use crate::values::Outcome;
use crate::{Error, Recovered, Rule, UnescapeError, typed, unescape};

/// As [`EntryPoint`](crate::EntryPoint), for a parser with the option `arena`. Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "this parser does not build its trees in an arena",
    note = "call `parse(text)` or `parse_recovering(text)`, or add the option `arena`"
)]
pub trait ArenaEntryPoint:
    for<'i> Generated<Root<'i> = <Self as ArenaEntryPoint>::Ast<'i>> + Generated<Types: Types<Store = Arena>>
{
    /// The type of the entry point's typed tree.
    type Ast<'i>;
}

impl Store for Arena {
    type Place<'i> = &'i Self;

    /// One chunk of the right size takes half the memory of chunks that double, and the allocator can keep it for the
    /// next parse. A list whose first item fails gives its space back.
    fn reserve(arena: &Self, bytes: usize) {
        if arena.chunk_capacity() < bytes {
            let _ = arena.alloc_slice_try_fill_with(bytes, |_| Err::<u8, ()>(()));
        }
    }

    /// An arena that is used again has most likely grown enough.
    fn is_roomy(arena: &Self, record_bytes: usize) -> bool {
        arena.chunk_capacity() >= 2 * record_bytes
    }
}

impl<E: Generated> Rule<E> {
    /// Parses `input` into its typed tree, in `arena`.
    ///
    /// # Errors
    /// If the input does not match, has a value that does not convert, or passes a limit.
    pub fn parse_in<'i>(self, arena: &'i Arena, input: &'i str) -> Result<E::Ast<'i>, Error>
    where
        E: ArenaEntryPoint,
    {
        self.run::<true, _>(input, |parsed| typed::build::<E>(parsed, self.max_depth, arena))
    }

    /// As [`parse_in`](Self::parse_in), but goes on after errors, as [`parse_recovering`](Self::parse_recovering) does.
    pub fn parse_recovering_in<'i>(self, arena: &'i Arena, input: &'i str) -> Recovered<E::Ast<'i>>
    where
        E: ArenaEntryPoint,
    {
        typed::build_recovered::<E>(self.recover(input), self.max_depth, arena)
    }
}

/// As [`unescape`](crate::unescape()), for the option `arena`. A text that has an escape is decoded into `arena`.
///
/// # Errors
/// At the first escape that is unknown or malformed, or that is no character.
#[inline(always)]
pub fn unescape_in<'i>(text: &'i str, arena: &'i Arena) -> Result<&'i str, UnescapeError> {
    #[inline(never)]
    fn decoded<'i>(text: &str, arena: &'i Arena) -> Result<&'i str, UnescapeError> {
        Ok(arena.alloc_str(&unescape::decode(text)?))
    }
    if unescape::has_escape(text) { decoded(text, arena) } else { Ok(text) }
}

impl<'i, T: Types<Store = Arena>> Builder<'_, 'i, T> {
    /// As [`Self::boxed`].
    #[inline(always)]
    pub fn placed<V>(&mut self, build: impl FnOnce(&mut Self) -> V) -> &'i V {
        let value = self.place.alloc_with(|| build(self));
        prefetch_below::<V, 1>(value);
        value
    }

    /// As [`Self::many`].
    #[inline(always)]
    pub fn slice<V>(
        &mut self,
        children: &[Record],
        select: Select,
        build: impl Fn(&mut Self, &Record) -> V,
    ) -> &'i [V] {
        let (arena, mut rest) = (self.place, children.iter());
        let values = match select.count(children) {
            0 => return &[],
            count if matches!(select, Select::All) => {
                arena.alloc_slice_fill_with(count, |at| build(self, &children[at]))
            }
            count => arena.alloc_slice_fill_with(count, |_| build(self, select.next(&mut rest))),
        };
        prefetch_below::<V, 2>(values.as_ptr());
        values
    }
}

/// Asks for some cache lines of the arena that will soon be filled. It grows downwards, and a list upwards, so the
/// processor does not see where the writes go.
#[inline(always)]
fn prefetch_below<V, const LINES: usize>(value: *const V) {
    const DISTANCE: usize = 2048;
    (0..LINES).for_each(|line| hint::prefetch(value.cast::<u8>().wrapping_sub(DISTANCE + 64 * line)));
}

impl<V, Given> Outcome<V, Given> {
    /// Calls a conversion that takes the arena.
    #[inline(always)]
    pub fn in_arena<'i, E: Display>(
        text: &'i str,
        arena: &'i Arena,
        convert: impl FnOnce(&'i str, &'i Arena) -> Result<Given, E>,
    ) -> Self {
        Self::of(text, |text| convert(text, arena))
    }
}

/// What a value in an arena must be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not `Copy`, so it cannot be a value under `arena`",
    label = "an arena drops nothing",
    note = "use a reference into the arena, such as `&'i str` with `nez::unescape_in`"
)]
pub trait ArenaValue {
    /// Naming this requires the trait.
    const CHECK: () = ();
}

#[diagnostic::do_not_recommend]
impl<V: Copy> ArenaValue for V {}
