//! A rule's railroad diagram. It shows what the rule matches, and not the tree that it builds.

use std::cell::Cell;
use std::ptr;

use nez_compiler::syntax::{Expr, ExprKind as K, Fixity, Repetition, Rule, RuleName};
use nez_tools::{print_expr, spell};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Stylesheet, Terminal,
};

use super::catalogue::{Catalogue, Entry};
use crate::output::escape::visible;

/// A wider sequence goes on in another row.
const WIDEST: i64 = 760;
/// A longer text is cut short.
const LONGEST_TEXT: usize = 60;

/// A template of at most so many expressions is drawn in the place of its use, for so many uses in a diagram.
const LARGEST_TEMPLATE: usize = 32;
const MOST_TEMPLATES: usize = 32;

type Piece = Box<dyn Node>;

struct Drawer<'a> {
    catalogue: &'a Catalogue<'a>,
    rule: &'a Rule,
    link: fn(&str) -> String,
    /// If `rule` is a template that is drawn at its use: the drawer there, and the arguments.
    caller: Option<(&'a Drawer<'a>, &'a [Expr])>,
    templates_left: &'a Cell<usize>,
}

/// An `<svg>` for a page that has the theme. A call links to `#` and the id of its rule.
pub(crate) fn inline(catalogue: &Catalogue<'_>, entry: &Entry<'_>) -> String {
    svg(&diagram(catalogue, entry, |id| format!("#{id}")))
}

/// An SVG file. A call links to the file of its rule.
pub(crate) fn file(catalogue: &Catalogue<'_>, entry: &Entry<'_>) -> String {
    let mut diagram = diagram(catalogue, entry, |id| format!("{id}.svg"));
    // Few programs but browsers know the variables of our theme.
    diagram.add_stylesheet(&Stylesheet::LightRendersafe);
    diagram.add_css("text { white-space: pre; }");
    svg(&diagram) + "\n"
}

/// Spaces in a literal must show, so a text cannot start with the line end that follows each tag.
fn svg(diagram: &Diagram<Sequence<Piece>>) -> String {
    diagram.to_string().replace(">\n", ">")
}

fn shown(text: &str) -> String {
    text.char_indices().nth(LONGEST_TEXT).map_or_else(|| visible(text), |(end, _)| visible(&text[..end]) + "…")
}

fn comment(text: &str) -> Piece {
    Box::new(Comment::new(shown(text)))
}

fn boxed(label: &str, inner: Piece) -> Piece {
    Box::new(LabeledBox::new(inner, comment(label)))
}

