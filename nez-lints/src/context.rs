//! What the lints share.

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Expr, Grammar, Origin, Part, Rule, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::sort::sort_by;
use nez_compiler::source::{FileId, Sources, Span};
use nez_compiler::syntax::{self, Dialect, Modifier};

use super::proof::{Prover, Samples};

/// More uses of a template than this are not pointed at.
const MOST_USES: usize = 3;
const IN_USE: &str = "in this use of the template";
const IN_TEMPLATE: &str = "the template puts it here";

pub(super) struct Context<'g> {
    pub(super) sources: &'g Sources,
    pub(super) grammar: &'g Grammar,
    pub(super) calls: Graph,
    pub(super) prover: Prover<'g>,
    /// The entry points, and the rules that examples name.
    pub(super) roots: Vec<RuleId>,
    /// Whether a root is or reaches each rule.
    pub(super) is_reached: Vec<bool>,
    /// Each file as it was written; the main one is first.
    pub(super) files: Vec<syntax::File>,
    /// Every expression of the rules that are reached or in the main file.
    exprs: Vec<(&'g Rule, &'g Expr)>,
    samples: OnceCell<Samples>,
    known_samples: RefCell<HashMap<*const [Expr], Option<String>>>,
}

impl<'g> Context<'g> {
    pub(super) fn new(sources: &'g Sources, grammar: &'g Grammar) -> Self {
        let calls = grammar.call_graph();
        let mut roots = grammar.entries.clone();
        for example in &grammar.examples {
            for (_, rule) in &example.rules {
                roots.extend(*rule);
            }
        }
        let needs = grammar.iter().map(|(id, rule)| match rule.origin {
            Origin::Absorbed(host) => [calls.callees(id.0), &[host.0]].concat(),
            _ => calls.callees(id.0).to_vec(),
        });
        let is_reached = Graph::new(needs.collect_vec()).reachable(roots.iter().map(|rule| rule.0));
        let is_joint = grammar.table_joints();
        let copies = grammar.iter().filter(|(_, rule)| rule.copy_name.is_some());
        let copied: HashSet<_> = copies.map(|(_, rule)| rule.span).collect();
        let rules = grammar.iter().filter(|(id, rule)| match rule.origin {
            _ if is_joint[id.0] => false,
            // It runs only as its copies, which match other inputs.
            _ if !is_reached[id.0] && copied.contains(&rule.span) => false,
            // Its host has a copy of all that was written in it, without the choices that rewriting added.
            Origin::Absorbed(_) => false,
            Origin::Part(_, Part::Layout) => false,
            Origin::Instance(_) | Origin::Part(..) => is_reached[id.0],
            _ => is_reached[id.0] || is_in_main_file(rule.span),
        });
        let mut exprs = Vec::new();
        for (_, rule) in rules {
            for expr in rule.body.descendants() {
                exprs.push((rule, expr));
            }
        }
        let files = sources.iter().map(|(file, _)| syntax::read(sources, file).0).collect_vec();
        let prover = Prover::new(grammar);
        Self {
            sources,
            grammar,
            calls,
            prover,
            roots,
            is_reached,
            files,
            exprs,
            samples: OnceCell::new(),
            known_samples: RefCell::default(),
        }
    }

    /// The notation at `place`, in which a fix must be shown.
    pub(super) fn dialect(&self, place: Span) -> Dialect {
        Dialect::of(&self.sources[place.file].path)
    }

    /// A short input that the sequence matches whole, if one can be found.
    pub(super) fn sample(&self, items: &[Expr]) -> Option<String> {
        let samples = self.samples.get_or_init(|| Samples::new(&self.prover, &self.calls));
        self.known_samples.borrow_mut().entry(items).or_insert_with(|| samples.of(&self.prover, items)).clone()
    }

    /// Every expression that is worth a warning.
    pub(super) fn exprs(&self) -> impl Iterator<Item = &'g Expr> {
        self.exprs.iter().map(|(_, expr)| *expr)
    }

    /// What `check` finds in each expression. Templates, `%` and left recursion make copies of one
    /// text, which is reported once, together with the uses of the template that cause it.
    pub(super) fn find<I>(&self, mut check: impl FnMut(&'g Expr) -> I) -> Vec<Diagnostic>
    where
        I: IntoIterator<Item = Diagnostic>,
    {
        self.find_all(&mut |expr, findings| findings.extend(check(expr)))
    }

    fn find_all(&self, check: &mut dyn FnMut(&'g Expr, &mut Vec<Diagnostic>)) -> Vec<Diagnostic> {
        let (mut found, mut index_of, mut here) = (Vec::new(), HashMap::new(), Vec::new());
        for (rule, expr) in &self.exprs {
            check(expr, &mut here);
            for finding in here.drain(..) {
                let span = finding.primary.span;
                let index = *index_of.entry(span).or_insert(found.len());
                if index == found.len() {
                    found.push((finding, Vec::new()));
                }
                match rule.origin {
                    Origin::Instance(used) if contains(rule.span, span) => found[index].1.push((used, IN_USE)),
                    // It is about an argument, and what the template does with it.
                    Origin::Instance(_) if contains(rule.span, expr.span) => {
                        found[index].1.push((expr.span, IN_TEMPLATE))
                    }
                    _ => {}
                }
            }
        }
        sort_by(&mut found, &|(finding, _)| finding.primary.span.key());
        for (mut finding, mut notes) in found {
            sort_by(&mut notes, &|(span, _)| span.key());
            notes.dedup();
            for &(span, text) in notes.iter().take(MOST_USES) {
                finding = finding.with_note(span, text);
            }
            here.push(finding);
        }
        here
    }
}

/// Whether nothing is skipped before the tokens that are written in `rule`.
pub(super) fn is_lexical(rule: &Rule) -> bool {
    rule.is_token() || rule.modifier == Some(Modifier::Layout)
}

pub(super) fn is_in_main_file(span: Span) -> bool {
    span.file == FileId::default()
}

pub(super) fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
