//! Warnings about a grammar of [nez](https://docs.rs/nez) that has no errors. It is internal: any release may change it.
//! There is one file for each lint.
//!
//! A lint says only what it can prove, and is silent where it cannot decide.

mod context;
mod empty_loop;
mod endless_rule;
mod failing_example;
mod foreign_escape;
mod greedy_loop;
mod idle_recover;
mod imported_layout;
mod keyword;
mod keyword_case;
mod keyword_in_token;
mod layout_in_token;
mod missing_token_rule;
mod operator_ladder;
mod prefix_capture;
mod proof;
mod reversed_range;
mod right_leaning;
mod split_operator;
mod stray_tag;
mod uncertain_operand;
mod undefined_symbol;
mod unmarked_token;
mod unpaired_labels;
mod unreachable_alternative;
mod unset_flag;
mod unused_rule;

use std::collections::HashSet;

pub use failing_example::report as report_example;
use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint, Note};
use nez_compiler::grammar::Grammar;
use nez_compiler::sort::sort_by;
use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::Dialect;

use self::context::Context;

/// Every warning, in the order of the files and of their text. The grammar's main file is the
/// first of `sources`.
pub fn check(sources: &Sources, grammar: &Grammar) -> Vec<Diagnostic> {
    let context = Context::new(sources, grammar);
    let mut findings = Lint::ALL.iter().flat_map(|&lint| run(lint, &context)).collect_vec();
    sort_by(&mut findings, &|finding| Span { end: 0, ..finding.primary.span }.key());
    // The author of a translated grammar writes no copies of rules, and nothing that has no place in the file.
    let mut seen = HashSet::new();
    findings.retain(|Diagnostic { lint, primary: Note { span, .. }, .. }| {
        let applies = match context.dialect(*span) {
            Dialect::Nez | Dialect::Mouse => return true,
            Dialect::Tbpeg => *lint != Some(Lint::UnpairedLabels),
            // In pest, every rule is an entry point.
            Dialect::Pest => !matches!(lint, Some(Lint::UnpairedLabels | Lint::UnusedRule)),
        };
        applies && !span.range().is_empty() && seen.insert((*lint, *span))
    });
    findings.into_iter().map(|finding| grammar.with_import(finding)).collect_vec()
}

fn run(lint: Lint, context: &Context<'_>) -> Vec<Diagnostic> {
    context.prover.renew_budget();
    match lint {
        Lint::PrefixCapture => prefix_capture::check(context),
        Lint::UnreachableAlternative => unreachable_alternative::check(context),
        Lint::GreedyLoop => greedy_loop::check(context),
        Lint::EmptyLoop => empty_loop::check(context),
        Lint::ReversedRange => reversed_range::check(context),
        Lint::ForeignEscape => foreign_escape::check(context),
        Lint::MissingTokenRule => missing_token_rule::check(context),
        Lint::UnusedRule => unused_rule::check(context),
        Lint::UndefinedSymbol => undefined_symbol::check(context),
        Lint::IdleRecover => idle_recover::check(context),
        Lint::UnsetFlag => unset_flag::check(context),
        Lint::StrayTag => stray_tag::check(context),
        Lint::UnpairedLabels => unpaired_labels::check(context),
        Lint::EndlessRule => endless_rule::check(context),
        Lint::UncertainOperand => uncertain_operand::check(context),
        Lint::RightLeaning => right_leaning::check(context),
        Lint::UnmarkedToken => unmarked_token::check(context),
        Lint::LayoutInToken => layout_in_token::check(context),
        Lint::KeywordInToken => keyword_in_token::check(context),
        Lint::KeywordCase => keyword_case::check(context),
        Lint::ImportedLayout => imported_layout::check(context),
        Lint::SplitOperator => split_operator::check(context),
        Lint::OperatorLadder => operator_ladder::check(context),
        Lint::FailingExample => failing_example::check(context),
    }
}
