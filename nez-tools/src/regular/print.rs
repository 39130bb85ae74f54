//! The printed form of types: `Prod = Mul[Val, Prod] | Val`.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use nez_compiler::grammar::RuleId;
use nez_compiler::regular::{Type, TypeKind};
use nez_runtime::__private::Escaped;

use super::{Definition, Types, descendants};

/// A longer definition gets a line for each alternative.
const WIDTH: usize = 100;

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Sequence,
    Suffix,
    Primary,
}

/// One line for each variable that can stand for a node, in the grammar's order.
impl Display for Types {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut shown: Vec<_> = self.shown().collect();
        shown.sort_by_key(|definition| definition.rule);
        shown.into_iter().try_for_each(|definition| writeln!(f, "{}", self.line(definition)))
    }
}

/// A token rule's name, and one that reads as a type, is quoted.
fn name(name: &str) -> String {
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_word && !matches!(name, "Empty" | "Never") { name.to_owned() } else { format!("\"{}\"", Escaped(name)) }
}

impl Types {
    /// The definitions that are printed for a rule: its own, and those that arose in it.
    pub fn of_rule(&self, rule: RuleId) -> Vec<String> {
        self.shown().filter(|it| it.rule == rule).map(|it| self.line(it)).collect()
    }

    /// Each distinct `Tag[T]` with this tag, and the rule whose type has it.
    pub fn of_tag(&self, tag: &str) -> Vec<(RuleId, String)> {
        self.parts(|kind| matches!(kind, TypeKind::Node(node, _) if self.tags[node.tag.0] == tag))
    }

    /// Each distinct `$label=T` with this label, and the rule whose type has it.
    pub fn of_label(&self, label: &str) -> Vec<(RuleId, String)> {
        self.parts(|kind| matches!(kind, TypeKind::Link(link, _) if *link.name == *label))
    }

    fn parts(&self, is_wanted: impl Fn(&TypeKind) -> bool) -> Vec<(RuleId, String)> {
        let all = self.shown().flat_map(|it| descendants(&it.body).map(|part| (it.rule, part)));
        let wanted = all.filter(|(_, part)| is_wanted(part.kind()));
        let distinct: BTreeSet<_> = wanted.map(|(rule, part)| (rule, self.text(part, Precedence::Choice))).collect();
        distinct.into_iter().collect()
    }

    fn line(&self, definition: &Definition) -> String {
        let name = name(&definition.name);
        let line = format!("{name} = {}", self.text(&definition.body, Precedence::Choice));
        if line.chars().count() <= WIDTH {
            return line;
        }
        let bar = format!("\n{} | ", " ".repeat(name.chars().count()));
        format!("{name} = {}", self.joined(definition.body.alternatives(), &bar, Precedence::Sequence))
    }

    fn joined(&self, items: &[Type], separator: &str, least: Precedence) -> String {
        items.iter().map(|item| self.text(item, least)).collect::<Vec<_>>().join(separator)
    }

    fn text(&self, whole: &Type, least: Precedence) -> String {
        let (precedence, text) = match whole.kind() {
            TypeKind::Sequence(items) if items.is_empty() => (Precedence::Primary, "Empty".to_owned()),
            TypeKind::Choice(items) if items.is_empty() => (Precedence::Primary, "Never".to_owned()),
            TypeKind::Sequence(items) => (Precedence::Sequence, self.joined(items, ", ", Precedence::Suffix)),
            TypeKind::Choice(items) if items.contains(&Type::empty()) => {
                let rest = Type::choice(items.iter().filter(|item| item.count().can_be_some()).cloned());
                (Precedence::Suffix, self.text(&rest, Precedence::Primary) + "?")
            }
            TypeKind::Choice(items) => (Precedence::Choice, self.joined(items, " | ", Precedence::Suffix)),
            TypeKind::Star(round) => (Precedence::Suffix, self.text(round, Precedence::Primary) + "*"),
            TypeKind::Node(node, children) => {
                (Precedence::Primary, format!("{}[{}]", self.tags[node.tag.0], self.text(children, Precedence::Choice)))
            }
            TypeKind::Rounds(nodes) => return self.text(nodes, least),
            // A label goes to every node, so `$a=T*` means the same however it is read.
            TypeKind::Link(label, nodes) => {
                (Precedence::Primary, format!("${}={}", label.name, self.text(nodes, least.max(Precedence::Suffix))))
            }
            TypeKind::Variable(variable) => (Precedence::Primary, name(&self.definitions[variable.0].name)),
        };
        if precedence < least { format!("({text})") } else { text }
    }
}
