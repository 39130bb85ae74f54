//! What pest gives.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use conformance::pest::Pair;
use pest::RuleType;
use pest::error::Error;
use pest::iterators::Pairs;

/// The pairs of a prefix parse, or `None` if it fails.
pub(crate) type Verdict = Option<Vec<Pair>>;

/// A parser that pest has generated. It takes a rule's name and an input.
pub(crate) type Peer = fn(&str, &str) -> Option<Verdict>;

/// The [`Peer`] in a module.
macro_rules! peer {
    ($module:ident) => {
        |name, input| {
            let entry = $module::Rule::all_rules().iter().find(|it| format!("{it:?}") == name).expect("a rule");
            crate::peer::verdict(|| <$module::Peer as pest::Parser<_>>::parse(*entry, input))
        }
    };
}

thread_local!(static IS_IN_PEST: Cell<bool> = const { Cell::new(false) });

/// It is `None` if pest panics, as it does on an empty stack.
pub(crate) fn verdict<'i, R: RuleType>(parse: impl FnOnce() -> Result<Pairs<'i, R>, Error<R>>) -> Option<Verdict> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_IN_PEST.get() {
                report(panic);
            }
        }));
    });
    IS_IN_PEST.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    IS_IN_PEST.set(false);
    Some(result.ok()?.ok().map(|pairs| flat(pairs, 0)))
}

fn flat<R: RuleType>(pairs: Pairs<'_, R>, depth: usize) -> Vec<Pair> {
    let mut all = Vec::new();
    for pair in pairs {
        // The rules of `pest_vm` are strings.
        let (rule, span) = (format!("{:?}", pair.as_rule()).replace('"', ""), pair.as_span());
        if rule != "EOI" {
            all.push((rule, span.start(), span.end(), depth));
            all.extend(flat(pair.into_inner(), depth + 1));
        }
    }
    all
}
