//! How a grammar becomes Rust types. Most of each test is checked by the compiler.

/// Requires a struct to have exactly these fields and `span`, with these types.
macro_rules! fields {
    ($name:ident { $($field:ident: $ty:ty),* $(,)? }) => {{
        fn check(node: $name<'static>) {
            let $name { $($field,)* span } = node;
            $(let _: $ty = $field;)*
            let _: nez::Span = span;
        }
        let _ = check;
    }};
}

/// Requires an enum to have exactly these variants, with these types.
macro_rules! variants {
    ($name:ident { $($variant:ident($ty:ty)),* $(,)? }) => {{
        fn check(node: $name<'static>) {
            match node {
                $($name::$variant(inner) => { let _: $ty = inner; })*
            }
        }
        let _ = check;
    }};
}

mod enums;
mod example;
mod fields;
mod names;
mod order;
mod plain;
mod structs;
mod tables;
