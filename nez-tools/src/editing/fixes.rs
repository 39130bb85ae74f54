//! The edits that a diagnostic's help describes.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::example::Outcome;
use nez_compiler::source::Span;
use nez_compiler::syntax::{Case, Dialect, Expr, ExprKind, FOREIGN_EQUALS, RuleName};

use super::edit::{Edit, record};
use super::index::{Index, Symbol, holds};
use super::lexer::{self, Kind};
use crate::spell;

/// One way to answer a diagnostic.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// In order, and in the diagnostic's file.
    pub edits: Vec<Edit>,
}

struct Fixer<'a> {
    index: &'a Index,
    finding: &'a Diagnostic,
    /// The finding's place.
    span: Span,
    source: &'a str,
    fixes: Vec<Fix>,
}

/// The fixes of a finding in the grammar of `index`, the likeliest first. `outcomes` are its examples'.
pub fn fixes(index: &Index, finding: &Diagnostic, outcomes: &[Outcome<'_>]) -> Vec<Fix> {
    let span = finding.primary.span;
    let mut fixer = Fixer { index, finding, span, source: &index.sources[span.file].text, fixes: Vec::new() };
    let is_nez = index.file(span.file).dialect == Dialect::Nez;
    match finding.lint {
        None => fixer.error(is_nez),
        Some(Lint::ReversedRange | Lint::KeywordInToken) => fixer.take_proposal("write `"),
        Some(Lint::ForeignEscape) => {
            fixer.take_proposal("write `");
            fixer.add("Make it a backslash", [insert(span, "\\")]);
        }
        // The others are in our own notation.
        Some(_) if !is_nez => {}
        Some(Lint::UnusedRule) => fixer.unused_rule(),
        Some(Lint::UnmarkedToken | Lint::LayoutInToken) => fixer.make_token(),
        Some(Lint::MissingTokenRule) => fixer.make_bare(),
        Some(Lint::PrefixCapture) => fixer.swap_alternatives("Try this alternative earlier"),
        Some(Lint::UnreachableAlternative) => fixer.unreachable_alternative(),
        Some(Lint::FailingExample) => fixer.failing_example(outcomes),
        Some(_) => {}
    }
    fixer.fixes
}

fn insert(before: Span, text: &str) -> Edit {
    Edit { span: Span { end: before.start, ..before }, text: text.into() }
}

fn remove(span: Span) -> Edit {
    Edit { span, text: String::new() }
}

impl<'a> Fixer<'a> {
    fn add(&mut self, title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) {
        let edits = Vec::from_iter(edits);
        self.fixes.extend((!edits.is_empty()).then(|| Fix { title: title.into(), edits }));
    }

    fn replace(&mut self, text: &str) {
        self.add(format!("Write `{text}`"), [Edit { span: self.span, text: text.into() }]);
    }

    /// Replaces the place with the code that follows `lead` in the help, unless the help goes on to
    /// say where else that belongs.
    fn take_proposal(&mut self, lead: &str) {
        let Some(rest) = self.finding.help.first().and_then(|help| help.strip_prefix(lead)) else { return };
        let ends = ["`?", "` in its place", "`"].iter().find_map(|end| rest.strip_suffix(end));
        let code = rest.rsplit_once("`; ").map(|(code, _)| code).or(ends);
        // An operator is proposed with its brackets.
        let is_operator = self.source[..self.span.start].ends_with('<');
        code.into_iter().for_each(|code| self.replace(if is_operator { code.trim_matches(['<', '>']) } else { code }));
    }

    fn error(&mut self, is_nez: bool) {
        self.take_proposal("did you mean `");
        let is_undefined = self.index.at(self.span).is_some_and(|it| it.symbol == Symbol::Undefined);
        match self.index.text(self.span) {
            _ if !is_nez => {}
            "|" => {
                let rule = self.index.rule_around(self.span).map_or(self.span, |rule| rule.span);
                let bars = lexer::tokens(self.source, rule.range(), Dialect::Nez)
                    .filter(|token| &self.source[token.range.clone()] == "|")
                    .map(|token| Span { start: token.range.start, end: token.range.end, ..rule });
                self.add("Write `/`", bars.map(|span| Edit { span, text: "/".into() }));
            }
            sign if FOREIGN_EQUALS.contains(&sign) => self.replace("="),
            "ANY" if is_undefined => self.replace("."),
            "EOI" | "EOF" if is_undefined => self.replace("!."),
            "SOI" if is_undefined => self.add("Remove it", [remove(self.span)]),
            name if is_undefined && !self.source[..self.span.start].ends_with('.') => {
                let Some(caller) = self.index.rule_around(self.span) else { return };
                let mut tokens = lexer::tokens(self.source, caller.span.end..self.source.len(), Dialect::Nez);
                let line_end = self.line_end(caller.span.end);
                // After a comment on the caller's last line, but never inside what goes on beyond it.
                let is_free = tokens.next().is_none_or(|next| {
                    next.range.start >= line_end || next.kind == Kind::Comment && next.range.end == line_end
                });
                let start = if is_free { line_end } else { caller.span.end };
                let text = format!("\n{name} = {}", spell::literal(name, Case::Exact));
                self.add(format!("Define `{name}`"), [insert(Span { start, ..self.span }, &text)]);
            }
            _ => {}
        }
    }

    fn line_end(&self, at: usize) -> usize {
        self.source[at..].find('\n').map_or(self.source.len(), |len| at + len)
    }

    /// A declaration with its `;` and its `///` lines, and with its line if it is alone there.
    fn whole(&self, mut span: Span) -> Span {
        let comments = &self.index.tree(span.file).comments;
        for comment in comments[..comments.partition_point(|it| it.start < span.start)].iter().rev() {
            if !self.source[comment.end..span.start].trim().is_empty() || !self.index.text(*comment).starts_with("///")
            {
                break;
            }
            span.start = comment.start;
        }
        let (before, after) = (self.source[..span.start].trim_end_matches([' ', '\t']), &self.source[span.end..]);
        let after = after.trim_start_matches([' ', '\t', ';']);
        match after.strip_prefix('\n').filter(|_| before.is_empty() || before.ends_with('\n')) {
            Some(after) => Span { start: before.len(), end: self.source.len() - after.len(), ..span },
            None => Span { end: self.source.len() - after.len(), ..span },
        }
    }

    fn unused_rule(&mut self) {
        let Some(rule) = self.index.rule_around(self.span).filter(|rule| rule.name.span() == self.span) else { return };
        let name = self.index.at(self.span).into_iter().flat_map(|name| self.index.same_as(name));
        // Its callers are unused too, and go first.
        if name.into_iter().all(|it| holds(rule.span, it.span)) {
            self.add("Remove the rule", [remove(self.whole(rule.span))]);
        }
        if rule.parameters.is_empty() {
            self.add("Make the rule `public`", [insert(rule.span, "public ")]);
        }
    }

    fn make_token(&mut self) {
        let Some(rule) = self.index.rule_around(self.span).filter(|rule| rule.modifier.is_none()) else { return };
        if let RuleName::Plain(name) = &rule.name {
            self.add(format!("Make `{}` a `token`", name.text), [insert(name.span, "token ")]);
        }
    }

    fn exprs(&self) -> impl Iterator<Item = &'a Expr> + use<'a> {
        self.index.rule_around(self.span).into_iter().flat_map(|rule| rule.body.descendants())
    }

    fn make_bare(&mut self) {
        let token = self.exprs().find(|expr| expr.span == self.span);
        if let Some(Expr { kind: ExprKind::Call(RuleName::Token(name), _), .. }) = token {
            self.replace(&spell::literal(&name.text, Case::Exact));
        }
    }

    /// The choice that has the finding's alternative, its index there, and that of the one that the first note marks.
    fn choice(&self) -> Option<(&'a [Expr], usize, usize)> {
        let other = self.finding.related.first()?.span;
        self.exprs().find_map(|expr| {
            let ExprKind::Choice(items) = &expr.kind else { return None };
            let place = |span| items.iter().position(|it| it.ungrouped().span == span);
            Some((&items[..], place(self.span)?, place(other)?)).filter(|(_, later, earlier)| earlier < later)
        })
    }

    /// Gives the places of `items` the texts of `moved`. What stands between them stays.
    fn reorder(&mut self, title: &str, items: &[Expr], moved: impl Iterator<Item = &'a Expr>) {
        let index = self.index;
        let edit = |(place, item): (&Expr, &Expr)| {
            // An empty alternative's place touches the slash before it.
            let space = if place.span.range().is_empty() { " " } else { "" };
            let text = Some(index.text(item.span)).filter(|text| !text.is_empty()).unwrap_or("''");
            Edit { span: place.span, text: format!("{space}{text}") }
        };
        self.add(title, items.iter().zip(moved).map(edit));
    }

    fn swap_alternatives(&mut self, title: &str) {
        let Some((items, later, earlier)) = self.choice() else { return };
        self.reorder(title, &items[earlier..=later], items[later..=later].iter().chain(&items[earlier..later]));
        // With more notes, only a part of it may be at fault.
        if self.finding.related.len() == 1 {
            self.remove_alternative(items, later);
        }
    }

    fn remove_alternative(&mut self, items: &[Expr], index: usize) {
        self.add("Remove the alternative", [remove(Span { start: items[index - 1].span.end, ..items[index].span })]);
    }

    fn unreachable_alternative(&mut self) {
        let Some((items, later, earlier)) = self.choice() else { return };
        if !self
            .exprs()
            .any(|expr| matches!(&expr.kind, ExprKind::Level(_, body) if body.span.start == items[0].span.start))
        {
            let moved = items[earlier + 1..].iter().chain([&items[earlier]]);
            self.reorder("Try last the alternative that cannot fail", &items[earlier..], moved);
        }
        self.remove_alternative(items, later);
    }

    fn failing_example(&mut self, outcomes: &[Outcome<'_>]) {
        let Some(example) = self.index.examples(self.span.file).find(|it| holds(it.span, self.span)) else { return };
        let own: Vec<_> = outcomes.iter().filter(|it| it.example.span == example.span).cloned().collect();
        self.add("Record the new tree", record(self.source, &own));
        let is_plain = example.digest.is_none() && example.tree.is_none();
        let has_rules = example.rules.iter().all(|rule| self.index.definition(rule).is_some());
        if is_plain && has_rules && own.iter().all(|it| it.failure.is_some()) {
            match example.rejected {
                Some(mark) => self.add("Expect it to match", [remove(mark)]),
                None => self.add("Expect it to be rejected", example.rules.first().map(|it| insert(it.span(), "!"))),
            }
        }
        self.add("Remove the example", [remove(self.whole(example.span))]);
    }
}
