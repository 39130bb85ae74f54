//! Which Rust item each rule, tag and label becomes, for editors.

use nez_compiler::grammar::RuleId;

use super::Compiled;
use crate::types::Children;

/// What a grammar's author wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written<'a> {
    /// A rule that always leaves one node.
    Rule,
    /// A tag, which is empty for a node without one.
    Tag(&'a str),
    /// A label.
    Label(&'a str),
}

/// A type of the module `ast`, or a field or a variant of one.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// What becomes it.
    pub written: Written<'a>,
    /// The rules that this is written in.
    pub rules: &'a [RuleId],
    /// The type's name.
    pub name: &'a str,
    /// The name of the field or the variant.
    pub member: Option<&'a str>,
}

impl Compiled<'_> {
    /// Tells `found` of the item of each rule, tag and label that has one.
    pub fn items(&self, found: &mut dyn FnMut(Item<'_>)) {
        let model = &self.model;
        for (rule, ty) in model.rule_types.iter().enumerate() {
            if let Some(ty) = ty {
                found(Item { written: Written::Rule, rules: &[RuleId(rule)], name: model.name(*ty), member: None });
            }
        }
        for it in &model.structs {
            let item = Item { written: Written::Tag(&it.tag), rules: &it.rules, name: &it.name, member: None };
            found(item);
            for field in &it.fields {
                if let Children::Labelled(slot) = field.children {
                    let written = Written::Label(&self.vocabulary.names[usize::from(slot.name())]);
                    found(Item { written, member: Some(&field.name), ..item });
                }
            }
        }
        for it in &model.plains {
            for variant in &it.variants {
                let written = Written::Tag(&variant.tag);
                found(Item { written, rules: &[it.rule], name: &it.name, member: Some(&variant.name) });
            }
        }
    }
}
