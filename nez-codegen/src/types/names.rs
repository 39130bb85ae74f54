//! Spells the names of types and fields so that Rust takes them, and no two are the same.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use heck::ToUpperCamelCase;
use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::{Grammar, Origin, RuleId};
use nez_compiler::spelling::{identifier, unique};

use super::{Alias, Model, Plain, Struct, Type};

pub(super) fn assign(model: &mut Model, grammar: &Grammar) {
    let rule_types = model.rule_types.clone();
    let rule_name = |rule: RuleId| type_name(grammar[rule].converted_name());
    let mut taken = HashSet::new();

    // Tables and `enum` rules declare their names, so they have the first claim.
    let declared = |rule| rule_name(rule).unwrap_or_else(|| "Node".to_owned());
    for it in &mut model.enums {
        if let Some(table) = it.rule {
            it.name = claim(&declared(table), &mut taken);
        }
    }
    for it in model.plains.iter_mut().filter(|it| !grammar[it.rule].origin.is_hidden()) {
        it.name = claim(&declared(it.rule), &mut taken);
    }

    let mut uses: HashMap<&str, usize> = HashMap::new();
    for it in &model.structs {
        *uses.entry(&it.tag).or_default() += 1;
    }
    let wanted = model.structs.iter().map(|it| match (type_name(&it.tag), rule_name(it.rules[0])) {
        (Some(tag), _) if uses[it.tag.as_str()] == 1 && !taken.contains(&tag) => tag,
        (Some(tag), Some(rule)) if !rule.ends_with(&tag) => rule + &tag,
        (tag, rule) => rule.or(tag).unwrap_or_else(|| "Node".to_owned()),
    });
    let names = unique(wanted.map(|name| identifier(&name)).collect_vec(), &mut taken);
    for (it, name) in model.structs.iter_mut().zip(names) {
        it.name = name;
        name_fields(it);
    }

    for (index, it) in model.plains.iter_mut().enumerate() {
        if grammar[it.rule].origin.is_hidden() {
            let name = field_name(&model.structs, Type::Plain(index));
            it.name = claim(name.as_deref().unwrap_or("Op"), &mut taken);
        }
        name_variants(it);
    }

    let mut calls = vec![0usize; grammar.rules.len()];
    for rule in grammar.rules.iter().filter(|rule| !matches!(rule.origin, Origin::Absorbed(_))) {
        for callee in rule.body.calls() {
            calls[callee.0] += 1;
        }
    }
    let typed_rules = || grammar.iter().filter_map(|(rule, _)| Some((rule, rule_types[rule.0]?, rule_name(rule)?)));
    let (mut wanted, mut unnamed) = (Vec::new(), Vec::new());
    for (index, it) in model.enums.iter_mut().enumerate() {
        if it.rule.is_some() {
            continue;
        }
        let ty = Type::Enum(index);
        let rule = typed_rules().filter(|rule| rule.1 == ty).min_by_key(|(rule, ..)| Reverse(calls[rule.0]));
        it.rule = rule.map(|(rule, ..)| rule);
        let name =
            it.rule.and_then(rule_name).or_else(|| field_name(&model.structs, ty)).unwrap_or_else(|| "Node".to_owned());
        wanted.push(if taken.contains(&identifier(&name)) { format!("Any{name}") } else { identifier(&name) });
        unnamed.push(it);
    }
    for (it, name) in unnamed.into_iter().zip(unique(wanted, &mut taken)) {
        it.name = name;
    }

    // The name of a template's use spells out its arguments, which nobody would write.
    let written = typed_rules().filter(|&(rule, ..)| !matches!(grammar[rule].origin, Origin::Instance(_)));
    let aliases = written.map(|(rule, ty, name)| Alias { name: identifier(&name), rule, ty });
    model.aliases = aliases.filter(|alias| taken.insert(alias.name.clone())).collect_vec();
}

fn claim(name: &str, taken: &mut HashSet<String>) -> String {
    unique(vec![identifier(name)], taken).remove(0)
}

fn name_variants(it: &mut Plain) {
    let wanted = it.variants.iter().map(|it| identifier(type_name(&it.tag).as_ref().unwrap_or(&it.tag)));
    let names = unique(wanted.collect_vec(), &mut HashSet::new());
    for (variant, name) in it.variants.iter_mut().zip(names) {
        variant.name = name;
    }
}

fn name_fields(it: &mut Struct) {
    let wanted = it.fields.iter().map(|field| match field.name.as_str() {
        "span" | "text" => format!("{}_", field.name),
        name => identifier(name),
    });
    let names = unique(wanted.collect_vec(), &mut HashSet::new());
    for (field, name) in it.fields.iter_mut().zip(names) {
        field.name = name;
    }
}

/// `<Struct><Field>`, for the first field of type `ty`.
fn field_name(structs: &[Struct], ty: Type) -> Option<String> {
    structs.iter().find_map(|it| {
        let field = it.fields.iter().find(|field| field.ty == ty)?;
        Some(format!("{}{}", it.name.trim_end_matches('_'), field.name.trim_start_matches("r#").to_upper_camel_case()))
    })
}

/// `word` in upper camel case, if it has a letter.
fn type_name(word: &str) -> Option<String> {
    let is_camel = word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphanumeric);
    word.contains(char::is_alphabetic).then(|| if is_camel { word.to_owned() } else { word.to_upper_camel_case() })
}
