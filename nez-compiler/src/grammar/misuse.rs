//! The errors in layout, tables, `enum` rules and `$label?(e)` that only the analysis can show.

use super::{Expr, ExprKind, Grammar, Origin, Part, RuleId, TagId};
use crate::count::Count;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::Modifier;

/// The grammar must be analysed. `first_calls` says which rule can start with which.
pub(super) fn check(grammar: &Grammar, first_calls: &Graph, errors: &mut Vec<Diagnostic>) {
    for (id, rule) in grammar.iter() {
        let body = &rule.body;
        match (rule.origin, &body.kind) {
            (Origin::Part(layout, Part::Layout), _) => errors.extend(token_in_layout(grammar, layout)),
            (Origin::Part(table, Part::Primary), _) => {
                errors.extend(primary(body, first_calls.same_component(id.0, table.0)))
            }
            (Origin::Part(_, Part::Alternative), _) => {
                errors.extend(empty_operator(body, first_calls.is_recursive(id.0)))
            }
            (origin, ExprKind::Node(_, variants)) if rule.modifier == Some(Modifier::Enum) => {
                let alternatives = if let ExprKind::Choice(items) = &variants.kind {
                    items
                } else {
                    std::slice::from_ref(&**variants)
                };
                errors.extend(alternatives.iter().filter_map(|alternative| variant(alternative, origin)));
            }
            _ => {}
        }
        for expr in body.descendants() {
            if let ExprKind::Link(owner, Some(label), body) = &expr.kind
                && matches!(grammar[*owner].origin, Origin::Part(_, Part::Presence))
                && body.leaves_nodes()
            {
                let label = &label.text;
                let error =
                    Diagnostic::error(body.span, format!("`${label}?(…)` is a `bool`, so it cannot hold a node"));
                errors.push(
                    error.with_help(format!("write `${label}(…)?` to keep the node, or `${label}?(~…)` to drop it")),
                );
            }
        }
    }
}

fn token_in_layout(grammar: &Grammar, layout: RuleId) -> Option<Diagnostic> {
    let is_reached = grammar.call_graph().reachable([layout.0]);
    let (rule, token) = grammar.iter().filter(|(id, _)| is_reached[id.0]).find_map(|(_, rule)| {
        Some((rule, rule.body.descendants().find(|expr| matches!(expr.kind, ExprKind::Token(..)))?))
    })?;
    // A template or a table cannot be marked `token`.
    let other_fix = match rule.origin {
        Origin::Instance(_) | Origin::Part(..) => "and call no `token` or `word` rule here".to_owned(),
        _ => format!("or make the rule a token: `token {} = …`", rule.name.text),
    };
    let error = Diagnostic::error(token.span, "the layout rule reaches a token")
        .saying("layout would be skipped here, inside layout")
        .with_note(grammar[layout].name.span, "the layout rule")
        .with_help(format!("write `'text'` in place of `\"text\"`, {other_fix}"));
    Some(error)
}

fn primary(primary: &Expr, starts_with_table: bool) -> Option<Diagnostic> {
    let nodes = primary.properties.effect.nodes();
    if starts_with_table {
        let error = Diagnostic::error(primary.span, "the primary of a table starts with the table again");
        return Some(
            error.with_help("move each form that starts with an expression into a level: `<postfix {$left … }>`"),
        );
    }
    (nodes != Count::ONE && !nodes.is_never() || primary.properties.effect.folds_earlier_node()).then(|| {
        Diagnostic::error(primary.span, "the primary of a table must leave exactly one node")
            .saying(if nodes.can_be_several() { "this can leave several" } else { "this can leave none" })
            .with_help("put `{ }` around each of its alternatives that does not")
    })
}

fn empty_operator(alternative: &Expr, starts_with_table: bool) -> Option<Diagnostic> {
    (starts_with_table || alternative.is_nullable()).then(|| {
        Diagnostic::error(alternative.span, "this operator can match nothing")
            .with_help("make it consume something: only an infix operator may be empty")
    })
}

/// One alternative of an `enum` rule, or one operator of a table.
fn variant(alternative: &Expr, origin: Origin) -> Option<Diagnostic> {
    let is_operator = matches!(origin, Origin::Part(..));
    let what = if is_operator { "an operator" } else { "an `enum` rule" };
    if alternative.leaves_nodes() {
        let help = match alternative.kind {
            _ if !is_operator => "drop its nodes with `~`, or remove `enum` to get an enum of structs",
            ExprKind::Fold(..) => {
                "nothing stands before a prefix to be folded: write a node, `{ … $(<operand>) #Tag }`"
            }
            ExprKind::Node(..) => "take the operand before it with a fold: `{$left … #Tag }`",
            _ => "write the whole alternative as a fold, `{$left … #Tag }`, or in `prefix` as a node",
        };
        return Some(Diagnostic::error(alternative.span, format!("{what} cannot build a node")).with_help(help));
    }
    if let Some((first, second)) = alternative.descendants().find_map(two_tags) {
        let error = Diagnostic::error(second.span, "this alternative has two tags");
        return Some(error.with_note(first.span, "the first is here").with_help("put a `/` after the first"));
    }
    alternative.properties.tags.contains(TagId::NONE.0).then(|| {
        Diagnostic::error(alternative.span, format!("{what} needs a tag on every path"))
            .saying("this can match without one")
            .with_help("add the name of its variant: `\"+\" #Add`")
    })
}

/// Two tags of a sequence, of which the second always replaces the first.
fn two_tags(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let ExprKind::Sequence(items) = &expr.kind else { return None };
    let mut tags = items.iter().filter_map(certain_tag);
    Some((tags.next()?, tags.next()?))
}

/// The first tag that is written in `expr`, if `expr` tags every path.
fn certain_tag(expr: &Expr) -> Option<&Expr> {
    let tags = &expr.properties.tags;
    let is_tag = |it: &&Expr| matches!(it.kind, ExprKind::Tag(tag) if tags.contains(tag.0));
    if tags.contains(TagId::NONE.0) { None } else { expr.descendants().find(is_tag) }
}
