//! `'+' / '++'`: earlier alternatives match the start of whatever a later one would.

use std::slice;

use nez_runtime::__private::Quoted;

use super::Context;
use super::proof::{self, Head};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Expr, ExprKind};

/// More earlier alternatives than this are not pointed at.
const MOST_NOTES: usize = 3;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| match &expr.kind {
        ExprKind::Choice(alternatives) => check_choice(context, alternatives),
        _ => Vec::new(),
    })
}

fn check_choice(context: &Context<'_>, alternatives: &[Expr]) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    let mut earlier: Vec<(&Expr, Head)> = Vec::new();
    let mut any_earlier = Head::default();
    for later in alternatives {
        let head = context.facts.of(later);
        if any_earlier.may_cover(head) {
            let rivals = earlier.iter().filter(|(_, rival)| rival.may_be_empty || rival.first & head.first != 0);
            let rivals: Vec<_> = rivals.map(|(rival, _)| *rival).collect();
            if let Some(covering) = proof::cover(&context.facts, &rivals, slice::from_ref(later)) {
                findings.push(report(context, &covering.iter().map(|&index| rivals[index]).collect::<Vec<_>>(), later));
            }
        }
        // What follows is left to `unreachable_alternative`.
        if head.cannot_fail {
            break;
        }
        earlier.push((later, head));
        any_earlier = any_earlier.or(head);
    }
    findings
}

fn report(context: &Context<'_>, captors: &[&Expr], later: &Expr) -> Diagnostic {
    let sample = context.sample(slice::from_ref(later));
    let mut finding = Diagnostic::warning(Lint::PrefixCapture, later.span, "this alternative can never match");
    finding = finding.saying(match &sample {
        Some(input) => format!("the input {} never gets here", Quoted(input)),
        None => "no input that it matches gets here".to_owned(),
    });
    for captor in captors.iter().take(MOST_NOTES) {
        let taken = sample.as_ref().and_then(|input| {
            let length = proof::matched_length(&context.facts, slice::from_ref(captor), input)?;
            Some(input.chars().take(length).collect::<String>())
        });
        finding = finding.with_note(
            captor.span,
            match taken {
                Some(taken) => format!("this matches {} first", Quoted(&taken)),
                None => "this matches first".to_owned(),
            },
        );
    }
    let is_twin = |captor: &&Expr| proof::cover(&context.facts, &[later], slice::from_ref(captor)).is_some();
    finding.with_help(if captors.iter().all(is_twin) {
        "they match in the same places; remove one, or make them differ"
    } else {
        "a choice takes the first alternative that matches, not the longest; move this one up, or remove it"
    })
}