fn sequence(pieces: impl IntoIterator<Item = Piece>) -> Piece {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for piece in pieces {
        let own = piece.compute_geometry().width + 10;
        if width > 0 && width + own > WIDEST {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += own;
        row.push(piece);
    }
    if !rows.is_empty() {
        rows.push(Sequence::new(row));
        return Box::new(Stack::new(rows));
    }
    if row.len() > 1 { Box::new(Sequence::new(row)) } else { row.pop().unwrap_or(Box::new(Empty)) }
}

fn diagram(catalogue: &Catalogue<'_>, entry: &Entry<'_>, link: fn(&str) -> String) -> Diagram<Sequence<Piece>> {
    let drawer = Drawer { catalogue, rule: entry.rule, link, caller: None, templates_left: &Cell::new(MOST_TEMPLATES) };
    let pieces: Vec<Piece> = vec![Box::new(SimpleStart), drawer.draw(&entry.rule.body), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(pieces));
    let size = diagram.compute_geometry();
    diagram.attr("width".into()).or_insert(size.width.to_string());
    diagram.attr("height".into()).or_insert(size.height.to_string());
    diagram.attr("aria-label".into()).or_insert(format!("Diagram of {}", shown(&entry.name)));
    diagram
}

impl Drawer<'_> {
    fn draw(&self, expr: &Expr) -> Piece {
        sequence(self.pieces(expr))
    }

    /// What stands in a row for `expr`.
    fn pieces(&self, expr: &Expr) -> Vec<Piece> {
        let piece: Piece = match &expr.kind {
            K::Tag(_) | K::Text(_) => return Vec::new(),
            K::Literal(text, _) if text.is_empty() => return Vec::new(),
            K::Sequence(_) | K::Group(_) | K::Node(_) | K::Fold(..) | K::Link(..) | K::Drop(_) | K::Expect(..) => {
                return expr.children().flat_map(|it| self.pieces(it)).collect();
            }
            K::Recover(normal, _) => return self.pieces(normal),
            K::Literal(..) | K::CaselessToken(_) | K::Class(_) => Box::new(Terminal::new(shown(&print_expr(expr)))),
            K::Any => Box::new(Terminal::new("any character".into())),
            K::Call(name, arguments) if arguments.is_empty() => match self.argument(name) {
                Some((caller, argument)) => return caller.pieces(argument),
                None => self.call(name, &spell::name(name)),
            },
            K::Call(name, arguments) => self.expanded(name, arguments).unwrap_or_else(|| {
                let arguments = arguments.iter().map(|it| boxed("argument", self.draw(it)));
                boxed("template", sequence(std::iter::once(self.call(name, &spell::name(name))).chain(arguments)))
            }),
            K::Operand => self.operand(),
            K::Choice(items) => Box::new(Choice::new(items.iter().map(|it| self.draw(it)).collect())),
            K::Repeat(body, times) => self.repeat(body, *times),
            K::Presence(_, body) => self.repeat(body, Repetition::OPTIONAL),
            K::Separated(item, separator) => Box::new(Repeat::new(self.draw(item), self.draw(separator))),
            K::Terminated(item, separator) => {
                // Drawing a large separator twice at each level would double the picture at each.
                let is_small = separator.descendants().iter().all(|it| !matches!(it.kind, K::Terminated(..)));
                let last = if is_small { self.draw(separator) } else { comment("the separator") };
                return vec![
                    Box::new(Repeat::new(self.draw(item), self.draw(separator))),
                    Box::new(Optional::new(last)),
                ];
            }
            K::Not(body) if matches!(body.ungrouped().kind, K::Any) => comment("end of input"),
            K::Not(body) => boxed("not ahead", self.draw(body)),
            K::And(body) => boxed("ahead", self.draw(body)),
            K::Operators(items) => self.table(items),
            K::Symbol(_, name) | K::ExistsText(name, _) => self.call(name, &print_expr(expr)),
            K::Def(name, body) => boxed(&format!("<def {}>", name.text), self.draw(body)),
            K::Local(name, body) => boxed(&format!("<local {}>", spell::name(name)), self.draw(body)),
            K::On(flag, state, body) => boxed(&format!("<on {}>", spell::flag(flag, *state)), self.draw(body)),
            // Any other operator is shown as it is written.
            _ => match (print_expr(expr), expr.children().next()) {
                (text, Some(body)) => boxed(&format!("{}>", text.split(' ').next().unwrap_or("<")), self.draw(body)),
                (text, None) => comment(&text),
            },
        };
        vec![piece]
    }

    /// What a parameter stands for, and the drawer of the place where that is written.
    fn argument(&self, name: &RuleName) -> Option<(&Drawer<'_>, &Expr)> {
        let ((caller, arguments), name) = (self.caller?, spell::name(name));
        Some((caller, arguments.get(self.rule.parameters.iter().position(|it| it.text == name)?)?))
    }

    /// A template's body with these arguments, unless it is large or this is a use within itself.
    fn expanded(&self, name: &RuleName, arguments: &[Expr]) -> Option<Piece> {
        let Entry { rule, id, .. } = self.catalogue.called(self.rule, name)?;
        let mut callers = std::iter::successors(Some(self), |it| Some(it.caller?.0));
        if rule.parameters.len() != arguments.len()
            || rule.body.descendants().len() > LARGEST_TEMPLATE
            || callers.any(|it| ptr::eq(it.rule, *rule))
        {
            return None;
        }
        self.templates_left.set(self.templates_left.get().checked_sub(1)?);
        let body = Drawer { rule, caller: Some((self, arguments)), ..*self }.draw(&rule.body);
        Some(Box::new(LabeledBox::new(body, Link::new(comment(&spell::name(name)), (self.link)(id)))))
    }

    fn call(&self, name: &RuleName, text: &str) -> Piece {
        let piece: Piece = match name {
            RuleName::Token(_) => Box::new(Terminal::new(shown(text))),
            _ => Box::new(NonTerminal::new(shown(text))),
        };
        match self.catalogue.called(self.rule, name) {
            Some(entry) => Box::new(Link::new(piece, (self.link)(&entry.id))),
            None => piece,
        }
    }

    fn repeat(&self, body: &Expr, Repetition { min, max }: Repetition) -> Piece {
        let back = match (min, max) {
            (_, Some(0)) => return Box::new(Empty),
            (_, Some(1)) => None,
            (0 | 1, None) => Some(Box::new(Empty) as Piece),
            (_, None) => Some(comment(&format!("{min} or more times"))),
            (_, Some(max)) if min == max => Some(comment(&format!("{min} times"))),
            (_, Some(max)) => Some(comment(&format!("{min} to {max} times"))),
        };
        let piece = match back {
            Some(back) => Box::new(Repeat::new(self.draw(body), back)),
            None => self.draw(body),
        };
        if min == 0 { Box::new(Optional::new(piece)) } else { piece }
    }

    fn operand(&self) -> Piece {
        self.call(&self.rule.name, &spell::name(&self.rule.name))
    }

    /// One branch for each level, from the loosest, and the primary last.
    fn table(&self, items: &[Expr]) -> Piece {
        let (primary, levels) = items.split_at(items.len().min(1));
        let level = |(number, level): (usize, &Expr)| {
            let K::Level(fixity, body) = &level.kind else { return self.draw(level) };
            let alternatives = if let K::Choice(items) = &body.kind { items } else { std::slice::from_ref(&**body) };
            // A node or a fold writes its own right operand.
            let builds = |it: &Expr| it.descendants().iter().any(|it| matches!(it.kind, K::Node(_) | K::Fold(..)));
            let right = |is_wanted: bool| (is_wanted && *fixity != Fixity::Postfix).then(|| self.operand());
            let is_plain = !alternatives.iter().any(builds);
            let own = |it: &Expr| sequence(self.pieces(it).into_iter().chain(right(!is_plain && !builds(it))));
            let mut branches: Vec<_> = alternatives.iter().map(own).collect();
            let middle = if branches.len() == 1 { branches.pop() } else { Some(Box::new(Choice::new(branches)) as _) };
            let left = (*fixity != Fixity::Prefix).then(|| self.operand());
            boxed(
                &format!("level {number}, {}", fixity.word()),
                sequence([left, middle, right(is_plain)].into_iter().flatten()),
            )
        };
        Box::new(Choice::new((1..).zip(levels).map(level).chain(primary.iter().map(|it| self.draw(it))).collect()))
    }
}
