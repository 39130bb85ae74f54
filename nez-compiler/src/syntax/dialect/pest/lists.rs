//! pest turns `(a ~ b)* ~ a` into `a ~ (b ~ a)*`, which matches other inputs.
//!
//! It does so only where that `a` ends its sequence, and only after passes of its own that change
//! no match, but can make or hide the pattern:
//!
//! ```text
//! (a ~ b | a ~ c)* ~ a       is rewritten, since the choice has become `a ~ (b | c)`
//! @{ ("a" ~ "b")* ~ "a" }    is not, since the round has become `"ab"`
//! ```
//!
//! So those passes are run on a copy. A rule stays as it was written wherever that gives the same.

use super::term::{Kind, Rule, Sort, Term};
use crate::collect::CollectVec;
use crate::syntax::Repetition;

/// A rule that would have more terms with its counts unrolled is matched against the pattern as it is written.
const MAX_UNROLLED: usize = 10_000;

const STAR: Kind = Kind::Repeat(Repetition::STAR);

pub(super) fn rewrite(rule: &mut Rule) {
    let as_written = bottom_up(rule.body.clone(), &list);
    if unrolled_size(&rule.body) > MAX_UNROLLED {
        rule.body = as_written;
        return;
    }
    let prepared = |term: &Term| {
        let unrolled = bottom_up(term.clone(), &unroll);
        factor(if rule.sort == Sort::Atomic { bottom_up(unrolled, &join_texts) } else { unrolled }, rule.sort)
    };
    let meaning = |term: &Term| prepared(&bottom_up(term.clone(), &unlabel));
    let exact = bottom_up(meaning(&rule.body), &list);
    if exact != meaning(&rule.body) {
        let labelled = [as_written, bottom_up(prepared(&rule.body), &list)];
        rule.body = labelled.into_iter().find(|term| meaning(term) == exact).unwrap_or(exact);
    }
}

/// pest's passes see no labels, nor the brackets that these keep.
fn unlabel(mut term: Term) -> Term {
    match term.kind {
        Kind::Label(_) => term.parts.remove(0),
        Kind::Sequence | Kind::Choice => {
            let spliced = |part: Term| if part.kind == term.kind { part.parts } else { vec![part] };
            term.parts = term.parts.into_iter().flat_map(spliced).collect_vec();
            term
        }
        _ => term,
    }
}

/// `term` with `step` applied to each of its parts.
fn with_parts(term: Term, step: &dyn Fn(Term) -> Term) -> Term {
    let parts = term.parts.into_iter().map(step).collect_vec();
    match term.kind {
        Kind::Sequence | Kind::Choice => Term::list(term.kind, parts, term.span),
        kind => Term { kind, parts, span: term.span },
    }
}

fn bottom_up(term: Term, step: &dyn Fn(Term) -> Term) -> Term {
    step(with_parts(term, &|part| bottom_up(part, step)))
}

fn sequence(items: &[Term]) -> Term {
    let (start, end) = (items[0].span, items[items.len() - 1].span);
    Term::list(Kind::Sequence, items.to_vec(), if start.start < end.end { start.to(end) } else { start })
}

fn list(mut term: Term) -> Term {
    if term.kind != Kind::Sequence {
        return term;
    }
    for at in (1..term.parts.len()).rev() {
        let ([.., repeat], rest) = term.parts.split_at(at) else { continue };
        let Some(round) = repeat.parts.first().filter(|round| repeat.kind == STAR && round.kind == Kind::Sequence)
        else {
            continue;
        };
        let first = &round.parts[0];
        if if rest.len() == 1 { *first == rest[0] } else { first.kind == Kind::Sequence && first.parts == rest } {
            let later = sequence(&[sequence(&round.parts[1..]), sequence(rest)]).inside(STAR, repeat.span);
            let first = first.clone();
            term.parts.truncate(at - 1);
            term.parts.extend([first, later]);
        }
    }
    term
}

fn unrolled_size(term: &Term) -> usize {
    let copies = if let Kind::Repeat(times) = term.kind { times.max.unwrap_or(times.min.saturating_add(1)) } else { 1 };
    let parts = term.parts.iter().fold(0, |all, part| unrolled_size(part).saturating_add(all));
    parts.saturating_mul(copies as usize).saturating_add(1)
}

/// `e{1,3}` becomes `e ~ e? ~ e?`, and `e+` becomes `e ~ e*`.
fn unroll(term: Term) -> Term {
    let Kind::Repeat(Repetition { min, max }) = term.kind else { return term };
    let mut items = vec![term.parts[0].clone(); min as usize];
    for _ in min..max.unwrap_or(min + 1) {
        let times = if max.is_some() { Repetition::OPTIONAL } else { Repetition::STAR };
        items.push(Term { kind: Kind::Repeat(times), ..term.clone() });
    }
    Term::list(Kind::Sequence, items, term.span)
}

/// `e ~ "a" ~ "b"` becomes `e ~ "ab"`.
fn join_texts(mut term: Term) -> Term {
    while let (Kind::Sequence, [.., a, b]) = (&term.kind, &mut term.parts[..]) {
        match (&mut a.kind, &b.kind) {
            (Kind::Text(text), Kind::Text(more)) | (Kind::Caseless(text), Kind::Caseless(more)) => text.push_str(more),
            _ => break,
        }
        term.parts.pop();
    }
    with_parts(term, &|part| part)
}

/// Matches the first item of a choice's last two alternatives once, if they share it.
fn factor(mut term: Term, sort: Sort) -> Term {
    if let (Kind::Choice, [.., a, b]) = (&term.kind, &term.parts[..]) {
        let rest = |term: &Term| sequence(&term.parts[1..]);
        let is_atomic = matches!(sort, Sort::Atomic | Sort::Compound);
        let merged = match (&a.kind, &b.kind) {
            (Kind::Sequence, Kind::Sequence) => (a.parts[0] == b.parts[0])
                .then(|| sequence(&[a.parts[0].clone(), Term::list(Kind::Choice, vec![rest(a), rest(b)], term.span)])),
            (Kind::Sequence, _) if is_atomic && a.parts[0] == *b => {
                Some(sequence(&[a.parts[0].clone(), rest(a).inside(Kind::Repeat(Repetition::OPTIONAL), a.span)]))
            }
            (_, Kind::Sequence) if *a == b.parts[0] => Some(a.clone()),
            _ => None,
        };
        if let Some(merged) = merged {
            term.parts.truncate(term.parts.len() - 2);
            term.parts.push(merged);
        }
    }
    with_parts(term, &|part| factor(part, sort))
}
