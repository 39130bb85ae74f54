//! JSON parsers written with rust-peg and winnow. Both check all of RFC 8259 and, like ours,
//! borrow strings and numbers without decoding them.

pub(crate) mod peg;
pub(crate) mod winnow;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'i> {
    Object(Vec<(&'i str, Value<'i>)>),
    Array(Vec<Value<'i>>),
    String(&'i str),
    Number(&'i str),
    Bool(bool),
    Null,
}

impl Value<'_> {
    /// How many values there are, this one included.
    pub(crate) fn count(&self) -> usize {
        1 + match self {
            Self::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            Self::Array(values) => values.iter().map(Self::count).sum(),
            _ => 0,
        }
    }
}
