//! An `example` that does not do what it says.

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::example::{self, Failure, Outcome};
use nez_compiler::source::{Sources, Span};
use nez_compiler::{Interpreter, Tuning};
use nez_runtime::__private::Escaped;

use super::Context;

/// A longer tree is cut short.
const LONGEST_TREE: usize = 400;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    if context.grammar.examples.is_empty() {
        return Vec::new();
    }
    // Examples are short, so optimising would cost more than it saves. A grammar that passes a cap
    // gets its error when it is compiled.
    let tuning = Tuning { passes: Vec::new(), ..Tuning::default() };
    let Ok(interpreter) = Interpreter::tuned(context.grammar, &tuning) else { return Vec::new() };
    example::run(context.grammar, &interpreter)
        .iter()
        .filter_map(|outcome| report(context.sources, outcome))
        .collect_vec()
}

/// The warning for an example that failed.
pub fn report(sources: &Sources, outcome: &Outcome<'_>) -> Option<Diagnostic> {
    let Outcome { example, rule, actual, failure } = outcome;
    let name = Escaped(&rule.text);
    let warning = |span, message: String| Diagnostic::warning(Lint::FailingExample, span, message);
    let record = "if the new tree is right, `nez test --update` records it";
    Some(match failure.as_ref()? {
        Failure::NoSuchRule => warning(rule.span, format!("this example is for `{name}`, which is not a rule"))
            .with_help("correct the name, or remove the example"),
        Failure::Rejected(error) => {
            let input = sources.text(example.input.span);
            let place = input.get(error.offset()..).filter(|_| input == example.input.text).map_or(
                example.input.span,
                |rest| {
                    let start = example.input.span.start + error.offset();
                    let found = rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8);
                    Span { start, end: start + found, ..example.input.span }
                },
            );
            warning(place, format!("`{name}` does not match this example"))
                .saying(error.message().to_string())
                .with_note(rule.span, "")
        }
        Failure::Accepted => warning(example.input.span, format!("`{name}` matches this example, but must not"))
            .with_note(example.rejected?, "this says that it must not"),
        Failure::Tree(expected) => warning(expected.span, format!("`{name}` builds another tree for this example"))
            .with_help(format!("it builds {}", shortened(&actual.as_ref()?.tree))),
        Failure::Digest(expected) => warning(expected.span, format!("`{name}` builds another tree for this example"))
            .saying(format!("its digest is {}", actual.as_ref()?.digest))
            .with_help(format!("it builds {}", shortened(&actual.as_ref()?.tree)))
            .with_help(record),
    })
}

fn shortened(tree: &str) -> String {
    match tree.char_indices().nth(LONGEST_TREE) {
        Some((end, _)) => format!("{}…", Escaped(&tree[..end])),
        None => Escaped(tree).to_string(),
    }
}
