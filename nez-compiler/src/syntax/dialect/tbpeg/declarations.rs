//! Writes the rules of the translation: each written rule with its copies, and `Spacing` if the
//! grammar needs it and does not define it.

use super::super::build;
use super::copies::{MAX_COPIES, RuleCopy};
use super::emit::{Emitter, Want};
use super::rule_set::{Role, RuleSet, SPACING};
use super::solve::Solution;
use super::storage::{self, Multiplicity, StoredField};
use super::term::spaces;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Class, Declaration, Expr, ExprKind, Repetition};

/// The rules, with the start rule first. After an error they only match, and build nothing, so
/// that later stages still find their own errors.
pub(super) fn declarations(rule_set: &RuleSet, solution: &Solution, errors: &mut Vec<Diagnostic>) -> Vec<Declaration> {
    let mut emitter = Emitter::new(rule_set, solution);
    let mut by_rule = vec![Vec::new(); rule_set.rules.len()];
    // Writing one copy may ask for more.
    let mut written = 0;
    while let Some(copy) = emitter.copies.list.get(written).cloned() {
        let rule = &rule_set.rules[copy.rule];
        let body = if errors.is_empty() { body(&mut emitter, &copy) } else { emitter.rule(copy.rule, Want::Nothing) };
        let name = build::name(&copy.name, rule.name.span);
        by_rule[copy.rule].push(build::rule(name, rule.doc.clone(), body, rule.span));
        written += 1;
    }
    if let Some(call) = emitter.copies.excess {
        let error = Diagnostic::error(call, format!("the rules that store tuples need more than {MAX_COPIES} copies"));
        errors.push(error.with_help("define the rules that are called often with `<=`"));
    }

    let mut declarations = rule_set.start.map_or(Vec::new(), |start| std::mem::take(&mut by_rule[start]));
    for copies in &mut by_rule {
        declarations.append(copies);
    }
    if let Some(last) = rule_set.rules.last().filter(|_| emitter.calls_spacing && rule_set.index(SPACING).is_none()) {
        declarations.push(default_spacing(last.span));
    }
    declarations
}

/// What `copy` matches, inside a node if it builds one.
fn body(emitter: &mut Emitter, copy: &RuleCopy) -> Expr {
    let (rule_set, typed) = (emitter.rule_set, &emitter.solution.bodies[copy.rule]);
    let is_one_node = matches!(copy.fields[..], [] | [StoredField { multiplicity: Multiplicity::One, .. }]);
    // Nothing else gives a root's values a node, and the tree's root should not depend on their number.
    let builds_node = rule_set.is_node(copy.rule) || (rule_set.roles[copy.rule] == Role::Root && !is_one_node);
    if builds_node {
        let fields = storage::labelled(&typed.fields);
        let body = emitter.rule(copy.rule, if typed.is_capture() { Want::Nothing } else { Want::Fields(&fields) });
        return build::node(body, rule_set.rules[copy.rule].name.clone());
    }
    let want = match &copy.fields[..] {
        [only] => Want::Values(&only.values),
        fields => Want::Fields(fields),
    };
    emitter.rule(copy.rule, want)
}

/// `Spacing <- \s+`, placed at the end of the last rule.
fn default_spacing(last: Span) -> Declaration {
    let span = Span { start: last.end, ..last };
    let class = Expr { kind: ExprKind::Class(Class { negated: false, items: spaces(span).collect_vec() }), span };
    build::rule(build::name(SPACING, span), Vec::new(), build::repeat(class, Repetition::PLUS, span), span)
}
