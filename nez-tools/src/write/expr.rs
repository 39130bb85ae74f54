//! Turns an expression into the pieces that the layout arranges.

use nez_compiler::source::Span;
use nez_compiler::syntax::{Expr, ExprKind as K, Fixity, Name, Rule, RuleName};

use super::layout::{Doc, Item, Joint};
use super::original::Original;
use super::page::Spacing;
use super::spell;

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Sequence,
    Separated,
    Prefix,
    Suffix,
    Primary,
}

/// With an original, it keeps what that says. Without one, it works from the tree alone.
#[derive(Default)]
pub(super) struct Builder<'a, 'text> {
    original: Option<&'a mut Original<'text>>,
    /// The width of the longest `left`, `prefix` or the like in the table being written.
    fixity_width: usize,
}

impl<'a, 'text> Builder<'a, 'text> {
    pub(super) fn keeping(original: &'a mut Original<'text>) -> Self {
        Self { original: Some(original), fixity_width: 0 }
    }

    pub(super) fn body(mut self, rule: &Rule) -> Doc {
        self.inside(&rule.body, 0)
    }

    pub(super) fn alone(mut self, expr: &Expr) -> Doc {
        self.inside(expr, 0)
    }

    fn written(&self, span: Span) -> Option<&'text str> {
        self.original.as_ref().map(|original| original.text(span))
    }

    fn name(&self, name: &RuleName) -> String {
        spell::rule_name(name, self.original.as_deref())
    }

    /// Looks through the wrappers that mean nothing, unless an author wrote them.
    fn bare<'e>(&self, mut expr: &'e Expr) -> &'e Expr {
        loop {
            expr = match &expr.kind {
                K::Group(body) if self.original.is_none() => body,
                K::Sequence(items) | K::Choice(items) if items.len() == 1 => &items[0],
                _ => return expr,
            };
        }
    }

    /// Adds the comments that start before `end`.
    fn comments(&mut self, end: usize, items: &mut Vec<Item>) {
        while self.comment(end, items) {}
    }

    fn comment(&mut self, end: usize, items: &mut Vec<Item>) -> bool {
        let next = self.original.as_mut().and_then(|original| original.comment_before(end));
        items.extend(next.map(|(gap, text)| Item { doc: Doc::comment(text), starts_line: gap != Spacing::SameLine }));
        next.is_some()
    }

    /// Adds `expr`, and the comments before it.
    fn item(&mut self, expr: &Expr, least: Precedence, items: &mut Vec<Item>) {
        self.comments(expr.span.start, items);
        let spacing = self.original.as_mut().map_or(Spacing::SameLine, |original| original.advance(expr.span.start));
        let expr = self.bare(expr);
        let needs_brackets = self.original.is_none() && precedence(expr) < least;
        let doc = if needs_brackets { Doc::around("(", self.expr(expr), ")") } else { self.expr(expr) };
        if let Some(original) = &mut self.original {
            original.advance(expr.span.end);
        }
        items.push(Item { doc, starts_line: spacing != Spacing::SameLine });
    }

    fn operand(&mut self, expr: &Expr, least: Precedence) -> Doc {
        let mut items = Vec::new();
        self.item(expr, least, &mut items);
        Doc::list(Joint::Space, items)
    }

    /// All that stands between two brackets, of which the second is at `end`. With 0, the comments
    /// after the expression are left for whatever comes next.
    fn inside(&mut self, expr: &Expr, end: usize) -> Doc {
        let K::Choice(alternatives) = &self.bare(expr).kind else { return self.sequence(expr, end) };
        let mut items = Vec::new();
        for alternative in alternatives {
            let start = alternative.span.start;
            while !items.is_empty()
                && self.original.as_ref().is_some_and(|original| original.is_at_comment())
                && self.comment(start, &mut items)
            {}
            let spacing = self.original.as_ref().map(|original| original.spacing(original.next_start(start)));
            let starts_line = spacing.is_some_and(|spacing| spacing != Spacing::SameLine);
            items.push(Item { doc: self.sequence(alternative, 0), starts_line });
        }
        self.comments(end, &mut items);
        Doc::list(Joint::Slash, items)
    }

    fn sequence(&mut self, expr: &Expr, end: usize) -> Doc {
        let mut items = Vec::new();
        match &self.bare(expr).kind {
            K::Sequence(parts) if !parts.is_empty() => {
                parts.iter().for_each(|part| self.item(part, Precedence::Separated, &mut items));
            }
            _ => self.item(expr, Precedence::Sequence, &mut items),
        }
        self.comments(end, &mut items);
        Doc::list(Joint::Space, items)
    }

    fn expr(&mut self, expr: &Expr) -> Doc {
        let written = self.written(expr.span);
        let is_written_with = |start: &str| written.is_some_and(|text| text.starts_with(start));
        let leaf = |spelling: String| Doc::text(written.map_or(spelling, str::to_owned));
        let label = |label: &Option<Name>| label.as_ref().map(|name| name.text.clone()).unwrap_or_default();
        let (open, body, close) = match &expr.kind {
            K::Literal(text, case) => return leaf(spell::literal(text, *case)),
            K::CaselessToken(text) => return leaf(spell::quoted(text, '"') + "i"),
            K::Class(class) => return leaf(spell::class(class)),
            K::Any => return Doc::text("."),
            K::Operand => return Doc::text("<operand>"),
            K::Start => return Doc::text("<start>"),
            K::Stack(operator) => return leaf(spell::stack(operator)),
            K::Tag(tag) => return leaf(format!("#{}", tag.text)),
            K::Text(text) => return leaf(spell::quoted(text, '`')),
            K::Invalid => return leaf("!''".to_owned()),
            K::Symbol(operator, name) => {
                return Doc::text(format!("<{} {}>", spell::operator(*operator), self.name(name)));
            }
            K::ExistsText(name, text) => {
                return Doc::text(format!("<exists {} {}>", self.name(name), spell::quoted(text, '\'')));
            }
            K::If(flag, state) => return Doc::text(format!("<if {}>", spell::flag(flag, *state))),
            K::Call(name, arguments) => return self.call(name, arguments, expr.span.end),
            K::Sequence(items) if items.is_empty() => return Doc::text("''"),
            K::Choice(items) if items.is_empty() => return Doc::text("!''"),
            K::Sequence(_) | K::Choice(_) => return self.inside(expr, 0),
            K::Repeat(body, times) => {
                return Doc::around("", self.operand(body, Precedence::Primary), spell::repetition(*times, written));
            }
            K::Separated(item, separator) => return self.separated(item, "% ", separator),
            K::Terminated(item, separator) => return self.separated(item, "%% ", separator),
            K::Operators(parts) => return self.table(parts, expr.span.end),
            K::And(body) => return self.prefixed("&", body),
            K::Not(body) => return self.prefixed("!", body),
            K::Drop(body) => return self.prefixed("~", body),
            K::Link(None, body) if is_written_with("@") => return self.prefixed("@", body),
            K::Recover(body, skip) => return self.recover(body, skip, expr.span.end),
            K::Group(body) => ("(".to_owned(), body, ")"),
            K::Node(body) => ("{ ".to_owned(), body, " }"),
            K::Fold(None, body) if is_written_with("{@") => ("{@ ".to_owned(), body, " }"),
            K::Fold(name, body) => (format!("{{${} ", label(name)), body, " }"),
            K::Link(name, body) => (format!("${}(", label(name)), body, ")"),
            K::Presence(name, body) => (format!("${}?(", name.text), body, ")"),
            K::Level(fixity, body) => (format!("<{:1$} ", fixity.word(), self.fixity_width), body, ">"),
            K::Def(name, body) => (format!("<def {} ", name.text), body, ">"),
            K::Push(body) => ("<push ".to_owned(), body, ">"),
            K::Aside(body) => ("<aside ".to_owned(), body, ">"),
            K::Block(body) => ("<block ".to_owned(), body, ">"),
            K::Local(name, body) => (format!("<local {} ", self.name(name)), body, ">"),
            K::On(flag, state, body) => (format!("<on {} ", spell::flag(flag, *state)), body, ">"),
            K::Expect(text, body) => (format!("<expect {} ", spell::quoted(text, '\'')), body, ">"),
        };
        let is_block = self.original.as_ref().is_some_and(|original| {
            let start = original.next_start(body.span.start);
            original.spacing(start) != Spacing::SameLine
        });
        let body = self.inside(body, expr.span.end);
        if is_block { Doc::block(&open, body, close) } else { Doc::around(open, body, close) }
    }

    fn prefixed(&mut self, operator: &str, body: &Expr) -> Doc {
        Doc::around(operator, self.operand(body, Precedence::Suffix), "")
    }

    fn separated(&mut self, item: &Expr, sign: &str, separator: &Expr) -> Doc {
        let item = self.operand(item, Precedence::Suffix);
        let separator = Doc::around(sign, self.operand(separator, Precedence::Suffix), "");
        Doc::list(Joint::Space, [item, separator].map(|doc| Item { doc, starts_line: false }).into())
    }

    /// `<operators Primary`, and then each level on a line of its own, with their alternatives lined up.
    fn table(&mut self, parts: &[Expr], end: usize) -> Doc {
        let Some((primary, levels)) = parts.split_first() else { return Doc::text("!''") };
        let head = Doc::around("<operators ", self.operand(primary, Precedence::Separated), "");
        let widest = levels.iter().filter_map(fixity).map(|fixity| fixity.word().len()).max();
        let outer = std::mem::replace(&mut self.fixity_width, widest.unwrap_or(0));
        let mut rows = Vec::new();
        for level in levels {
            self.item(level, Precedence::Primary, &mut rows);
        }
        self.comments(end, &mut rows);
        self.fixity_width = outer;
        if rows.is_empty() { Doc::around("", head, ">") } else { Doc::table(head, rows) }
    }

    fn recover(&mut self, body: &Expr, skip: &Expr, end: usize) -> Doc {
        let mut items = Vec::new();
        self.item(body, Precedence::Suffix, &mut items);
        self.item(skip, Precedence::Suffix, &mut items);
        self.comments(end, &mut items);
        Doc::around("<recover ", Doc::list(Joint::Space, items), ">")
    }

    fn call(&mut self, name: &RuleName, arguments: &[Expr], end: usize) -> Doc {
        let name = self.name(name);
        if arguments.is_empty() {
            return Doc::text(name);
        }
        let items = arguments.iter().enumerate().map(|(index, argument)| {
            let is_last = index + 1 == arguments.len();
            let doc = if is_last { self.inside(argument, end) } else { Doc::around("", self.inside(argument, 0), ",") };
            Item { doc, starts_line: false }
        });
        Doc::around(name + "(", Doc::list(Joint::Space, items.collect()), ")")
    }
}

fn fixity(level: &Expr) -> Option<Fixity> {
    match level.kind {
        K::Level(fixity, _) => Some(fixity),
        _ => None,
    }
}

fn precedence(expr: &Expr) -> Precedence {
    match &expr.kind {
        K::Sequence(items) if items.is_empty() => Precedence::Primary,
        K::Choice(_) => Precedence::Choice,
        K::Sequence(_) => Precedence::Sequence,
        K::Separated(..) | K::Terminated(..) => Precedence::Separated,
        K::And(_) | K::Not(_) | K::Drop(_) | K::Invalid => Precedence::Prefix,
        K::Repeat(..) => Precedence::Suffix,
        _ => Precedence::Primary,
    }
}
