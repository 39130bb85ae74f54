//! Runs one input on every engine, and requires one answer. The packages `properties` and
//! `conformance` use this file too.

use std::io;
use std::path::Path;

use nez::__private::machine::{Extent, Options};
use nez::__private::one_engine;
use nez::{EntryPoint, Error, ErrorKind, Recovered, Rule, Tree};
use nez_compiler::diagnostic::Style;
use nez_compiler::grammar::{self, Grammar, RuleId};
use nez_compiler::optimise::Pass;
use nez_compiler::source::Sources;
use nez_compiler::{Interpreter, Memoise, Tuning};

/// An entry point of a generated parser, whatever its types.
pub(crate) trait Generated {
    /// Generated code alone. The outer `None` means that it gave up.
    fn alone<'i>(&self, input: &'i str, extent: Extent) -> Option<Option<Tree<'i>>>;
    /// `parse_tree`, after checking that `validate` and both engines' typed trees agree with it.
    fn tree<'i>(&self, input: &'i str, extent: Extent) -> Result<Tree<'i>, Error>;
    /// `parse_tree_recovering`, after checking that the typed parse agrees with it.
    fn recovered<'i>(&self, input: &'i str) -> Recovered<Tree<'i>>;
}

fn with_extent<E: EntryPoint>(rule: Rule<E>, extent: Extent) -> Rule<E> {
    if extent == Extent::Prefix { rule.prefix() } else { rule }
}

impl<E: EntryPoint> Generated for Rule<E>
where
    for<'i> E::Ast<'i>: PartialEq,
{
    fn alone<'i>(&self, input: &'i str, extent: Extent) -> Option<Option<Tree<'i>>> {
        one_engine::parse_without_machine(with_extent(*self, extent), input)
    }

    fn tree<'i>(&self, input: &'i str, extent: Extent) -> Result<Tree<'i>, Error> {
        let rule = with_extent(*self, extent);
        let (tree, typed) = (rule.parse_tree(input), rule.parse(input));
        assert_eq!(rule.validate(input).err().as_ref(), tree.as_ref().err(), "`validate` differs");
        assert!(typed == one_engine::parse_on_machine(rule, input), "the engines' typed trees differ");
        match (&tree, &typed) {
            (Ok(tree), Err(error)) if levels(tree) >= 1000 => assert_eq!(error.kind(), ErrorKind::TooDeep),
            _ => assert_eq!(typed.as_ref().err(), tree.as_ref().err(), "the typed parse differs"),
        }
        tree
    }

    fn recovered<'i>(&self, input: &'i str) -> Recovered<Tree<'i>> {
        let (tree, typed) = (self.parse_tree_recovering(input), self.parse_recovering(input));
        assert_eq!(
            (typed.tree.is_some(), &typed.errors),
            (tree.tree.is_some(), &tree.errors),
            "typed recovery differs"
        );
        tree
    }
}

/// How many levels a tree has.
pub(crate) fn levels(tree: &Tree<'_>) -> usize {
    tree.reduce(|_, below| below.into_iter().max().unwrap_or(0) + 1)
}

/// Loads a grammar and the files that it imports; the error is the rendered diagnostics.
pub(crate) fn load(path: &Path, text: &str) -> Result<Grammar, String> {
    let mut sources = Sources::default();
    let file = sources.add(path, text);
    let mut loader = |path: &Path| -> io::Result<String> { std::fs::read_to_string(path) };
    grammar::load(&mut sources, file, &mut loader, &grammar::Options::default())
        .map_err(|errors| errors.iter().map(|error| error.render(&sources, Style::Plain)).collect())
}

