//! The options that shape the typed tree, and the types of each storage.
//!
//! | | `Borrowed` | `Owned` | `Arena` |
//! | --- | --- | --- | --- |
//! | text | `&'i str` | `String` | `&'i str` |
//! | box | `Box<T>` | `Box<T>` | `&'i T` |
//! | list | `Vec<T>` | `Vec<T>` | `&'i [T]` |

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::values::{self, Conversion};
use super::{Compiled, derives, ident};
use crate::types::{Cardinality, Field, Struct, Text, Type};

/// Who holds a tree's texts, boxes and lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// Texts are the input's, and the rest is the tree's.
    #[default]
    Borrowed,
    /// All is the tree's.
    Owned,
    /// Texts are the input's, and the rest is an arena's.
    Arena,
}

/// Whether structs have the field `span`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spans {
    /// They have.
    #[default]
    Kept,
    /// The option `no_spans`.
    Omitted,
}

/// The options that change the generated types.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// The option `owned` or `arena`.
    pub storage: Storage,
    /// The option `no_spans`.
    pub spans: Spans,
    /// The option `values`.
    pub values: Vec<Conversion>,
}

/// An option that cannot work.
#[derive(Clone, Debug)]
pub struct Misuse {
    /// The token at fault.
    pub span: Span,
    /// Why not, and what to write.
    pub message: String,
}

impl Misuse {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

impl Storage {
    /// The error for asking for both.
    pub const CONFLICT: &str =
        "`owned` and `arena` exclude each other: an owned tree holds its nodes, and an arena's tree borrows them";

    /// `ty` in a box. `boxed` is the path of `Box`.
    pub(super) fn boxed(self, boxed: &TokenStream, ty: &TokenStream) -> TokenStream {
        if self == Self::Arena { quote!(&'i #ty) } else { quote!(#boxed<#ty>) }
    }

    /// A list of `ty`. `vec` is the path of `Vec`.
    pub(super) fn list(self, vec: &TokenStream, ty: &TokenStream) -> TokenStream {
        if self == Self::Arena { quote!(&'i [#ty]) } else { quote!(#vec<#ty>) }
    }

    /// The functions that make a box and a list, where `b` is the runtime's `Builder`.
    pub(super) fn builders(self) -> [TokenStream; 2] {
        if self == Self::Arena { [quote!(b.placed), quote!(b.slice)] } else { [quote!(b.boxed), quote!(b.many)] }
    }
}

impl Compiled<'_> {
    /// The same grammar with types of this shape. They will derive these further traits.
    ///
    /// # Errors
    /// With each option that does not fit the grammar or the others.
    pub fn with_shape(mut self, shape: Shape, derives: &[TokenStream]) -> Result<Self, Vec<Misuse>> {
        let mut misuses = derives::misuses(derives, shape.storage);
        let structs = values::structs(&shape, &self.model, &mut misuses);
        if !misuses.is_empty() {
            return Err(misuses);
        }
        if !structs.is_empty() {
            self.model.convert(&structs);
        }
        self.shape = shape;
        self.borrowing = self.find_borrowing();
        Ok(self)
    }

    /// For each struct and enum, by its position, whether it needs the lifetime `'i`.
    fn find_borrowing(&self) -> Vec<bool> {
        let is_arena = self.shape.storage == Storage::Arena;
        let is_reference = |field: &Field| field.cardinality == Cardinality::Many || self.model.boxes_field(field);
        let borrows_itself = |it: &Struct| match it.text {
            Text::Converted(index) => self.shape.values[index].borrows(),
            Text::OfSpan | Text::Replaceable => self.shape.storage != Storage::Owned,
            Text::Absent => is_arena && it.fields.iter().any(is_reference),
        };
        self.model.holding(&|ty| match ty {
            Type::Struct(index) => borrows_itself(&self.model.structs[index]),
            Type::Enum(index) => is_arena && self.model.enums[index].variants.iter().any(|&it| self.boxes_variant(it)),
            Type::Plain(_) | Type::Bool => false,
        })
    }

    pub(super) fn borrows(&self, ty: Type) -> bool {
        self.borrowing.get(self.model.position(ty)) == Some(&true)
    }

    /// `<'i>`, if `ty` has it.
    pub(super) fn generics(&self, ty: Type) -> Option<TokenStream> {
        self.borrows(ty).then(|| quote!(<'i>))
    }

    /// A type of the module `ast`, with `'i` if it has a lifetime.
    pub(super) fn type_in_ast(&self, ty: Type) -> TokenStream {
        let (name, generics) = (ident(self.model.name(ty)), self.generics(ty));
        quote!(#name #generics)
    }

    /// Whether a variant holds its value in a box. Those of an arena are cheap, and patterns go through them.
    pub(super) fn boxes_variant(&self, variant: Type) -> bool {
        let Type::Struct(index) = variant else { return false };
        let it = &self.model.structs[index];
        it.boxed || it.fields.len() > usize::from(self.shape.storage != Storage::Arena)
    }
}
