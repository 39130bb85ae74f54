//! Why a parse failed.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::quoted::{Escaped, Quoted};
use crate::snippet::Snippet;
use crate::{LineIndex, Location, Span};

/// A failed parse. It displays as `2:7: expected ',' or ']', found '2'`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: usize,
    pub(crate) location: Location,
    pub(crate) expected: Vec<Expected>,
    pub(crate) found: Option<Found>,
    pub(crate) skipped: Option<Span>,
    /// A node whose text did not convert, and the conversion's message.
    pub(crate) value: Option<(Span, String)>,
}

/// What stands at the place of an error.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Found {
    Text(String),
    Keyword(String),
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not match the grammar.
    Syntax,
    /// The input is 4 GiB or longer, or its tree has 2³² nodes or more.
    TooLarge,
    /// The typed tree would be deeper than [`max_depth`](crate::Rule::max_depth).
    TooDeep,
    /// The input nests so deeply that the machine needs more than
    /// [`max_stack`](crate::Rule::max_stack).
    StackLimit,
    /// The grammar backtracks on this input in a way that memoisation cannot bound.
    BacktrackLimit,
    /// A conversion of the option `values` has failed on a node's text.
    InvalidValue,
}

/// One thing that would have let the parse go on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// This text: a literal, a token rule or a symbol.
    Literal(String),
    /// A character of this class, as the grammar writes it.
    Class(String),
    /// A match of the rule with this name.
    Rule(String),
    /// What an `<expect>` or a symbol test describes.
    Description(String),
    /// Any character.
    AnyCharacter,
    /// The end of the input.
    EndOfInput,
}

/// The result of a recovering parse.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The tree of what did parse, or `None` if recovery did not reach the end, or a value did not convert.
    pub tree: Option<T>,
    /// Every error, in the input's order. It is empty only if the input is valid.
    pub errors: Vec<Error>,
}

impl Error {
    pub(crate) fn new(details: Details) -> Self {
        Self(Box::new(details))
    }

    /// An error for a limit that was reached at `offset`.
    #[cold]
    pub(crate) fn limit(kind: ErrorKind, input: &str, offset: usize) -> Self {
        let location = Location::of(input, offset);
        Self::new(Details { kind, offset, location, expected: Vec::new(), found: None, skipped: None, value: None })
    }

    pub(crate) fn invalid_value(lines: &LineIndex<'_>, node: Span, message: String) -> Self {
        let (kind, offset, value) = (ErrorKind::InvalidValue, node.start as usize, Some((node, message)));
        let location = lines.location(offset);
        Self::new(Details { kind, offset, location, expected: Vec::new(), found: None, skipped: None, value })
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte offset in the input.
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// What would have matched here, in the order that the grammar tries it.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// The text that a recovering parse skipped to get past this error.
    pub fn skipped(&self) -> Option<Span> {
        self.0.skipped
    }

    /// The message without its `line:column: ` prefix.
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(&self.0)
    }

    /// The error's line of `input`, and a caret under the place. A long line is cut short.
    pub fn snippet<'a>(&self, input: &'a str) -> impl fmt::Display + use<'a> {
        Snippet { input, offset: self.0.offset }
    }
}

struct Message<'a>(&'a Details);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0.kind {
            ErrorKind::Syntax => return self.syntax(f),
            ErrorKind::InvalidValue => return self.0.value.iter().try_for_each(|(_, message)| Escaped(message).fmt(f)),
            ErrorKind::TooLarge => "the input is too large: the limit is 4 GiB, and 2^32 nodes",
            ErrorKind::TooDeep => "the tree is nested too deeply; raise `max_depth`, or use `parse_tree`",
            ErrorKind::StackLimit => "the input is nested too deeply for the machine's stack; raise `max_stack`",
            ErrorKind::BacktrackLimit => "the grammar backtracks too much on this input",
        })
    }
}

impl Message<'_> {
    fn syntax(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = &self.0.expected;
        for (index, item) in expected.iter().enumerate() {
            let lead = match index {
                0 => "expected ",
                _ if index + 1 == expected.len() => " or ",
                _ => ", ",
            };
            write!(f, "{lead}{item}")?;
        }
        f.write_str(if expected.is_empty() { "unexpected " } else { ", found " })?;
        match &self.0.found {
            Some(Found::Text(text)) => write!(f, "{}", Quoted(text)),
            Some(Found::Keyword(text)) => write!(f, "keyword {}", Quoted(text)),
            None => write!(f, "{}", Expected::EndOfInput),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.location, self.message())
    }
}

// `main` and `unwrap` print errors with `Debug`, so it leads with the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => Quoted(text).fmt(f),
            Self::Class(text) | Self::Rule(text) | Self::Description(text) => Escaped(text).fmt(f),
            Self::AnyCharacter => f.write_str("any character"),
            Self::EndOfInput => f.write_str("end of input"),
        }
    }
}

impl<T> Recovered<T> {
    /// Converts the tree; a failure to do so adds its errors.
    pub(crate) fn and_then<U>(mut self, convert: impl FnOnce(T) -> Result<U, Vec<Error>>) -> Recovered<U> {
        let tree = self.tree.and_then(|tree| convert(tree).map_err(|errors| self.errors.extend(errors)).ok());
        self.errors.sort_by_key(Error::offset);
        Recovered { tree, errors: self.errors }
    }
}

impl<T> From<Result<T, Error>> for Recovered<T> {
    fn from(result: Result<T, Error>) -> Self {
        match result {
            Ok(tree) => Self { tree: Some(tree), errors: Vec::new() },
            Err(error) => Self { tree: None, errors: alloc::vec![error] },
        }
    }
}
