//! The structs, enums and aliases that are generated.

use nez_compiler::bit_set::BitSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::RuleId;
use nez_compiler::graph::Graph;
use nez_runtime::__private::{Kind, Slot};

#[derive(Debug)]
pub(crate) struct Model {
    /// In the grammar's order.
    pub(crate) structs: Vec<Struct>,
    pub(crate) enums: Vec<Enum>,
    pub(crate) plains: Vec<Plain>,
    pub(crate) aliases: Vec<Alias>,
    /// The type of each entry point.
    pub(crate) roots: Vec<Type>,
    /// The type of each rule that leaves one node of a generated type.
    pub(crate) rule_types: Vec<Option<Type>>,
}

/// An index into the model's structs, enums or plain enums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Struct(usize),
    Enum(usize),
    /// Never a variant.
    Plain(usize),
    /// Whether a child is there. Only a field has this type, and it is then the whole field's.
    Bool,
}

impl Type {
    /// Whether it is a struct or an enum of structs.
    pub(crate) fn is_node(self) -> bool {
        matches!(self, Self::Struct(_) | Self::Enum(_))
    }
}

#[derive(Debug)]
pub(crate) struct Struct {
    /// As Rust spells it.
    pub(crate) name: String,
    pub(crate) tag: String,
    /// The rules that build it; at least one.
    pub(crate) rules: Vec<RuleId>,
    /// None for a struct around what an entry rule leaves.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) fields: Vec<Field>,
    pub(crate) order: Order,
    pub(crate) text: Text,
    /// It can contain itself.
    pub(crate) recursive: bool,
    /// It can contain itself other than through a `Vec`.
    pub(crate) boxed: bool,
}

/// How the children of a struct's fields lie among those of its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Each field's are side by side, and the fields follow each other.
    ByField,
    /// In any other way, as in `($key(K) $value(V))*`.
    Mixed,
}

/// Whether a struct has the field `text`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Text {
    Absent,
    OfSpan,
    Replaceable,
    /// It has `value` instead, from the conversion with this index.
    Converted(usize),
}

#[derive(Debug)]
pub(crate) struct Field {
    /// As Rust spells it, `r#` included.
    pub(crate) name: String,
    pub(crate) children: Children,
    pub(crate) cardinality: Cardinality,
    pub(crate) ty: Type,
}