/// No pass, each pass alone, all but each pass, and all passes; and each setting of the memo.
pub(crate) fn tunings() -> Vec<Tuning> {
    let mut tunings = Vec::new();
    for memo in [Memoise::Off, Memoise::Selective, Memoise::Everything] {
        tunings.extend([Vec::new(), Pass::ALL.to_vec()].map(|passes| Tuning { passes, memo }));
    }
    for (index, &pass) in Pass::ALL.iter().enumerate() {
        let mut others = Pass::ALL.to_vec();
        others.remove(index);
        tunings.extend([vec![pass], others].map(|passes| Tuning { passes, memo: Memoise::Selective }));
    }
    tunings
}

/// One grammar on the machine, under each of the [`tunings`].
pub(crate) struct Engines {
    pub(crate) grammar: Grammar,
    machines: Vec<(Tuning, Interpreter)>,
}

impl Engines {
    pub(crate) fn new(grammar: Grammar) -> Self {
        Self::tuned(grammar, tunings())
    }

    pub(crate) fn tuned(grammar: Grammar, tunings: Vec<Tuning>) -> Self {
        let machine = |tuning| {
            let machine = Interpreter::tuned(&grammar, &tuning).expect("the grammar is within the caps");
            (tuning, machine)
        };
        Self { machines: tunings.into_iter().map(machine).collect(), grammar }
    }

    /// The first rule with this name.
    pub(crate) fn rule(&self, name: &str) -> RuleId {
        self.grammar.iter().find(|(_, rule)| rule.name.text == name).unwrap_or_else(|| panic!("no rule {name}")).0
    }

    /// The result that generated code and every machine give, spans and errors included.
    pub(crate) fn parse<'i>(
        &self,
        (rule, generated): (RuleId, &dyn Generated),
        input: &'i str,
        extent: Extent,
    ) -> Result<Tree<'i>, Error> {
        let result = self.parse_on_machines(rule, input, extent);
        if let Some(alone) = generated.alone(input, extent) {
            assert_eq!(alone.as_ref(), result.as_ref().ok(), "generated code (left) differs from the machine");
        }
        assert_eq!(generated.tree(input, extent), result, "the generated parser (left) differs from the machine");
        result
    }

    /// The result that every machine gives.
    pub(crate) fn parse_on_machines<'i>(
        &self,
        rule: RuleId,
        input: &'i str,
        extent: Extent,
    ) -> Result<Tree<'i>, Error> {
        let options = Options { extent, ..Options::DEFAULT };
        let result = self.agreed(|machine| machine.parse_tree(rule, input, options));
        let verdict = self.agreed(|machine| machine.validate(rule, input, options));
        assert_eq!(verdict.err().as_ref(), result.as_ref().err(), "the machine's `validate` differs");
        result
    }

    /// The result that every machine's recovering parse gives.
    pub(crate) fn recover_on_machines<'i>(&self, rule: RuleId, input: &'i str) -> Recovered<Tree<'i>> {
        // The `Debug` form of an error leaves out its notes.
        let with_notes =
            |it: Recovered<Tree<'i>>| (it.errors.iter().flat_map(Error::notes).cloned().collect::<Vec<_>>(), it);
        self.agreed(|machine| with_notes(machine.recover(rule, input, Options::DEFAULT))).1
    }

    fn agreed<T: PartialEq + std::fmt::Debug>(&self, run: impl Fn(&Interpreter) -> T) -> T {
        let ((first_tuning, first), others) = self.machines.split_first().expect("there is a tuning");
        let expected = run(first);
        for (tuning, machine) in others {
            assert_eq!(run(machine), expected, "{tuning:?} (left) differs from {first_tuning:?}");
        }
        expected
    }
}

/// Runs `check` on every case, and then fails with the names of those on which it panicked.
pub(crate) fn check_each<T>(
    cases: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> String,
    mut check: impl FnMut(&T),
) {
    let mut failed = Vec::new();
    for case in cases {
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&case))).is_err() {
            eprintln!("^^^ in {}\n", name(&case));
            failed.push(name(&case));
        }
    }
    assert!(failed.is_empty(), "{} failed, the first being {}", failed.len(), failed[0]);
}
