//! Writes the rules: the start rule first, each with its copies, and then the helpers that they call.

use super::super::names::Namespace;
use super::super::{Purpose, build};
use super::builtins;
use super::emit::{Context, Emitter, Helpers, Mode, Nodes};
use super::facts::{self, Analysis};
use super::rule_set::RuleSet;
use super::spacing::{GAP, MAX_REPEATED, any_number};
use super::term::{Rule, Sort};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Declaration, Expr, ExprKind, FlagState, Name, Repetition};

/// It is set where pest skips no white space.
const FLAG: &str = "atomic";

pub(super) fn declarations(rule_set: &RuleSet, purpose: Purpose, errors: &mut Vec<Diagnostic>) -> Vec<Declaration> {
    let rules = &rule_set.rules;
    if !errors.is_empty() || rules.is_empty() {
        return stand_ins(rule_set);
    }
    let (bodies, spacing) = facts::solve(rule_set);
    let mut emitter = Emitter {
        analysis: Analysis { rule_set, bodies: &bodies, spacing },
        purpose,
        names: Namespace::default(),
        copies: vec![Vec::new(); rules.len()],
        due: Vec::new(),
        helpers: Helpers::default(),
        repeated: 0,
        overflow: None,
    };
    for rule in 0..rules.len() {
        emitter.names.reserve(&emitter.name(rule));
    }
    let has_flag = (0..rules.len()).any(|rule| emitter.sets_flag(rule));
    let mut written = (0..rules.len()).map(|rule| vec![emitter.rule(rule, has_flag)]).collect_vec();
    while let Some((rule, mode, name)) = emitter.due.pop() {
        written[rule].push(emitter.copied_rule(rule, mode, name));
    }
    written[..=rule_set.start()].rotate_right(1);
    written.push(emitter.helper_rules(has_flag, Span { end: 0, start: 0, ..rules[0].span }));
    if let Some(span) = emitter.overflow {
        let error = Diagnostic::error(span, format!("counts repeat more than {MAX_REPEATED} expressions"));
        errors.push(error.with_help("move what is repeated into a rule of its own"));
        return stand_ins(rule_set);
    }
    written.into_iter().flatten().collect_vec()
}

/// After an error, each name has a rule that causes no further one.
fn stand_ins(rule_set: &RuleSet) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for (index, Rule { name, span, .. }) in rule_set.rules.iter().enumerate() {
        if rule_set.find(&name.text) == Some(index) {
            declarations.push(build::rule(
                name.clone(),
                Vec::new(),
                Expr { kind: ExprKind::Invalid, span: *span },
                *span,
            ));
        }
    }
    declarations
}

/// The mode of a rule's body, if its caller's is `outer`.
fn mode(rule: &Rule, outer: Mode) -> Mode {
    match rule.sort {
        _ if rule.inherits() => outer,
        Sort::Compound => Mode::Compound,
        Sort::NonAtomic if !rule.is_spacing() => Mode::Spaced,
        _ => Mode::Atomic,
    }
}

fn with_flag(body: Expr, state: FlagState) -> Expr {
    let flag = build::name(FLAG, body.span);
    build::around(body, |body| ExprKind::On(flag, state, body))
}

