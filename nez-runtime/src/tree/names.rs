//! The words that a grammar's trees use. Records refer to them by index.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The tag of each kind, the name of each slot, and the texts that replace a node's own.
#[derive(Clone, Debug)]
pub struct Names(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Static(&'static [&'static [&'static str]; 3]),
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
    pub fn shared(lists: [Vec<String>; 3]) -> Self {
        Self(Storage::Shared(Arc::new(lists)))
    }

    pub(crate) fn get(&self, list: List, index: usize) -> &str {
        match &self.0 {
            Storage::Static(lists) => lists[list as usize][index],
            Storage::Shared(lists) => &lists[list as usize][index],
        }
    }
}
