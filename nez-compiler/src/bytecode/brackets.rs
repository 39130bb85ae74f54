//! Finds the pairs of texts that a sequence has around others, so that an error can point at one that is not closed.
//!
//! | opener | closer | since |
//! | --- | --- | --- |
//! | `(`, `${`, `<!--` | `)`, `}`, `-->` | one has a bracket at an end, and the other its mirror |
//! | `"`, `'''` | the same | they are quotes |
//! | `/*`, `if` | `*/`, `fi` | one is the other backwards |
//! | the first text | `end`, `endif`, `done` | the word says so |

use nez_runtime::__private::machine::{Bracket, BracketId, ExpectedId, OnFailure};
use nez_runtime::Expected;

use crate::collect::CollectVec;
use crate::interner::Interner;
use crate::ir::{Effects, Expr, ExprId, Ir, Vocabulary, Wrapper};

/// How many calls deep a bracket may be hidden, as in `Open = '(' _`.
const MAX_CALLS: usize = 3;
const MIRRORS: [(char, char); 9] =
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('«', '»'), ('“', '”'), ('‘', '’'), ('⟨', '⟩'), ('「', '」')];

pub(super) struct Brackets<'a> {
    ir: &'a Ir,
    expected: Vec<Expected>,
    pub(super) all: Interner<Bracket>,
}

/// An item of a sequence.
pub(super) struct Item {
    pub(super) expr: ExprId,
    /// How many pairs start with it.
    pub(super) opens: usize,
    pub(super) closes: Option<BracketId>,
}

/// The text that an item starts with.
struct Text {
    text: String,
    /// What an error lists for it.
    expected: ExpectedId,
    /// Only white space can follow in the item, or an `<expect>` says that it is one thing.
    is_whole: bool,
}

fn is_pair(opener: &str, closer: &str) -> bool {
    let mirrors = |(open, close)| {
        opener.ends_with(open) && closer.starts_with(close) || opener.starts_with(open) && closer.ends_with(close)
    };
    match opener == closer {
        true => opener.chars().all(|c| matches!(c, '"' | '\'' | '`')),
        false => MIRRORS.into_iter().any(mirrors) || opener.chars().rev().eq(closer.chars()),
    }
}

fn is_last_word(text: &str) -> bool {
    text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("end")) || text == "done"
}

/// Turns `'(' <on F A ')'>` into `'(' <on F A> ')'`, so that a flag that is tested as the parse runs hides no pair.
pub(super) fn spread_flags(ir: Ir) -> Ir {
    if !ir.has_flags() {
        return ir;
    }
    ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Wrap(on @ Wrapper::On(..), body) => {
            let items = ir.items(*body).into_iter().map(|item| ir.wrap(on.clone(), item)).collect_vec();
            ir.sequence(&items)
        }
        _ => id,
    })
}

impl<'a> Brackets<'a> {
    pub(super) fn new(ir: &'a Ir, vocabulary: &Vocabulary) -> Self {
        Self { ir, expected: vocabulary.expected.to_vec(), all: Interner::default() }
    }

    /// The items, and those of the sequences among them. No two pairs cross.
    pub(super) fn of_sequence(&mut self, items: &[ExprId]) -> Vec<Item> {
        let mut items = self.flat(items).into_iter().map(|expr| Item { expr, opens: 0, closes: None }).collect_vec();
        // The texts that are in no pair yet, and the first text since the last closing word.
        let (mut waiting, mut first) = (Vec::<(usize, String)>::new(), None);
        for index in 0..items.len() {
            let text = self.text(items[index].expr, MAX_CALLS).filter(|text| text.is_whole);
            let Some(Text { text, expected, .. }) = text else { continue };
            let (at, opener, word) = match waiting.iter().rev().take(16).find(|(_, opener)| is_pair(opener, &text)) {
                Some((at, opener)) => (*at, opener.clone(), None),
                None => match first.take_if(|_| is_last_word(&text)) {
                    Some((at, opener)) => (at, opener, Some(text)),
                    None => {
                        first.get_or_insert_with(|| (index, text.clone()));
                        waiting.push((index, text));
                        continue;
                    }
                },
            };
            waiting.truncate(waiting.partition_point(|&(waits, _)| waits < at));
            items[at].opens += 1;
            items[index].closes = Some(BracketId(self.all.intern(Bracket { opener, word, closer: expected }) as u32));
        }
        items
    }

    fn flat(&self, items: &[ExprId]) -> Vec<ExprId> {
        let of =
            |&item: &ExprId| if let Expr::Sequence(inner) = &self.ir[item] { self.flat(inner) } else { vec![item] };
        items.iter().flat_map(of).collect_vec()
    }

    fn text(&self, id: ExprId, calls: usize) -> Option<Text> {
        let whole = |text: String, expected| Some(Text { text, expected, is_whole: true });
        match &self.ir[id] {
            Expr::Literal(text, expected) => whole(text.clone(), *expected),
            Expr::Class(set, expected) => whole(set.single()?.into(), *expected),
            Expr::Call(rule) => self.text(self.ir.body(*rule), calls.checked_sub(1)?),
            &Expr::Wrap(Wrapper::Region(_, OnFailure::Name(name) | OnFailure::Replace(name)), body) => {
                let inner = self.text(body, calls).map(|inner| Text { expected: name, ..inner });
                match self.expected.get((name.0 as usize).checked_sub(1)?)? {
                    Expected::Literal(text) => inner.or_else(|| whole(text.clone(), name)),
                    Expected::Description(_) if !self.ir.facts(body).touches.has(Effects::TREE) => {
                        whole(inner?.text, name)
                    }
                    _ => inner,
                }
            }
            Expr::Wrap(Wrapper::Repeat(_) | Wrapper::Not(_) | Wrapper::Ahead, _) => None,
            Expr::Wrap(_, body) => self.text(*body, calls),
            Expr::Sequence(items) => {
                let is_filler = |item: ExprId| self.ir.facts(item).infallible || !self.ir.facts(item).can_consume();
                let mut items = self.flat(items).into_iter().filter(|&item| !is_filler(item));
                let first = self.text(items.next()?, calls)?;
                Some(Text { is_whole: first.is_whole && items.next().is_none(), ..first })
            }
            _ => None,
        }
    }
}
