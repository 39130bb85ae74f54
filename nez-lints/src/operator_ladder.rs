//! `Sum = Product {$left … #Binary }*` over `Product = Power {$left … #Binary }*`, and so on: a struct
//! belongs to a rule, so each rung gets its own for the one tag.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Grammar, Origin, RuleId, TagId};
use nez_compiler::source::Span;
use nez_compiler::syntax::Dialect;

use super::context::{Context, contains, is_in_main_file};

/// Two structs are still easy to match on.
const FEWEST_RUNGS: usize = 3;
/// How many rules a ladder is followed through.
const MAX_LENGTH: usize = 64;

/// A rule of a ladder, and the place of the tag in it.
type Rung = (RuleId, Span);

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    let (mut findings, mut ladders) = (Vec::new(), Vec::new());
    for (top, rule) in grammar.iter() {
        if !is_in_main_file(rule.span) || context.dialect(rule.span) != Dialect::Nez {
            continue;
        }
        for (tag, _) in folds(grammar, top) {
            let rungs = rungs(grammar, top, tag);
            if rungs.len() >= FEWEST_RUNGS {
                ladders.push((tag, rungs));
            }
        }
    }
    for (index, (tag, rungs)) in ladders.iter().enumerate() {
        // A lower part of a ladder is a ladder too.
        let is_better = |(other, (other_tag, others)): (usize, &(TagId, Vec<Rung>))| {
            other_tag == tag && others.contains(&rungs[rungs.len() - 1]) && (others.len(), index) > (rungs.len(), other)
        };
        if !ladders.iter().enumerate().any(is_better) {
            findings.push(report(grammar, *tag, rungs));
        }
    }
    findings
}

/// The rules from `top` down that write a fold with this tag.
fn rungs(grammar: &Grammar, top: RuleId, tag: TagId) -> Vec<Rung> {
    let (mut rungs, mut next) = (Vec::new(), Some(top));
    for _ in 0..MAX_LENGTH {
        let Some(rule) = next.filter(|&rule| rungs.iter().all(|&(known, _)| known != rule)) else { break };
        rungs.extend(folds(grammar, rule).into_iter().find(|fold| fold.0 == tag).map(|(_, span)| (rule, span)));
        next = operand(&grammar[rule].body);
    }
    rungs
}

/// The tags that are written in the folds of a plain rule.
fn folds(grammar: &Grammar, id: RuleId) -> Vec<(TagId, Span)> {
    let (rule, mut tags) = (&grammar[id], Vec::new());
    for expr in rule.body.descendants() {
        let ExprKind::Fold(owner, _, body) = &expr.kind else { continue };
        for inner in body.descendants() {
            if let ExprKind::Tag(tag) = inner.kind
                && body.properties.tags.contains(tag.0)
                && (*owner, rule.origin) == (id, Origin::Plain)
                && contains(rule.span, inner.span)
            {
                tags.push((tag, inner.span));
            }
        }
    }
    tags
}

/// The rule that `expr` starts with. Of a choice it is the last alternative's, as in `{ '-' Unary } / Power`.
fn operand(expr: &Expr) -> Option<RuleId> {
    match &expr.kind {
        ExprKind::Call(rule) => Some(*rule),
        ExprKind::Sequence(items) => operand(items.iter().find(|item| item.leaves_nodes() || !item.is_nullable())?),
        ExprKind::Choice(items) => operand(items.last()?),
        _ => None,
    }
}

fn report(grammar: &Grammar, tag: TagId, rungs: &[Rung]) -> Diagnostic {
    let (tag, (top, first), (bottom, last)) = (&grammar.tags[tag.0], rungs[0], rungs[rungs.len() - 1]);
    let message = format!("a ladder of {} rules splits `#{tag}` into as many structs", rungs.len());
    Diagnostic::warning(Lint::OperatorLadder, first, message)
        .saying(format!("it starts in `{}`", grammar[top].name.text))
        .with_note(last, format!("and ends in `{}`", grammar[bottom].name.text))
        .with_help("a table gives one struct, and an enum of its operators: `Expr = <operators Primary <left \"+\" #Add> <left \"*\" #Mul>>`")
}