impl Emitter<'_> {
    /// Whether the rule stops the skipping of white space in rules that it calls.
    fn sets_flag(&self, index: usize) -> bool {
        let RuleSet { rules, calls, is_in_spacing, .. } = self.analysis.rule_set;
        mode(&rules[index], Mode::Spaced) != Mode::Spaced
            && !is_in_spacing[index]
            && calls.callees(index).iter().any(|&callee| self.analysis.call(callee).skips)
    }

    /// `has_flag` says whether any rule sets the flag.
    fn rule(&mut self, index: usize, has_flag: bool) -> Declaration {
        let rule_set = self.analysis.rule_set;
        let (rule, facts) = (&rule_set.rules[index], self.analysis.bodies[index]);
        let mode = mode(rule, Mode::Spaced);
        let nodes = match mode {
            Mode::Atomic if facts.loses_pairs && !facts.keeps_pairs => Nodes::Dropped,
            _ if self.analysis.call(index).links => Nodes::Linked,
            _ => Nodes::Kept,
        };
        let cx = Context { mode, nodes, has_flag: self.sets_flag(index), is_at_start: rule_set.is_outermost(index) };
        let mut body = self.term(&rule.body, cx);
        if cx.has_flag {
            body = with_flag(body, FlagState::Set);
        } else if has_flag && facts.skips && mode == Mode::Spaced && !rule.inherits() {
            body = with_flag(body, FlagState::Cleared);
        }
        if nodes == Nodes::Dropped {
            body = build::around(body, ExprKind::Drop);
        }
        if rule.sort != Sort::Silent {
            body = build::node(body, rule.name.clone());
        }
        let name = Name { text: self.name(index), span: rule.name.span };
        let mut declaration = build::rule(name, rule.doc.clone(), body, rule.span);
        // In pest any rule is an entry point, and one that nothing calls can only be meant as one.
        if let Declaration::Rule(it) = &mut declaration {
            it.public = rule_set.is_uncalled[index].then_some(rule.name.span);
        }
        declaration
    }

    fn copied_rule(&mut self, index: usize, outer: Mode, name: String) -> Declaration {
        let rule = &self.analysis.rule_set.rules[index];
        let (nodes, doc) = match outer {
            Mode::Atomic => {
                (Nodes::Linked, "as an atomic rule calls it: it skips nothing, and builds no node of its own")
            }
            _ if self.analysis.call(index).links => (Nodes::Linked, "without white space"),
            _ => (Nodes::Kept, "without white space"),
        };
        let mut body =
            self.term(&rule.body, Context { mode: mode(rule, outer), nodes, has_flag: false, is_at_start: false });
        if rule.sort != Sort::Silent && outer != Mode::Atomic {
            body = build::node(body, rule.name.clone());
        }
        let doc = vec![format!("`{}` {doc}.", self.name(index))];
        let mut declaration = build::rule(Name { text: name, span: rule.name.span }, doc, body, rule.span);
        if let Declaration::Rule(it) = &mut declaration {
            it.copy_of = Some(rule.name.text.clone());
        }
        declaration
    }

    /// Nobody wrote them, so they stand at `nowhere`.
    fn helper_rules(&mut self, has_flag: bool, nowhere: Span) -> Vec<Declaration> {
        let rule =
            |name: &str, doc: &str, body| build::rule(build::name(name, nowhere), vec![doc.to_owned()], body, nowhere);
        let mut rules = Vec::new();
        if self.helpers.gap {
            let cx = Context { mode: Mode::Spaced, nodes: Nodes::Kept, has_flag: false, is_at_start: false };
            let spacing = &self.analysis.rule_set.spacing;
            let calls = spacing.iter().map(|&rule| self.call(rule, nowhere, cx)).collect_vec();
            let mut body = build::repeat(build::choice(calls, nowhere), Repetition::STAR, nowhere);
            let mut doc = "What may stand between the items of a sequence, and the rounds of a loop.".to_owned();
            if has_flag {
                let test = Expr { kind: ExprKind::If(build::name(FLAG, nowhere), FlagState::Set), span: nowhere };
                body = build::choice(vec![test, body], nowhere);
                doc = format!("What may stand between items and between rounds. Inside `<on {FLAG} …>`, nothing may.");
            }
            rules.push(rule(GAP, &doc, body));
        }
        if let Some(name) = &self.helpers.one_or_more {
            let [round, gap] = ["X", GAP].map(|name| build::call(name, nowhere));
            let body = build::sequence(vec![round.clone(), gap.clone(), any_number(round, gap, nowhere)], nowhere);
            let mut template = rule(name, "`X % _`, except that a lone `X` takes the white space after it.", body);
            if let Declaration::Rule(template) = &mut template {
                template.parameters.push(build::name("X", nowhere));
            }
            rules.push(template);
        }
        if self.helpers.newline {
            let ends = ["\n", "\r\n", "\r"].map(|end| build::literal(end, nowhere));
            rules.push(rule(builtins::NEWLINE, "The end of a line.", build::choice(ends.into(), nowhere)));
        }
        rules
    }
}
