//! Reads the little of Rust's syntax that the macros' arguments have.
//!
//! `macro_rules!` passes a fragment such as `$x:path` in a group without delimiters. Whatever looks
//! for a certain token looks inside such groups.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::error::{Error, Result};

/// A place in a list of tokens.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// The next token is the last.
    unread: Vec<TokenTree>,
    /// The token that was read last.
    previous: Span,
    /// Where a missing token is reported.
    end: Span,
}

/// `#[…]`, or a doc comment.
pub(crate) struct Attribute {
    pub(crate) tokens: TokenStream,
    brackets: Group,
}

impl Attribute {
    /// What follows its name, if it has this name.
    pub(crate) fn after(&self, name: &str) -> Option<Cursor> {
        let mut inside = Cursor::inside(&self.brackets);
        (inside.keyword(name).is_some() && !inside.is_at(':')).then_some(inside)
    }
}

impl Cursor {
    pub(crate) fn new(tokens: TokenStream) -> Self {
        let mut unread = Vec::from_iter(tokens);
        unread.reverse();
        Self { unread, previous: Span::call_site(), end: Span::call_site() }
    }

    pub(crate) fn inside(group: &Group) -> Self {
        Self { end: group.span_close(), ..Self::new(group.stream()) }
    }

    pub(crate) fn previous(&self) -> Span {
        self.previous
    }

    pub(crate) fn peek(&mut self) -> Option<&TokenTree> {
        while let Some(TokenTree::Group(group)) = self.unread.last()
            && group.delimiter() == Delimiter::None
        {
            let inside = Self::new(group.stream());
            self.unread.pop();
            self.unread.extend(inside.unread);
        }
        self.unread.last()
    }

    pub(crate) fn is_at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    pub(crate) fn is_at(&mut self, sign: char) -> bool {
        matches!(self.peek(), Some(TokenTree::Punct(next)) if next.as_char() == sign)
    }

    /// An error at the next token.
    pub(crate) fn expected(&mut self, what: &str) -> Error {
        match self.peek() {
            Some(next) => Error::new(next.span(), format!("expected {what}")),
            None => Error::new(self.end, format!("unexpected end of input, expected {what}")),
        }
    }

    /// Reads the next token if `read` makes something of it.
    pub(crate) fn read<T>(&mut self, read: impl FnOnce(&TokenTree) -> Option<T>) -> Option<T> {
        let value = read(self.peek()?)?;
        self.next();
        Some(value)
    }

    pub(crate) fn sign(&mut self, sign: char) -> Option<TokenTree> {
        if self.is_at(sign) { self.next() } else { None }
    }

    pub(crate) fn keyword(&mut self, word: &str) -> Option<TokenTree> {
        self.read(|next| matches!(next, TokenTree::Ident(name) if name == word).then(|| next.clone()))
    }

    /// An identifier or a keyword.
    pub(crate) fn name(&mut self) -> Result<Ident> {
        let name = self.read(|next| if let TokenTree::Ident(name) = next { Some(name.clone()) } else { None });
        name.ok_or_else(|| self.expected("identifier"))
    }

    /// A group with any delimiters.
    pub(crate) fn group(&mut self) -> Option<Group> {
        self.read(|next| if let TokenTree::Group(group) = next { Some(group.clone()) } else { None })
    }

    pub(crate) fn group_in(&mut self, delimiter: Delimiter) -> Option<Group> {
        let is_next = matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter);
        if is_next { self.group() } else { None }
    }

    /// What ends an item of a list: a comma, or the list's end.
    pub(crate) fn separator(&mut self) -> Result<()> {
        if self.is_at_end() || self.sign(',').is_some() { Ok(()) } else { Err(self.expected("`,`")) }
    }

    /// All that is left, as items with commas between them, and perhaps one after the last.
    pub(crate) fn list<T>(mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_at_end() {
            items.push(item(&mut self)?);
            self.separator()?;
        }
        Ok(items)
    }

    pub(crate) fn attributes(&mut self) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while let Some(sign) = self.sign('#') {
            let brackets = self.group_in(Delimiter::Bracket).ok_or_else(|| self.expected("square brackets"))?;
            attributes.push(Attribute { tokens: quote!(#sign #brackets), brackets });
        }
        Ok(attributes)
    }

    /// `pub`, `pub(…)`, or nothing.
    pub(crate) fn visibility(&mut self) -> TokenStream {
        let Some(keyword) = self.keyword("pub") else { return TokenStream::new() };
        let scope = self.group_in(Delimiter::Parenthesis);
        quote!(#keyword #scope)
    }

    /// A path without generic arguments, such as `::serde::Serialize`.
    pub(crate) fn path(&mut self) -> Result<TokenStream> {
        let mut path = self.colons()?.unwrap_or_default();
        loop {
            path.extend([TokenTree::Ident(self.name()?)]);
            match self.colons()? {
                Some(colons) => path.extend(colons),
                None => return Ok(path),
            }
        }
    }

    fn colons(&mut self) -> Result<Option<TokenStream>> {
        let Some(first) = self.sign(':') else { return Ok(None) };
        let second = self.sign(':').ok_or_else(|| Error::new(first.span(), "expected `::`"))?;
        Ok(Some(quote!(#first #second)))
    }
}

/// The tokens that are left. A fragment that nothing has looked into is one token.
impl Iterator for Cursor {
    type Item = TokenTree;

    fn next(&mut self) -> Option<TokenTree> {
        self.unread.pop().inspect(|token| self.previous = token.span())
    }
}

/// The name without its `r#`.
pub(crate) fn unraw(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}
