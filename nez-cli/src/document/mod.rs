//! A grammar for its readers: railroad diagrams, and the page of `nez doc`.

mod catalogue;
pub(crate) mod diagram;
mod page;

pub(crate) use catalogue::Catalogue;
pub(crate) use page::Page;

/// The light and the dark colours, and the look of code and of diagrams.
pub(crate) const THEME: &str = include_str!("theme.css");
