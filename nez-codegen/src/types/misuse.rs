//! The errors for a plain enum or a `bool` that stands where Rust has no type for it.

use nez_compiler::bit_set::BitSet;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Expr, ExprKind, Grammar, Origin, Part, RuleId};
use nez_compiler::ir::Vocabulary;

use super::bag::Holds;
use super::fields::DraftField;
use super::structs::Drafts;
use super::{Cardinality, Type};

pub(super) struct Checker<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) drafts: &'a Drafts,
    /// The types that each rule can leave, if it leaves one node.
    pub(super) rule_sets: &'a [Option<BitSet>],
}

impl Checker<'_> {
    /// Checks every root and every field. The error is about the first fault, with a note at each other one.
    pub(super) fn check(&self, roots: &[(RuleId, Holds)]) -> Result<(), Diagnostic> {
        let mut errors = Vec::new();
        for (entry, holds) in roots {
            errors.extend(self.place(holds, &[*entry]).err());
        }
        for draft in &self.drafts.structs {
            for field in &draft.fields {
                errors.extend(self.field(field, &draft.rules).err());
            }
        }
        let mut errors = errors.into_iter();
        let Some(mut first) = errors.next() else { return Ok(()) };
        let mut shown = vec![first.primary.span];
        for Diagnostic { primary, message, .. } in errors {
            if !shown.contains(&primary.span) {
                shown.push(primary.span);
                first = first.with_note(primary.span, format!("also: {message}"));
            }
        }
        Err(first)
    }

    /// Checks a field of the struct that `rules` build.
    fn field(&self, field: &DraftField, rules: &[RuleId]) -> Result<(), Diagnostic> {
        let Some(owner) = self.owner(&field.holds, &|ty| ty == Type::Bool) else {
            return self.place(&field.holds, rules);
        };
        let label = &field.name;
        let (problem, help) = if self.drafts.of(&field.holds.kinds).len() > 1 {
            ("also holds other children", format!("give it a label of its own, or write `${label}(…)?` to get a node"))
        } else if matches!(field.cardinality, Cardinality::Array(_) | Cardinality::Many) {
            let help = format!("give each its own label or its own node, or write `${label}(…)?` to get a `Vec`");
            ("can be there more than once", help)
        } else {
            return Ok(());
        };
        let link = self.find(&|_| true, &|expr| matches!(expr.kind, ExprKind::Link(rule, ..) if rule == owner));
        let message = format!("`${label}?(…)` is one `bool`, but `${label}` {problem}");
        Err(Diagnostic::error(link.map_or(self.grammar[owner].name.span, |link| link.span), message)
            .with_note(self.grammar[rules[0]].name.span, "in a node of this rule")
            .with_help(help))
    }

    /// Checks what a field or a root of `rules` holds.
    fn place(&self, holds: &Holds, rules: &[RuleId]) -> Result<(), Diagnostic> {
        let is_union = self.drafts.of(&holds.kinds).len() > 1;
        let Some(owner) = self.owner(holds, &|ty| is_union && matches!(ty, Type::Plain(_))) else { return Ok(()) };
        let declared = &self.grammar[owner];
        if let Origin::Part(_, Part::Operators) = declared.origin {
            let message = "the plain operators of this table share `$op` with a node of your own";
            return Err(Diagnostic::error(declared.name.span, message)
                .with_help("give your node a tag other than `#Binary`, `#Unary` and `#Postfix`"));
        }
        // The call to change is in a rule that mixes the enum with others, or else in the node itself.
        let mixes = |rule: RuleId| self.rule_sets[rule.0].as_ref().is_some_and(|set| set.len() > 1);
        let is_the_enum =
            |rule: RuleId| self.rule_sets[rule.0].is_some() && self.rule_sets[rule.0] == self.rule_sets[owner.0];
        let is_call = |expr: &Expr| matches!(expr.kind, ExprKind::Call(rule) if is_the_enum(rule));
        let call = (self.find(&|rule| holds.rules.contains(rule.0) && mixes(rule), &is_call))
            .or_else(|| self.find(&|rule| rules.contains(&rule), &is_call))
            .or_else(|| self.find(&|rule| holds.rules.contains(rule.0), &is_call));
        let name = &declared.name.text;
        let message = format!("the plain enum `{name}` cannot be a variant of another enum");
        Err(Diagnostic::error(call.map_or(declared.name.span, |call| call.span), message)
            .saying("other nodes can stand in its place")
            .with_note(declared.name.span, "it has no span, which each variant needs")
            .with_help(format!("put a node around it: `{{ $({name}) #{name}Node }}`")))
    }

    /// The rule that builds the first of these nodes whose type passes `test`.
    fn owner(&self, holds: &Holds, test: &dyn Fn(Type) -> bool) -> Option<RuleId> {
        self.vocabulary.kinds[holds.kinds.iter().find(|&kind| test(self.drafts.type_of_kind(kind)))?].0
    }

    /// The first expression that passes `test`, in the written rules that `is_searched`.
    fn find(&self, is_searched: &dyn Fn(RuleId) -> bool, test: &dyn Fn(&Expr) -> bool) -> Option<&Expr> {
        for (id, rule) in self.grammar.iter() {
            let written = if let Origin::Part(whole, _) | Origin::Seed(whole) = rule.origin { whole } else { id };
            if is_searched(written)
                && let Some(found) = rule.body.descendants().find(|expr| test(expr))
            {
                return Some(found);
            }
        }
        None
    }
}
