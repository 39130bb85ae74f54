//! Gives each set of structs a type, and each enum its variants.

use std::collections::HashMap;

use nez_compiler::bit_set::BitSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::count::Count;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Grammar, Origin, Part, RuleId};
use nez_compiler::interner::Interner;
use nez_compiler::ir::Vocabulary;
use nez_compiler::sort::sort_by;

use super::bag::Holds;
use super::contents::{Content, Contents};
use super::misuse::Checker;
use super::structs::Drafts;
use super::{Enum, Field, Model, Struct, Type};

#[derive(Default)]
struct Sets {
    enums: Interner<BitSet>,
    /// For a set of structs, the rules that hand a node up to some place with that type.
    handed_up: HashMap<BitSet, BitSet>,
}

impl Sets {
    fn note(&mut self, drafts: &Drafts, holds: &Holds) -> BitSet {
        let structs = drafts.of(&holds.kinds);
        self.handed_up.entry(structs.clone()).or_default().add(&holds.rules);
        structs
    }

    fn ty(&mut self, drafts: &Drafts, structs: &BitSet) -> Type {
        drafts.single(structs).unwrap_or_else(|| Type::Enum(self.enums.intern(structs.clone())))
    }
}

fn everything_in(content: &Content) -> Holds {
    let mut holds = Holds::default();
    for entry in &content.children.entries {
        holds.add(&entry.holds);
    }
    holds
}

/// The model without names.
pub(super) fn complete(
    grammar: &Grammar,
    vocabulary: &Vocabulary,
    contents: &Contents,
    drafts: Drafts,
) -> Result<Model, Diagnostic> {
    let mut sets = Sets::default();
    let rule_sets: Vec<Option<BitSet>> = grammar
        .iter()
        .map(|(id, rule)| {
            let content = &contents.rules[id.0];
            let stands_alone = !content.folds || grammar.entries.contains(&id);
            let is_one = content.children.total() == Count::ONE;
            let is_typed = content.is_typed && is_one && stands_alone && !rule.origin.is_hidden();
            is_typed.then(|| sets.note(&drafts, &everything_in(content)))
        })
        .collect_vec();

    let typed_entries = grammar.entries.iter().filter(|entry| rule_sets[entry.0].is_some());
    let held_by_roots = typed_entries.map(|&entry| (entry, everything_in(&contents.rules[entry.0]))).collect_vec();
    Checker { grammar, vocabulary, drafts: &drafts, rule_sets: &rule_sets }.check(&held_by_roots)?;

    let root = |entry: &RuleId| match &rule_sets[entry.0] {
        Some(structs) => Some(sets.ty(&drafts, structs)),
        None => drafts.structs.iter().position(|it| it.kinds.is_empty() && it.rules == [*entry]).map(Type::Struct),
    };
    let roots = grammar.entries.iter().filter_map(root).collect_vec();

    let mut structs = Vec::new();
    for draft in drafts.structs.iter().cloned() {
        let fields = draft.fields.into_iter().map(|field| {
            let held = sets.note(&drafts, &field.holds);
            Field {
                name: field.name,
                children: field.children,
                cardinality: field.cardinality,
                ty: sets.ty(&drafts, &held),
            }
        });
        let (tag, rules, kinds, text, fields) = (draft.tag, draft.rules, draft.kinds, draft.text, fields.collect_vec());
        let order = draft.order;
        structs.push(Struct {
            name: String::new(),
            tag,
            rules,
            kinds,
            fields,
            order,
            text,
            recursive: false,
            boxed: false,
        });
    }

    let mut table_of = HashMap::new();
    for table in &contents.tables {
        table_of.entry(drafts.of(&table.1.iter().copied().collect())).or_insert(table);
    }
    let mut enums = Vec::new();
    while let Some(held) = sets.enums.get(enums.len()).cloned() {
        let table = table_of.get(&held);
        let parts = match table {
            Some((rule, kinds)) => {
                let primary = grammar.rules.iter().position(|it| it.origin == Origin::Part(*rule, Part::Primary));
                let primary = everything_in(&contents.rules[primary.expect("a table has a primary")]);
                table_parts(&drafts, kinds, &primary, &rule_sets)
            }
            None => parts(&held, &sets.handed_up[&held], &rule_sets),
        };
        let variants = parts.iter().map(|part| sets.ty(&drafts, part)).collect_vec();
        enums.push(Enum { name: String::new(), rule: table.map(|table| table.0), variants, structs: held });
    }

    let enum_of: HashMap<_, _> = sets.enums.iter().zip((0..).map(Type::Enum)).collect();
    let ty = |set: &BitSet| drafts.single(set).or(enum_of.get(set).copied());
    let rule_types = rule_sets.iter().map(|set| set.as_ref().and_then(ty)).collect_vec();
    Ok(Model { structs, enums, plains: drafts.plains, aliases: Vec::new(), roots, rule_types })
}

/// Splits a table's enum, in the order of its `kinds`. Only the enums below its `primary` nest in it,
/// and not the primary's own, so a new form of the primary leaves the other variants as they are.
fn table_parts(drafts: &Drafts, kinds: &[usize], primary: &Holds, rule_sets: &[Option<BitSet>]) -> Vec<BitSet> {
    let nested = parts(&drafts.of(&primary.kinds), &primary.rules, rule_sets);
    let mut ordered = Interner::default();
    for &kind in kinds {
        let own = drafts.of(&BitSet::of(kind));
        ordered.intern(nested.iter().find(|part| part.overlaps(&own)).cloned().unwrap_or(own));
    }
    ordered.to_vec()
}

/// Splits `held` into one set for each variant, in the grammar's order.
fn parts(held: &BitSet, rules: &BitSet, rule_sets: &[Option<BitSet>]) -> Vec<BitSet> {
    let is_smaller_enum = |set: &&BitSet| set.len() > 1 && *set != held && set.within(held);
    let mut smaller = rules.iter().filter_map(|rule| rule_sets[rule].as_ref()).filter(is_smaller_enum).collect_vec();
    sort_by(&mut smaller, &|set| [held.len() - set.len(), 0, 0]);
    let (mut parts, mut covered) = (Vec::new(), BitSet::default());
    for set in smaller {
        if !set.overlaps(&covered) {
            covered.add(set);
            parts.push(set.clone());
        }
    }
    parts.extend(held.iter().filter(|&index| !covered.contains(index)).map(BitSet::of));
    sort_by(&mut parts, &|part| [part.iter().next().unwrap_or(0), 0, 0]);
    parts
}
