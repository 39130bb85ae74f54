//! The typed tree is the same under `owned`, `arena`, `values` and `no_spans`.

use std::fmt::Debug;

use nez::__private::one_engine;
use nez::{Arena, ArenaEntryPoint, EntryPoint, Rule};
use nez_codegen::rust::Spans;
use random_grammars::Notation;

use crate::batch::{BATCH, SHAPED};
use crate::engines::check_each;
use crate::inputs::inputs;
use crate::random;

/// A grammar in one shape, and each of its entry points.
pub(crate) type Case = (Notation, u64, Spans, &'static [&'static dyn Shaped]);

pub(crate) trait Shaped {
    /// The `Debug` form of the recovering parse's tree, after checking that both engines give one typed tree.
    fn debug(&self, input: &str) -> Option<String>;
}

pub(crate) struct OnHeap<E>(pub(crate) Rule<E>);
pub(crate) struct InArena<E>(pub(crate) Rule<E>);

impl<E: EntryPoint> Shaped for OnHeap<E>
where
    for<'i> E::Ast<'i>: PartialEq + Debug,
{
    fn debug(&self, input: &str) -> Option<String> {
        assert_eq!(self.0.parse(input), one_engine::parse_on_machine(self.0, input));
        self.0.parse_recovering(input).tree.map(|ast| format!("{ast:?}"))
    }
}

impl<E: ArenaEntryPoint> Shaped for InArena<E>
where
    for<'i> E::Ast<'i>: PartialEq + Debug,
{
    fn debug(&self, input: &str) -> Option<String> {
        let arena = Arena::new();
        assert_eq!(self.0.parse_in(&arena, input), one_engine::parse_on_machine_in(self.0, &arena, input));
        self.0.parse_recovering_in(&arena, input).tree.map(|ast| format!("{ast:?}"))
    }
}

fn without_spans(debug: &str) -> String {
    let mut pieces = debug.split(", span: ");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |all, piece| all + piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'))
}

#[test]
fn every_shape_has_the_same_tree() {
    let (mut trees, mut with_values) = (0, 0);
    let check = |&&(notation, seed, spans, shaped): &&Case| {
        let grammar = random::grammar(notation, seed);
        let (.., defaults) =
            BATCH.iter().find(|case| (case.0, case.1) == (notation, seed)).expect("it is in the batch");
        for ((&rule, default), shaped) in grammar.entries.iter().zip(*defaults).zip(shaped) {
            for input in &inputs(&grammar, rule, notation, seed) {
                let expected =
                    default.debug(input).map(|it| if spans == Spans::Kept { it } else { without_spans(&it) });
                let actual = shaped.debug(input);
                trees += usize::from(actual.is_some());
                with_values += usize::from(actual.as_ref().is_some_and(|it| it.contains("{ value: ")));
                assert_eq!(actual.map(|it| it.replace("{ value: ", "{ text: ")), expected, "on {input:?}");
            }
        }
    };
    check_each(SHAPED, |case| format!("seed {}:\n{}", case.1, random::grammar(case.0, case.1)), check);
    assert!(
        SHAPED.len() < 20 || with_values > 100 && trees > with_values + 100,
        "{trees} trees, {with_values} with values"
    );
}
