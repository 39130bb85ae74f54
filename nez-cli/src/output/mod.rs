//! Everything that the command writes.

mod console;
pub(crate) mod escape;
pub(crate) mod file;
pub(crate) mod layout;
pub(crate) mod rust;
pub(crate) mod tree;

pub(crate) use console::{Console, message_style, result_style};
pub(crate) use escape::Shown;
