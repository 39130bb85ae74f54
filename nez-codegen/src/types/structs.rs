//! Merges the kinds with the same tag and the same fields into one struct each.

use std::collections::HashMap;
use std::hash::Hash;

use nez_compiler::bit_set::BitSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::count::Count;
use nez_compiler::grammar::{Grammar, RuleId};
use nez_compiler::interner::Interner;
use nez_compiler::ir::Vocabulary;
use nez_compiler::sort::sort_by;
use nez_runtime::__private::Kind;

use super::contents::{Content, Contents};
use super::fields::{self, DraftField};
use super::leaves::Leaves;
use super::{Children, Order, Plain, Text, Type};

/// A struct before the types of its fields are known.
#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) tag: String,
    pub(super) rules: Vec<RuleId>,
    pub(super) kinds: Vec<Kind>,
    pub(super) fields: Vec<DraftField>,
    pub(super) order: Order,
    pub(super) text: Text,
}

/// The type of each kind. Sets number them: first the structs, then the plain enums, and then `bool`.
pub(super) struct Drafts {
    pub(super) structs: Vec<Draft>,
    pub(super) plains: Vec<Plain>,
    number_of: HashMap<usize, usize>,
}

impl Drafts {
    /// The types of these kinds.
    pub(super) fn of(&self, kinds: &BitSet) -> BitSet {
        kinds.iter().map(|kind| self.number_of[&kind]).collect()
    }

    pub(super) fn type_of_kind(&self, kind: usize) -> Type {
        self.numbered(self.number_of[&kind])
    }

    /// The type in `set`, if it has exactly one.
    pub(super) fn single(&self, set: &BitSet) -> Option<Type> {
        set.iter().next().filter(|_| set.len() == 1).map(|number| self.numbered(number))
    }

    fn numbered(&self, number: usize) -> Type {
        match number.checked_sub(self.structs.len()) {
            None => Type::Struct(number),
            Some(index) if index < self.plains.len() => Type::Plain(index),
            Some(_) => Type::Bool,
        }
    }
}

pub(super) fn draft(grammar: &Grammar, vocabulary: &Vocabulary, contents: &Contents, leaves: Leaves) -> Drafts {
    let new = |rule, tag: u16, kinds, content: &Content| {
        let (fields, order) = fields::of(&content.children, vocabulary);
        let text = match (content.replaces_text, &fields[..]) {
            (true, _) => Text::Replaceable,
            (false, []) => Text::OfSpan,
            (false, _) => Text::Absent,
        };
        Draft { tag: vocabulary.tags[usize::from(tag)].clone(), rules: vec![rule], kinds, fields, order, text }
    };
    let wrapped = grammar.entries.iter().filter(|entry| contents.rules[entry.0].children.total() != Count::ONE);
    let mut drafts = wrapped.map(|&entry| new(entry, 0, Vec::new(), &contents.rules[entry.0])).collect_vec();
    for (kind, content) in contents.kinds.iter().enumerate() {
        if let ((Some(rule), tag), Some(content)) = (vocabulary.kinds[kind], content)
            && !leaves.of_kind.contains_key(&kind)
        {
            drafts.push(new(rule, tag, vec![Kind(kind as u16)], content));
        }
    }
    sort_by(&mut drafts, &|draft| [draft.rules[0].0, 0, 0]);

    let classes = equal_drafts(&drafts, &leaves);
    let number_of = by_kind(&drafts, &classes, &leaves);
    let mut structs: Vec<Draft> = Vec::new();
    for (draft, class) in drafts.into_iter().zip(classes) {
        let Some(merged) = structs.get_mut(class) else {
            structs.push(draft);
            continue;
        };
        merged.rules.extend(draft.rules);
        merged.kinds.extend(draft.kinds);
        if draft.text == Text::Replaceable {
            merged.text = draft.text;
        }
        // Equal structs may list their fields in different orders.
        let is_aligned = merged.fields.iter().zip(&draft.fields).all(|(a, b)| a.children == b.children);
        if draft.order == Order::Mixed || !is_aligned {
            merged.order = Order::Mixed;
        }
        for theirs in &draft.fields {
            merged
                .fields
                .iter_mut()
                .filter(|it| it.children == theirs.children)
                .for_each(|it| it.holds.add(&theirs.holds));
        }
    }
    Drafts { structs, plains: leaves.plains, number_of }
}

/// The class of each kind. Those of `leaves` follow the drafts'.
fn by_kind(drafts: &[Draft], classes: &[usize], leaves: &Leaves) -> HashMap<usize, usize> {
    let (mut class_of, first_free) = (leaves.of_kind.clone(), classes.iter().max().map_or(0, |last| last + 1));
    for class in class_of.values_mut() {
        *class += first_free;
    }
    for (index, draft) in drafts.iter().enumerate() {
        for kind in &draft.kinds {
            class_of.insert(kind.0.into(), classes[index]);
        }
    }
    class_of
}

/// A class for each draft. Fields refer to structs, so classes are split until none changes.
fn equal_drafts(drafts: &[Draft], leaves: &Leaves) -> Vec<usize> {
    fn number<T: Eq + Hash>(keys: impl Iterator<Item = T>) -> Vec<usize> {
        let mut seen = Interner::default();
        keys.map(|key| seen.intern(key)).collect_vec()
    }
    fn sorted(draft: &Draft) -> Vec<&DraftField> {
        let mut fields = draft.fields.iter().collect_vec();
        sort_by(&mut fields, &|field| match &field.children {
            Children::Labelled(slot) => [0, slot.0.into(), 0],
            Children::Unlabelled => [1, 0, 0],
            // No name is in two fields.
            Children::Named(names) => [2, names[0].into(), 0],
        });
        fields
    }
    let mut classes = number(drafts.iter().enumerate().map(|(index, draft)| {
        let fields = sorted(draft).iter().map(|it| (&it.name, &it.children, it.cardinality)).collect_vec();
        // Without a tag, a struct stands for its rule alone.
        (&draft.tag, draft.tag.is_empty().then_some(index), fields, draft.text == Text::Absent)
    }));
    loop {
        let class_of = by_kind(drafts, &classes, leaves);
        let held = |field: &DraftField| field.holds.kinds.iter().map(|kind| class_of[&kind]).collect::<BitSet>();
        let keys = drafts
            .iter()
            .zip(&classes)
            .map(|(draft, class)| (class, sorted(draft).into_iter().map(held).collect_vec()));
        let split = number(keys);
        if split == classes {
            return classes;
        }
        classes = split;
    }
}
