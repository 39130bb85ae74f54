//! Expressions as text and meaning together. Every text binds as tightly as a name does.

use crate::model::{Expr, Operator, Test, Word};

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    pub(crate) means: Expr,
}

pub(crate) fn written(text: impl Into<String>, means: Expr) -> Written {
    Written { text: text.into(), means }
}

pub(crate) fn literal(text: Word) -> Written {
    written(format!("'{}'", text.replace('\n', "\\n")), Expr::Literal(text))
}

pub(crate) fn class((text, test): (Word, Test)) -> Written {
    written(text, Expr::Class(text, test))
}

pub(crate) fn tag(name: Word) -> Written {
    written(format!("#{name}"), Expr::Tag(name))
}

pub(crate) fn any() -> Written {
    written(".", Expr::Any)
}

pub(crate) fn sequence(items: impl IntoIterator<Item = Written>) -> Written {
    join(items, " ", Expr::Sequence)
}

pub(crate) fn choice(items: impl IntoIterator<Item = Written>) -> Written {
    join(items, " / ", Expr::Choice)
}

fn join(items: impl IntoIterator<Item = Written>, separator: &str, kind: fn(Vec<Expr>) -> Expr) -> Written {
    let (texts, items): (Vec<_>, Vec<_>) = items.into_iter().map(|item| (item.text, item.means)).unzip();
    written(format!("({})", texts.join(separator)), kind(items))
}

pub(crate) fn negation(set: bool) -> Word {
    if set { "" } else { "!" }
}

impl Written {
    /// The text without its outer parentheses, for where it stands alone.
    pub(crate) fn bare(&self) -> &str {
        self.text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(&self.text)
    }

    /// Applies an operator; `form` has `…` in place of the operand.
    pub(crate) fn spelt(self, form: &str, operator: Operator) -> Self {
        let operand = if form.starts_with('(') { &self.text } else { self.bare() };
        written(form.replace('…', operand), self.means.under(operator))
    }

    pub(crate) fn star(self) -> Self {
        self.spelt("(…*)", Operator::Repeat(0, None))
    }

    pub(crate) fn plus(self) -> Self {
        self.spelt("(…+)", Operator::Repeat(1, None))
    }

    pub(crate) fn optional(self) -> Self {
        self.spelt("(…?)", Operator::Optional)
    }

    pub(crate) fn refused(self) -> Self {
        self.spelt("(!…)", Operator::Not)
    }

    pub(crate) fn node(self) -> Self {
        self.spelt("{ … }", Operator::Node)
    }

    pub(crate) fn fold(self, label: Option<Word>) -> Self {
        self.spelt(&format!("{{${} … }}", label.unwrap_or("")), Operator::Fold(label))
    }

    pub(crate) fn link(self, label: Option<Word>) -> Self {
        self.spelt(&format!("${}(…)", label.unwrap_or("")), Operator::Link(label))
    }
}
