//! Matches the shared start of alternatives once: `a b / a c` becomes `a (b / c)`.
//! Literals are split too, so a list of keywords becomes a trie.

use nez_runtime::__private::machine::{ByteSet, ExpectedId};

use crate::collect::CollectVec;
use crate::ir::{Expr, ExprId, Ir};

/// How deeply the new choices may nest.
const MAX_DEPTH: usize = 12;

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| factor(ir, id, MAX_DEPTH))
}

/// What two alternatives must share to be factored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Character(char),
    Item(ExprId),
}

fn head(ir: &Ir, id: ExprId) -> Head {
    match &ir[id] {
        Expr::Sequence(items) => head(ir, items[0]),
        Expr::Literal(text, _) => text.chars().next().map_or(Head::Item(id), Head::Character),
        _ => Head::Item(id),
    }
}

fn factor(ir: &mut Ir, id: ExprId, depth: usize) -> ExprId {
    let (Expr::Choice(items), 1..) = (&*ir.get(id), depth) else { return id };
    let mut groups: Vec<(Head, ByteSet, Vec<ExprId>)> = Vec::new();
    for &item in items {
        let (head, viable) = (head(ir, item), ir.facts(item).viable());
        // An alternative may move up past those that start with other bytes.
        match groups.iter_mut().rev().find(|group| group.0 == head || group.1.overlaps(viable)) {
            Some(group) if group.0 == head => {
                group.1 |= viable;
                group.2.push(item);
            }
            _ => groups.push((head, viable, vec![item])),
        }
    }
    let items = groups.iter().map(|(.., group)| merge(ir, group, depth)).collect_vec();
    ir.choice(&items)
}

/// One expression for alternatives with the same head: `'int' A / 'in' B` becomes `'in' ('t' A / B)`.
fn merge(ir: &mut Ir, group: &[ExprId], depth: usize) -> ExprId {
    if let [only] = group {
        return *only;
    }
    let mut rests = group.iter().map(|&item| ir.items(item)).collect_vec();
    let same = |&(at, item): &(usize, &ExprId)| rests.iter().all(|rest| rest.get(at) == Some(item));
    let mut shared = rests[0].iter().enumerate().take_while(same).map(|(_, &item)| item).collect_vec();
    for rest in &mut rests {
        drop(rest.drain(..shared.len()));
    }

    let text = |rest: &Vec<ExprId>| match &ir[*rest.first()?] {
        Expr::Literal(text, _) => Some(text.clone()),
        _ => None,
    };
    if let Some(texts) = rests.iter().map(text).collect::<Option<Vec<_>>>() {
        let ends = texts[0].char_indices().map(|(at, c)| at + c.len_utf8());
        let end =
            ends.take_while(|&end| texts.iter().all(|text| text.starts_with(&texts[0][..end]))).last().unwrap_or(0);
        shared.push(literal(ir, &texts[0][..end]));
        for (rest, text) in rests.iter_mut().zip(&texts) {
            rest[0] = literal(ir, &text[end..]);
        }
    }

    let rests = rests.iter().map(|rest| ir.sequence(rest)).collect_vec();
    let choice = ir.choice(&rests);
    shared.push(factor(ir, choice, depth - 1));
    ir.sequence(&shared)
}

fn literal(ir: &mut Ir, text: &str) -> ExprId {
    ir.add(if text.is_empty() { Expr::Empty } else { Expr::Literal(text.to_owned(), ExpectedId::default()) })
}
