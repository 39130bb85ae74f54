//! Runs the conversions of the option `values`.
//!
//! They all run before anything is built, in one walk in the input's order. Each result waits in a
//! list, and its node becomes a leaf that has its place there. So building cannot fail, and after
//! a failure or a panic there are only those lists to drop.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;
use core::mem;

use crate::engine::record::Record;
use crate::generated::{Generated, Place, Types};
use crate::typed::Report;
use crate::{Error, LineIndex, Tree, footprint};

/// One item of the option `values`, by its place there.
#[derive(Clone, Copy, Debug)]
pub struct Conversion(pub u16);

/// The results of one conversion, until the tree takes them.
#[derive(Debug)]
pub struct Results<V> {
    /// Values with nothing to drop, such as numbers, are copied faster than they are taken.
    copied: Vec<V>,
    taken: Vec<Option<V>>,
}

impl<V> Default for Results<V> {
    fn default() -> Self {
        Self { copied: Vec::new(), taken: Vec::new() }
    }
}

impl<V> Results<V> {
    /// Keeps a value, and gives its place.
    ///
    /// # Errors
    /// If the conversion has failed.
    #[inline(always)]
    pub fn add(&mut self, result: Result<V, String>) -> Result<u32, String> {
        if mem::needs_drop::<V>() {
            self.taken.push(Some(result?));
            Ok(self.taken.len() as u32 - 1)
        } else {
            self.copied.push(result?);
            Ok(self.copied.len() as u32 - 1)
        }
    }

    /// The value of `node`. It stays for a second call if it `is_shared`.
    #[inline(always)]
    pub(crate) fn take(&mut self, node: &Record, is_shared: bool) -> V
    where
        V: Clone,
    {
        if !mem::needs_drop::<V>() {
            return self.copied[node.value_place()].clone();
        }
        let slot = &mut self.taken[node.value_place()];
        if is_shared { slot.clone() } else { slot.take() }.expect("nez: a value was taken twice")
    }
}

/// The results of all conversions of a tree.
#[derive(Default)]
pub(crate) struct Converted<V> {
    pub(crate) values: V,
    /// Memoisation has put one node with a value in two places, so values must be cloned.
    pub(crate) is_shared: bool,
}

/// Converts the nodes of `tree`, and gives the sum of the footprints that are then below its root.
pub(crate) fn convert<'i, G: Generated>(
    tree: &mut Tree<'i>,
    converted: &mut Converted<<G::Types as Types>::Values<'i>>,
    place: Place<'i, G::Types>,
    report: Report,
) -> Result<isize, Vec<Error>> {
    let (input, arena) = (tree.input, tree.arena.as_mut_slice());
    if let Some(conversion) = G::CONVERSION.or(G::Types::conversion(tree.root.kind())) {
        let text = tree.root.text(input, arena, G::Types::TEXTS);
        let result = G::Types::convert(&mut converted.values, conversion, text, place);
        let place = result.map_err(|message| errors(input, alloc::vec![(tree.root, message)]))?;
        tree.root.set_value(place);
        // Like any other leaf, it must point into the arena.
        tree.arena.push(Record::default());
        return Ok(0);
    }
    let (mut nodes, mut above) = (tree.root.child_places(arena), Vec::new());
    let (mut bytes, mut failures) = (0, Vec::new());
    loop {
        let Some(index) = nodes.next() else {
            let Some(rest) = above.pop() else { break };
            nodes = rest;
            continue;
        };
        let node = arena[index];
        bytes += footprint::term(&node, G::Types::FOOTPRINTS);
        match G::Types::conversion(node.kind()) {
            None if node.is_plain_leaf() => {}
            None => {
                node.prefetch(arena);
                let rest = mem::replace(&mut nodes, node.child_places(arena));
                if !rest.is_empty() {
                    above.push(rest);
                }
            }
            Some(_) if node.has_value() => converted.is_shared = true,
            Some(conversion) => {
                let text = node.text(input, arena, G::Types::TEXTS);
                match G::Types::convert(&mut converted.values, conversion, text, place) {
                    Ok(place) => arena[index].set_value(place),
                    Err(message) => {
                        arena[index].set_value(0);
                        failures.push((arena[index], message));
                        if report == Report::First {
                            break;
                        }
                    }
                }
            }
        }
    }
    if failures.is_empty() { Ok(bytes) } else { Err(errors(input, failures)) }
}

#[cold]
fn errors(input: &str, failures: Vec<(Record, String)>) -> Vec<Error> {
    let lines = LineIndex::new(input);
    failures.into_iter().map(|(node, message)| Error::invalid_value(&lines, node.span(), message)).collect()
}

/// What a conversion has given, on its way into a field of type `V`.
#[derive(Debug)]
pub struct Outcome<V, Given>(Result<Given, String>, PhantomData<V>);

impl<V, Given> Outcome<V, Given> {
    /// Calls a conversion.
    #[inline(always)]
    pub fn of<'i, E: Display>(text: &'i str, convert: impl FnOnce(&'i str) -> Result<Given, E>) -> Self {
        Self(convert(text).map_err(|error| message(&error)), PhantomData)
    }
}

#[cold]
fn message(error: &dyn Display) -> String {
    error.to_string()
}

impl<V> Outcome<V, V> {
    /// The field's value. rustc prefers this method to [`OtherOutcome`]'s, and so infers the
    /// result of a generic function such as `str::parse`.
    ///
    /// # Errors
    /// If the conversion has failed.
    #[inline(always)]
    pub fn value(self) -> Result<V, String> {
        self.0
    }
}

/// An [`Outcome`] whose two types differ.
pub trait OtherOutcome<V, Given> {
    /// The field's value.
    ///
    /// # Errors
    /// If the conversion has failed.
    fn value(self) -> Result<V, String>
    where
        Given: Fills<V>;
}

impl<V, Given> OtherOutcome<V, Given> for Outcome<V, Given> {
    #[inline(always)]
    fn value(self) -> Result<V, String>
    where
        Given: Fills<V>,
    {
        self.0.map(Given::fill)
    }
}

/// A function that gives this type can fill a field of the other type `V`.
#[diagnostic::on_unimplemented(message = "this function gives `{Self}`, but the value's type is `{V}`", label = "")]
pub trait Fills<V> {
    /// The field's value.
    fn fill(self) -> V;
}

#[diagnostic::do_not_recommend]
impl<'i, V: From<Cow<'i, str>>> Fills<V> for Cow<'i, str> {
    #[inline(always)]
    fn fill(self) -> V {
        self.into()
    }
}
