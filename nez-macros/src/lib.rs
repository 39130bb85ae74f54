//! The macros of nez.
