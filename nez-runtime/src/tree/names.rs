//! The words that a grammar's trees use. Records refer to them by index.

#[cfg(target_has_atomic = "ptr")]
use alloc::{string::String, sync::Arc, vec::Vec};

/// The tag of each kind, the name of each slot, and the texts that replace a node's own.
#[derive(Clone, Debug)]
pub struct Names(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Static(&'static [&'static [&'static str]; 3]),
    // Small targets have no `Arc`, and load no grammars at run time.
    #[cfg(target_has_atomic = "ptr")]
    Shared(Arc<[Vec<String>; 3]>),
}

/// Where each list stands in the storage.
#[derive(Clone, Copy)]
pub(crate) enum List {
    Tags,
    Labels,
    Texts,
}

impl Names {
    /// The tags, slot names and texts of generated code.
    pub const fn of_static(lists: &'static [&'static [&'static str]; 3]) -> Self {
        Self(Storage::Static(lists))
    }

    /// The tags, slot names and texts of a grammar loaded at run time.
    #[cfg(target_has_atomic = "ptr")]
    pub fn shared(lists: [Vec<String>; 3]) -> Self {
        Self(Storage::Shared(Arc::new(lists)))
    }

    pub(crate) fn get(&self, list: List, index: usize) -> &str {
        match &self.0 {
            Storage::Static(lists) => lists[list as usize][index],
            #[cfg(target_has_atomic = "ptr")]
            Storage::Shared(lists) => &lists[list as usize][index],
        }
    }
}
