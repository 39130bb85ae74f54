//! Why a parse failed.

#[cfg(feature = "miette")]
mod diagnostic;
mod note;
mod snippet;

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

pub use self::note::Note;
pub(crate) use self::note::Remark;
use self::snippet::Snippet;
use crate::quoted::{Escaped, Revealed};
use crate::{LineIndex, Location, Span};

/// A failed parse. It displays as `2:7: expected ',' or ']', found '2'`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) location: Location,
    pub(crate) expected: Vec<Expected>,
    pub(crate) found: Option<Found>,
    pub(crate) notes: Vec<Note>,
    /// The message of a conversion that has failed.
    pub(crate) value: Option<String>,
}

/// What stands at the place of an error.
#[derive(Clone, Debug, PartialEq, Eq)]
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
        let (span, location) = (Span::new(offset as u32, offset as u32), Location::of(input, offset));
        Self::new(Details { kind, span, location, expected: Vec::new(), found: None, notes: Vec::new(), value: None })
    }

    pub(crate) fn invalid_value(lines: &LineIndex<'_>, node: Span, message: String) -> Self {
        let (kind, location, value) = (ErrorKind::InvalidValue, lines.location(node.start as usize), Some(message));
        Self::new(Details { kind, span: node, location, expected: Vec::new(), found: None, notes: Vec::new(), value })
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte offset in the input.
    pub fn offset(&self) -> usize {
        self.0.span.start as usize
    }

    /// The text that is at fault: what was found, or the node whose value did not convert. It starts at
    /// [`offset`](Self::offset), and is empty at the end of the input and for a limit.
    pub fn span(&self) -> Span {
        self.0.span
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
        self.0.notes.iter().find(|note| matches!(note.remark, Remark::Skipped(_))).map(Note::span)
    }

    /// The text that a recovering parse inserted to get past this error. Several tokens have spaces between them.
    pub fn inserted(&self) -> Option<&str> {
        self.0.notes.iter().find_map(|note| match &note.remark {
            Remark::Inserted(text) => Some(text.as_str()),
            _ => None,
        })
    }

    /// Other places that bear on the error: the opener of what is not closed, and what recovery has done.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// The message without its `line:column: ` prefix.
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(&self.0)
    }

    /// The error's line of `input`, and a caret under the place. A long line is cut short.
    pub fn snippet<'a>(&self, input: &'a str) -> impl fmt::Display + use<'a> {
        Snippet { input, offset: self.offset() }
    }

    /// The error and its notes as a compiler prints them, with their lines of `input`. `name` is the input's file.
    pub fn report<'a, N: fmt::Display>(&'a self, name: N, input: &'a str) -> impl fmt::Display + use<'a, N> {
        Report { error: self, name, input }
    }
}

struct Report<'a, N> {
    error: &'a Error,
    name: N,
    input: &'a str,
}

impl<N: fmt::Display> fmt::Display for Report<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.to_string();
        let line =
            |span: Span| Snippet { input: self.input, offset: span.start as usize }.to_string().replace('\n', "\n  ");
        let (name, Details { span, location, notes, .. }) = (Escaped(&name), &*self.error.0);
        write!(f, "{name}:{location}: error: {}\n  {}", self.error.message(), line(*span))?;
        for note in notes {
            write!(f, "\n{name}:{}: note: {note}", note.location)?;
            if note.location.line != location.line && !matches!(note.remark, Remark::Skipped(_)) {
                write!(f, "\n  {}", line(note.span))?;
            }
        }
        Ok(())
    }
}

struct Message<'a>(&'a Details);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0.kind {
            ErrorKind::Syntax => return self.syntax(f),
            ErrorKind::InvalidValue => return self.0.value.iter().try_for_each(|message| Escaped(message).fmt(f)),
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
            Some(Found::Text(text)) => write!(f, "{}", Revealed(text)),
            Some(Found::Keyword(text)) => write!(f, "keyword {}", Revealed(text)),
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
            Self::Literal(text) => Revealed(text).fmt(f),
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
