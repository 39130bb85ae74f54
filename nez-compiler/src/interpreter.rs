//! Runs a grammar on the machine, without generating Rust.

use nez_runtime::__private::Names;
use nez_runtime::__private::machine::{EntryId, Goal, Observer, Options, Parsed, Program, Request};
use nez_runtime::{Error, Recovered, Tree};

use crate::bit_set::BitSet;
use crate::bytecode;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId};
use crate::ir::{self, Ir, Lowered, Probe, Probes};
use crate::optimise::{self, Memoise, Tuning};

/// A grammar compiled for the machine. Every rule is an entry point.
#[derive(Clone, Debug)]
pub struct Interpreter {
    fast: Program,
    /// Runs only after `fast` has failed.
    exact: Program,
    names: Names,
}

/// A grammar compiled as it is written, with a probe on each call and each alternative.
#[derive(Clone, Debug)]
pub struct Probed {
    program: Program,
    probes: Vec<Probe>,
    names: Names,
}

/// The IR with an entry for each of the grammar's rules.
fn prepare(grammar: &Grammar, lowered: &Lowered) -> Result<Ir, Diagnostic> {
    let ir = lowered.ir.with_few_flags(&lowered.starts, grammar)?.with_operands().with_layout().with_gaps();
    Ok(optimise::drop_unused_names(ir, &BitSet::default()))
}

fn request(rule: RuleId, input: &str, options: Options) -> Request<'_> {
    Request { input, entry: EntryId(rule.0 as u32), options }
}

impl Interpreter {
    /// Compiles `grammar` with every optimisation.
    ///
    /// # Errors
    /// If the grammar passes a cap.
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        Self::tuned(grammar, &Tuning::default())
    }

    /// Compiles `grammar` with the given optimisations.
    ///
    /// # Errors
    /// If the grammar passes a cap.
    pub fn tuned(grammar: &Grammar, tuning: &Tuning) -> Result<Self, Diagnostic> {
        let lowered = ir::lower(grammar, Probes::Without)?;
        let ir = prepare(grammar, &lowered)?;
        let exact = bytecode::exact(&ir, &lowered.vocabulary, tuning, &[], Probes::Without);
        let fast = bytecode::compile(&optimise::optimise(ir, tuning), tuning);
        Ok(Self { fast, exact, names: Names::shared(lowered.vocabulary.lists()) })
    }

    fn run<'i>(&self, request: Request<'i>, goal: Goal) -> Result<Parsed<'i>, Error> {
        // Where a limit is reached must not depend on the optimiser either.
        self.fast.attempt(request, goal).or_else(|attempt| self.exact.take_over(request, goal, attempt))
    }

    /// Parses `input` from `rule`.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn parse_tree<'i>(&self, rule: RuleId, input: &'i str, options: Options) -> Result<Tree<'i>, Error> {
        Ok(self.run(request(rule, input, options), Goal::Tree)?.into_tree(self.names.clone()))
    }

    /// Checks `input`, and builds nothing.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn validate(&self, rule: RuleId, input: &str, options: Options) -> Result<(), Error> {
        self.run(request(rule, input, options), Goal::Verdict).map(drop)
    }

    /// Parses `input`, and goes on after errors if the grammar has `<recover>` or `layout`.
    pub fn recover<'i>(&self, rule: RuleId, input: &'i str, options: Options) -> Recovered<Tree<'i>> {
        let request = request(rule, input, options);
        let recovered = match self.fast.attempt(request, Goal::Tree) {
            Ok(parsed) => Ok(parsed).into(),
            Err(attempt) => {
                self.exact.recover(request, attempt, &|input| self.run(Request { input, ..request }, Goal::Tree))
            }
        };
        recovered.into_tree(self.names.clone())
    }
}

impl Probed {
    /// Compiles `grammar` without optimising it.
    ///
    /// # Errors
    /// If the grammar passes a cap.
    pub fn new(grammar: &Grammar, memo: Memoise) -> Result<Self, Diagnostic> {
        Self::with(grammar, memo, Probes::With)
    }

    /// As [`new`](Self::new), with a choice of what gets a probe.
    ///
    /// # Errors
    /// If the grammar passes a cap.
    pub fn with(grammar: &Grammar, memo: Memoise, probes: Probes) -> Result<Self, Diagnostic> {
        let lowered = ir::lower(grammar, probes)?;
        let tuning = Tuning { passes: Vec::new(), memo };
        let program = bytecode::exact(&prepare(grammar, &lowered)?, &lowered.vocabulary, &tuning, &[], probes);
        Ok(Self { program, names: Names::shared(lowered.vocabulary.lists()), probes: lowered.probes })
    }

    /// What each `ProbeId` stands for.
    pub fn probes(&self) -> &[Probe] {
        &self.probes
    }

    /// Parses `input` from `rule`, and tells `observer` of each probe.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn run<'i>(
        &self,
        rule: RuleId,
        input: &'i str,
        options: Options,
        observer: &mut impl Observer,
    ) -> Result<Tree<'i>, Error> {
        Ok(self.program.observe(request(rule, input, options), observer)?.into_tree(self.names.clone()))
    }
}

/// The tree's digest: an MD5, in hex, of its tags, labels and leaves' texts.
pub fn digest(tree: &Tree<'_>) -> String {
    let mut digest = md5::Context::new();
    for node in tree.walk() {
        if let Some(label) = node.label() {
            digest.consume("$");
            digest.consume(label);
        }
        digest.consume("#");
        digest.consume(node.tag());
        if node.children().len() == 0 {
            digest.consume(node.text());
        }
    }
    format!("{:x}", digest.finalize())
}
