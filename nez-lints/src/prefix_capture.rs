//! `'+' / '++'`: earlier alternatives match the start of whatever a later one would.

use std::collections::HashSet;
use std::slice;

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::analysis::Start;
use nez_compiler::grammar::{Expr, ExprKind};
use nez_runtime::__private::Quoted;

use super::Context;
use super::proof;

/// More earlier alternatives than this are not pointed at.
const MOST_NOTES: usize = 3;
/// How many expressions of one alternative are looked through for choices.
const MOST_PARTS: usize = 100;

const ADVICE: &str = "a choice takes the first alternative that matches, not the longest";

/// The alternatives so far.
#[derive(Default)]
struct Earlier<'g> {
    each: Vec<(&'g Expr, Start)>,
    any: Start,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Choice(alternatives) = &expr.kind else { return Vec::new() };
        let (mut findings, mut earlier) = (Vec::new(), Earlier::default());
        for later in alternatives {
            findings.extend(check_whole(context, &earlier, later).or_else(|| check_parts(context, &earlier, later)));
            let opening = later.properties.start;
            // What follows is left to `unreachable_alternative`.
            if opening.infallible {
                break;
            }
            earlier.each.push((later, opening));
            earlier.any = earlier.any.or(opening);
        }
        findings
    })
}

impl<'g> Earlier<'g> {
    /// Those that can match where something with this opening does.
    fn rivals(&self, opening: Start) -> impl Iterator<Item = &'g Expr> {
        self.each.iter().filter(move |(_, rival)| rival.nullable || rival.first & opening.first != 0).map(|it| it.0)
    }

    /// Those of which one matches wherever `later` does.
    fn captors(&self, context: &Context<'_>, later: &Expr) -> Option<Vec<&'g Expr>> {
        let opening = Some(later.properties.start).filter(|&opening| self.any.may_cover(opening))?;
        let rivals = self.rivals(opening).collect_vec();
        let covering = proof::cover(&context.prover, &rivals, slice::from_ref(later))?;
        Some(covering.into_iter().map(|index| rivals[index]).collect_vec())
    }
}

fn check_whole(context: &Context<'_>, earlier: &Earlier<'_>, later: &Expr) -> Option<Diagnostic> {
    let captors = earlier.captors(context, later)?;
    let sample = context.sample(slice::from_ref(later));
    let remark = sample.as_deref().map_or_else(|| "no input that it matches gets here".to_owned(), never_gets_here);
    let mut finding = Diagnostic::warning(Lint::PrefixCapture, later.span, "this alternative can never match");
    for captor in captors.iter().take(MOST_NOTES) {
        let taken = sample.as_ref().and_then(|input| taken(context, captor, input));
        finding = finding.with_note(captor.span, taken.map_or_else(|| "this matches first".to_owned(), matches_first));
    }
    let is_twin = |captor: &&Expr| proof::cover(&context.prover, &[later], slice::from_ref(captor)).is_some();
    Some(finding.saying(remark).with_help(if captors.iter().all(is_twin) {
        "they match in the same places; remove one, or make them differ".to_owned()
    } else {
        format!("{ADVICE}; move this one up, or remove it")
    }))
}

/// `'<' / Other`, where `Other = '<=' / '>='`. Alternatives that merely overlap are common and
/// harmless, so this reports only a part whose input is cut short.
fn check_parts<'g>(context: &Context<'g>, earlier: &Earlier<'_>, later: &'g Expr) -> Option<Diagnostic> {
    let (mut pending, mut entered) = (vec![later], HashSet::new());
    for _ in 0..MOST_PARTS {
        let expr = pending.pop()?;
        match &expr.kind {
            _ if expr.properties.start.first & earlier.any.first == 0 => {}
            ExprKind::Call(rule) => pending.extend(entered.insert(rule).then(|| &context.grammar[*rule].body)),
            ExprKind::Choice(parts) => {
                if let finding @ Some(_) = parts.iter().find_map(|part| check_part(context, earlier, later, part)) {
                    return finding;
                }
                pending.extend(parts);
            }
            _ if expr.is_transparent() => pending.extend(expr.children().next()),
            _ => {}
        }
    }
    None
}

fn check_part(context: &Context<'_>, earlier: &Earlier<'_>, later: &Expr, part: &Expr) -> Option<Diagnostic> {
    let opening = Some(part.properties.start).filter(|&opening| earlier.any.may_cover(opening))?;
    let input = context.sample(slice::from_ref(part))?;
    let (captor, start) = earlier.rivals(opening).find_map(|captor| Some((captor, taken(context, captor, &input)?)))?;
    if start == input || taken(context, later, &input)? != input {
        return None;
    }
    earlier.captors(context, part)?;
    let finding =
        Diagnostic::warning(Lint::PrefixCapture, later.span, "a part of this alternative can never match here")
            .saying(never_gets_here(&input))
            .with_note(captor.span, matches_first(start))
            .with_note(part.span, "this is the part")
            .with_help(format!("{ADVICE}; try this part earlier"));
    Some(finding)
}

/// The start of `input` that `expr` is certain to match.
fn taken<'i>(context: &Context<'_>, expr: &Expr, input: &'i str) -> Option<&'i str> {
    let length = proof::matched_length(&context.prover, slice::from_ref(expr), input)?;
    Some(input.char_indices().nth(length).map_or(input, |(end, _)| &input[..end]))
}

fn never_gets_here(input: &str) -> String {
    format!("the input {} never gets here", Quoted(input))
}

fn matches_first(start: &str) -> String {
    format!("this matches {} first", Quoted(start))
}
