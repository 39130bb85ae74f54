//! Matches a keyword without reading its word again.
//!
//! With `word Name = Start Part*`, where `Part = [a-z] / Escape`, the keyword `"if"` is `&'if'` and then a
//! whole word that must be spelled `if`. As `Start` and `Part` take these letters one by one, that is `'if' !Part`.

use crate::grammar::{Spelling, Wanted};
use crate::ir::{Effects, Expr, ExprId, Ir, Report, Wrapper};
use crate::syntax::Repetition;

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| {
        let Expr::Sequence(items) = &*ir.get(id) else { return id };
        let mut kept: Vec<ExprId> = Vec::new();
        for &item in items {
            match kept.last().and_then(|&ahead| keyword(ir, ahead, item)) {
                Some((literal, part)) => {
                    kept.pop();
                    kept.extend([literal, ir.wrap(Wrapper::Not(Report::Quietly), part)]);
                }
                None => kept.push(item),
            }
        }
        ir.sequence(&kept)
    })
}

/// The text of the keyword that `ahead` and `word` match, and what must not follow it.
fn keyword(ir: &Ir, ahead: ExprId, word: ExprId) -> Option<(ExprId, ExprId)> {
    let (&Expr::Wrap(Wrapper::Ahead, literal), Expr::Wrap(Wrapper::Spelled(Spelling { words, wanted }), body)) =
        (&ir[ahead], &ir[word])
    else {
        return None;
    };
    let Expr::Literal(text, _) = &ir[literal] else { return None };
    let (start, part) = start_and_part(ir, *body)?;
    let steps = |id, bytes: &[u8]| bytes.iter().all(|&byte| byte.is_ascii() && ir.facts(id).step.contains(byte));
    let (first, rest) = text.as_bytes().split_at(1);
    let is_only_text =
        *wanted == Wanted::OneOf && words.exact == std::slice::from_ref(text) && words.caseless.is_empty();
    let is_plain = ir.facts(*body).effects == Effects::NONE && ir.facts(part).empty.is_empty();
    (is_only_text && is_plain && steps(start, first) && steps(part, rest)).then_some((literal, part))
}

/// The two parts of `start part*`, or of `part+`.
pub(super) fn start_and_part(ir: &Ir, word: ExprId) -> Option<(ExprId, ExprId)> {
    match &ir[word] {
        // No rule can start with itself, so this ends.
        Expr::Call(rule) => start_and_part(ir, ir.body(*rule)),
        Expr::Wrap(Wrapper::Repeat(Repetition::PLUS), part) => Some((*part, *part)),
        Expr::Sequence(items) => match (items.len(), &ir[items[1]]) {
            (2, Expr::Wrap(Wrapper::Repeat(Repetition::STAR), part)) => Some((items[0], *part)),
            _ => None,
        },
        _ => None,
    }
}
