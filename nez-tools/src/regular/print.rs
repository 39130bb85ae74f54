//! The printed form of types: `Prod = Mul[Val, Prod] | Val`.

use std::fmt::{self, Display, Formatter};

use nez_compiler::regular::{Type, TypeKind};
use nez_runtime::__private::Escaped;

use super::Types;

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
        for definition in shown {
            let name = name(&definition.name);
            let line = format!("{name} = {}", self.text(&definition.body, Precedence::Choice));
            if line.chars().count() <= WIDTH {
                writeln!(f, "{line}")?;
            } else {
                let bar = format!("\n{} | ", " ".repeat(name.chars().count()));
                writeln!(f, "{name} = {}", self.joined(definition.body.alternatives(), &bar, Precedence::Sequence))?;
            }
        }
        Ok(())
    }
}

/// A token rule's name, and one that reads as a type, is quoted.
fn name(name: &str) -> String {
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_word && !matches!(name, "Empty" | "Never") { name.to_owned() } else { format!("\"{}\"", Escaped(name)) }
}

impl Types {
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
