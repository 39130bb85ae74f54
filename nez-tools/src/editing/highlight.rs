//! The colour of each token.

use std::ops::Range;

use nez_compiler::source::FileId;
use nez_compiler::syntax::{Declaration, Modifier, RESERVED};

use super::index::{Index, Symbol};
use super::lexer::{self, Kind};

/// What a piece of a grammar is shown as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// A comment, or a `format` line.
    Comment,
    /// A word of a declaration, or the name of an operator in angle brackets.
    Keyword,
    /// A text in quotes, or an example's input.
    Text,
    /// A class.
    Class,
    /// A count, a character's code or a digest.
    Number,
    /// Punctuation.
    Sign,
    /// A rule's name.
    Rule,
    /// A template's parameter.
    Parameter,
    /// An import's prefix.
    Prefix,
    /// A tag with its `#`.
    Tag,
    /// A label with its `$`.
    Label,
    /// A flag.
    Flag,
}

impl Colour {
    /// Its class in a style sheet.
    pub fn name(self) -> &'static str {
        match self {
            Self::Comment => "comment",
            Self::Keyword => "keyword",
            Self::Text => "text",
            Self::Class => "class",
            Self::Number => "number",
            Self::Sign => "sign",
            Self::Rule => "rule",
            Self::Parameter => "parameter",
            Self::Prefix => "prefix",
            Self::Tag => "tag",
            Self::Label => "label",
            Self::Flag => "flag",
        }
    }
}

/// The coloured ranges of a file, in order. None is empty and none overlap, but one may span lines.
pub fn highlight(index: &Index, file: FileId) -> Vec<(Range<usize>, Colour)> {
    let (text, dialect) = (&index.sources[file].text, index.file(file).dialect);
    let (mut coloured, mut at) = (Vec::new(), 0);
    for (range, colour) in known(index, file).into_iter().chain([(text.len()..text.len(), None)]) {
        if range.start < at {
            continue;
        }
        for token in lexer::tokens(text, at..range.start, dialect) {
            let colour = colour_of(token.kind, &text[token.range.clone()]);
            coloured.extend(colour.map(|colour| (token.range, colour)));
        }
        at = range.end;
        coloured.extend(colour.filter(|_| !range.is_empty()).map(|colour| (range, colour)));
    }
    coloured
}

/// What the reader knows better than the lexer, by start. An outer range comes before those in it.
fn known(index: &Index, file: FileId) -> Vec<(Range<usize>, Option<Colour>)> {
    let (text, tree) = (&index.sources[file].text, index.tree(file));
    let mut known: Vec<_> = tree.comments.iter().map(|it| (it.range(), Some(Colour::Comment))).collect();
    for declaration in &tree.declarations {
        match declaration {
            Declaration::Example(example) => {
                let rules = example.rules.last().map_or(example.span, |last| last.span());
                known.extend(example.digest.iter().map(|digest| (digest.span.range(), Some(Colour::Number))));
                let start = example.digest.as_ref().map_or(rules.end, |digest| digest.span.end);
                let start = text.len() - text[start..].trim_start_matches([' ', '\t']).len();
                let (input, tree) = (example.input.span, example.tree.as_ref().map(|tree| tree.span));
                // A fence on each side of the input belongs to it.
                let fence = text[start.min(input.start)..input.start].trim();
                let end = text[input.end..].find(fence).map_or(input.end, |at| input.end + at + fence.len());
                known.push((start.min(input.start)..end, Some(Colour::Text)));
                let tokens = tree.into_iter().flat_map(|tree| lexer::tree_tokens(text, tree.range()));
                known.extend(tokens.map(|token| (token.range, colour_of(token.kind, ""))));
            }
            Declaration::Format(span) => known.push((span.range(), Some(Colour::Comment))),
            Declaration::Rule(_) | Declaration::Import(_) => {}
        }
    }
    for name in index.occurrences().iter().filter(|it| it.span.file == file) {
        let colour = match name.symbol {
            Symbol::Rule(_) | Symbol::Undefined if !index.text(name.span).starts_with('"') => Colour::Rule,
            Symbol::Parameter(_) => Colour::Parameter,
            Symbol::Prefix(_) => Colour::Prefix,
            Symbol::Flag(_) => Colour::Flag,
            _ => continue,
        };
        known.push((name.span.range(), Some(colour)));
    }
    known.sort_by_key(|(range, _)| range.start);
    known
}

fn colour_of(kind: Kind, text: &str) -> Option<Colour> {
    let is_keyword = || RESERVED.contains(&text) || text == "from" || Modifier::ALL.iter().any(|it| it.word() == text);
    Some(match kind {
        Kind::Comment => Colour::Comment,
        Kind::Text => Colour::Text,
        Kind::Class => Colour::Class,
        Kind::Number => Colour::Number,
        Kind::Word if is_keyword() => Colour::Keyword,
        Kind::Word => return None,
        Kind::Tag | Kind::Action => Colour::Tag,
        Kind::Label => Colour::Label,
        Kind::Operator => Colour::Keyword,
        Kind::Sign => Colour::Sign,
    })
}