/// Which children go into a field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Children {
    Labelled(Slot),
    Unlabelled,
    /// The unlabelled ones with these names, in a struct with several unlabelled fields.
    Named(Vec<u16>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cardinality {
    One,
    Optional,
    Array(u8),
    Many,
}

impl Cardinality {
    /// How many children a field is sure to have.
    pub(crate) fn least(self) -> u8 {
        match self {
            Self::One => 1,
            Self::Array(len) => len,
            Self::Optional | Self::Many => 0,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Enum {
    /// As Rust spells it.
    pub(crate) name: String,
    /// The rule that it is named after, if one has this type. Until names are given, only a table is set.
    pub(crate) rule: Option<RuleId>,
    /// Each is named after the type that it holds.
    pub(crate) variants: Vec<Type>,
    /// Every struct that it can hold, at any depth of variants.
    pub(crate) structs: BitSet,
}

/// An enum without fields: that of an `enum` rule, or of a table's operators.
#[derive(Debug)]
pub(crate) struct Plain {
    /// As Rust spells it.
    pub(crate) name: String,
    pub(crate) rule: RuleId,
    /// In the order in which they are written; at least one.
    pub(crate) variants: Vec<PlainVariant>,
    /// The text of each variant, if each is one literal.
    pub(crate) texts: Option<Vec<String>>,
}

#[derive(Debug)]
pub(crate) struct PlainVariant {
    /// As Rust spells it.
    pub(crate) name: String,
    pub(crate) tag: String,
    pub(crate) kind: Kind,
}

#[derive(Debug)]
pub(crate) struct Alias {
    pub(crate) name: String,
    pub(crate) rule: RuleId,
    pub(crate) ty: Type,
}

impl Model {
    pub(crate) fn name(&self, ty: Type) -> &str {
        match ty {
            Type::Struct(index) => &self.structs[index].name,
            Type::Enum(index) => &self.enums[index].name,
            Type::Plain(index) => &self.plains[index].name,
            Type::Bool => "bool",
        }
    }

    /// Every struct, then every enum, and then every plain enum.
    pub(crate) fn types(&self) -> Vec<Type> {
        let mut types = (0..self.structs.len()).map(Type::Struct).collect_vec();
        types.extend((0..self.enums.len()).map(Type::Enum));
        types.extend((0..self.plains.len()).map(Type::Plain));
        types
    }

    /// The place of `ty` in [`types`](Self::types); one past the last for `bool`.
    pub(crate) fn position(&self, ty: Type) -> usize {
        match ty {
            Type::Struct(index) => index,
            Type::Enum(index) => self.structs.len() + index,
            Type::Plain(index) => self.structs.len() + self.enums.len() + index,
            Type::Bool => self.structs.len() + self.enums.len() + self.plains.len(),
        }
    }

    /// The kinds of the nodes that have this type.
    pub(crate) fn kinds(&self, ty: Type) -> Vec<Kind> {
        match ty {
            Type::Struct(index) => self.structs[index].kinds.clone(),
            Type::Enum(index) => {
                self.enums[index].structs.iter().flat_map(|index| &self.structs[index].kinds).copied().collect_vec()
            }
            Type::Plain(index) => self.plains[index].variants.iter().map(|variant| variant.kind).collect_vec(),
            Type::Bool => Vec::new(),
        }
    }

    /// Whether each node of the type `part` has the type `whole` too.
    pub(crate) fn includes(&self, whole: Type, part: Type) -> bool {
        match (whole, part) {
            (Type::Enum(whole), Type::Struct(part)) => self.enums[whole].structs.contains(part),
            (Type::Enum(whole), Type::Enum(part)) => {
                self.enums[part].structs.iter().all(|it| self.enums[whole].structs.contains(it))
            }
            _ => whole == part,
        }
    }

    /// Whether a field holds its values in boxes.
    pub(crate) fn boxes_field(&self, field: &Field) -> bool {
        field.cardinality != Cardinality::Many && matches!(field.ty, Type::Struct(index) if self.structs[index].boxed)
    }

    /// Whether `root` is a struct around whatever its entry rule leaves.
    pub(crate) fn wraps(&self, root: Type) -> bool {
        matches!(root, Type::Struct(index) if self.structs[index].kinds.is_empty())
    }

    /// The names of unlabelled children that some struct must tell apart.
    pub(crate) fn significant_names(&self) -> BitSet {
        let mut significant = Vec::new();
        for it in &self.structs {
            for field in &it.fields {
                if let Children::Named(names) = &field.children {
                    significant.extend_from_slice(names);
                }
            }
        }
        significant.iter().map(|&name| usize::from(name)).collect()
    }

    /// Which type holds which, through the fields that pass `test`. Structs come first.
    fn containment(&self, test: fn(&Field) -> bool) -> Graph {
        let node = |ty| self.position(ty);
        let structs = self
            .structs
            .iter()
            .map(|it| it.fields.iter().filter(|it| it.ty.is_node() && test(it)).map(|it| node(it.ty)).collect_vec());
        Graph::new(
            structs
                .chain(self.enums.iter().map(|it| it.variants.iter().copied().map(node).collect_vec()))
                .collect_vec(),
        )
    }

    /// For each struct and enum, by its position: whether `test` holds of it or of a type below it.
    pub(crate) fn holding(&self, test: &dyn Fn(Type) -> bool) -> Vec<bool> {
        let types = self.types();
        self.containment(|_| true).reaching(|node| test(types[node]))
    }

    /// Decides boxes, and gives `text` to the structs that have none below them.
    pub(super) fn settle_layout(&mut self) {
        self.settle_boxes();
        let has_text =
            self.holding(&|ty| matches!(ty, Type::Struct(index) if self.structs[index].text != Text::Absent));
        for (index, it) in self.structs.iter_mut().enumerate() {
            if !has_text[index] {
                it.text = Text::OfSpan;
            }
        }
    }

    fn settle_boxes(&mut self) {
        let (any, inline) =
            (self.containment(|_| true), self.containment(|field| field.cardinality != Cardinality::Many));
        for (index, it) in self.structs.iter_mut().enumerate() {
            (it.recursive, it.boxed) = (any.is_recursive(index), inline.is_recursive(index));
        }
    }

    /// Gives each of these structs a value, in place of its text and its children.
    pub(crate) fn convert(&mut self, structs: &[usize]) {
        for (conversion, &index) in structs.iter().enumerate() {
            self.structs[index].fields.clear();
            self.structs[index].text = Text::Converted(conversion);
        }
        self.settle_boxes();
    }
}
