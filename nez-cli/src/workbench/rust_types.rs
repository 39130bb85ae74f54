//! The Rust types of a grammar, without their docs and derives.

use nez_codegen::rust::{self, Written};
use nez_compiler::grammar::RuleId;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::input::Loaded;
use crate::macro_options::ShapeOptions;

/// The items of the module `ast`.
pub(crate) struct RustTypes {
    /// Each name and its definition on one line, in order.
    definitions: Vec<(String, String)>,
    pub(crate) uses: Vec<Use>,
}

/// What a rule, a tag or a label becomes: an owned [`rust::Item`].
pub(crate) struct Use {
    pub(crate) source: Source,
    /// The rules that it is written in.
    pub(crate) rules: Vec<RuleId>,
    /// The type's name.
    pub(crate) name: String,
    /// The name of the field or the variant.
    pub(crate) member: Option<String>,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Source {
    Rule,
    Tag(String),
    Label(String),
}

impl RustTypes {
    /// A shape that does not fit this grammar gives way to the default one.
    pub(super) fn new(loaded: &Loaded, shape: &ShapeOptions) -> Option<Self> {
        let compiled = shape.compile(loaded, &[]).or_else(|_| ShapeOptions::default().compile(loaded, &[])).ok()?;
        let definitions = split(compiled.ast_to_rust(&loaded.file.sources, &rust::Options::default()));
        let mut uses = Vec::new();
        compiled.items(&mut |item| {
            let source = match item.written {
                Written::Rule => Source::Rule,
                Written::Tag(tag) => Source::Tag(tag.into()),
                Written::Label(label) => Source::Label(label.into()),
            };
            let (name, member) = (item.name.into(), item.member.map(String::from));
            uses.push(Use { source, rules: item.rules.into(), name, member });
        });
        Some(Self { definitions, uses })
    }

    /// The definition of the type with this name.
    pub(crate) fn definition(&self, name: &str) -> Option<String> {
        laid_out(&self.definitions.iter().find(|it| it.0 == name)?.1)
    }

    /// Every definition.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = String> {
        self.definitions.iter().filter_map(|it| laid_out(&it.1))
    }
}

/// Laying out all the types of a large grammar would slow a hover down.
fn laid_out(item: &str) -> Option<String> {
    Some(prettyplease::unparse(&syn::parse_str(item).ok()?).trim_end().into())
}

/// Each item is `pub`, a keyword and its name, and ends with braces or a `;`.
fn split(items: TokenStream) -> Vec<(String, String)> {
    let is_last = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        token => is_sign(token, ';'),
    };
    let item =
        |tokens: &[TokenTree]| Some((tokens.get(2)?.to_string(), TokenStream::from_iter(tokens.to_vec()).to_string()));
    without_attributes(items).split_inclusive(is_last).filter_map(item).collect()
}

fn without_attributes(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut tokens, mut kept) = (tokens.into_iter(), Vec::new());
    while let Some(token) = tokens.next() {
        match token {
            _ if is_sign(&token, '#') => drop(tokens.next()),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                kept.push(
                    Group::new(Delimiter::Brace, without_attributes(group.stream()).into_iter().collect()).into(),
                );
            }
            token => kept.push(token),
        }
    }
    kept
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
