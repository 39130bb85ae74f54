//! The Rust types of a grammar, without their docs and derives.

use nez_compiler::grammar::RuleId;
use nez_compiler::rust::{self, Written};
use syn::Item;

use crate::input::Loaded;
use crate::macro_options::ShapeOptions;

/// The items of the module `ast`.
pub(crate) struct RustTypes {
    /// Each name and its definition, in order.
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
        let file: syn::File =
            syn::parse2(compiled.ast_to_rust(&loaded.file.sources, &rust::Options::default())).ok()?;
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
        Some(Self { definitions: file.items.into_iter().filter_map(definition).collect(), uses })
    }

    /// The definition of the type with this name.
    pub(crate) fn definition(&self, name: &str) -> Option<&str> {
        self.definitions.iter().find(|it| it.0 == name).map(|it| it.1.as_str())
    }

    /// Every definition.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|it| it.1.as_str())
    }
}

fn definition(mut item: Item) -> Option<(String, String)> {
    let (attributes, name) = match &mut item {
        Item::Struct(it) => {
            it.fields.iter_mut().for_each(|field| field.attrs.clear());
            (&mut it.attrs, it.ident.to_string())
        }
        Item::Enum(it) => {
            it.variants.iter_mut().for_each(|variant| variant.attrs.clear());
            (&mut it.attrs, it.ident.to_string())
        }
        Item::Type(it) => (&mut it.attrs, it.ident.to_string()),
        _ => return None,
    };
    attributes.clear();
    let file = syn::File { items: vec![item], ..syn::parse_quote!() };
    Some((name, prettyplease::unparse(&file).trim_end().into()))
}
