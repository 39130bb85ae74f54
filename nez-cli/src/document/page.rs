//! The page of `nez doc`. It has no script, and loads nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use nez_compiler::source::{FileId, Span};
use nez_compiler::syntax::{Example, ExprKind as K};
use nez_tools::editing::{self, Colour, DocBlock, Symbol};

use super::catalogue::{Catalogue, Entry};
use super::{THEME, diagram};
use crate::output::escape::HtmlText;

pub(crate) struct Page<'a> {
    catalogue: &'a Catalogue<'a>,
    colours: BTreeMap<FileId, Vec<(Range<usize>, Colour)>>,
    /// By the id of a rule, the entries that call it.
    callers: BTreeMap<&'a str, BTreeSet<usize>>,
    /// Likewise, its examples.
    examples: BTreeMap<&'a str, Vec<&'a Example>>,
}

/// A link to a rule.
struct Anchor<'a>(&'a Entry<'a>);

impl Display for Anchor<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<a href=\"#{}\"><code>{}</code></a>", self.0.id, HtmlText(&self.0.name))
    }
}

impl<'a> Page<'a> {
    pub(crate) fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let (index, mut callers, mut examples) =
            (catalogue.index, BTreeMap::<_, BTreeSet<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (number, Entry { rule, .. }) in catalogue.entries.iter().enumerate() {
            for expr in rule.body.descendants() {
                if let K::Call(name, _) | K::Symbol(_, name) | K::ExistsText(name, _) | K::Local(name, _) = &expr.kind
                    && let Some(called) = catalogue.called(rule, name)
                {
                    callers.entry(called.id.as_str()).or_default().insert(number);
                }
            }
        }
        for example in index.sources.iter().flat_map(|(file, _)| index.examples(file)) {
            let rules = example.rules.iter().filter_map(|name| catalogue.at(index.definition(name)?, ""));
            rules.for_each(|entry| examples.entry(entry.id.as_str()).or_default().push(example));
        }
        let colours = index.sources.iter().map(|(file, _)| (file, editing::highlight(index, file))).collect();
        Self { catalogue, colours, callers, examples }
    }

    fn file_name(&self, file: FileId) -> String {
        HtmlText(&self.catalogue.index.sources[file].path.file_name().unwrap_or_default().to_string_lossy()).to_string()
    }

    fn files(&self) -> impl Iterator<Item = (FileId, &[Entry<'a>])> {
        let file = |entry: &Entry<'_>| entry.rule.span.file;
        self.catalogue.entries.chunk_by(move |a, b| file(a) == file(b)).map(move |entries| (file(&entries[0]), entries))
    }

    fn section(&self, f: &mut Formatter<'_>, entry: &Entry<'_>) -> fmt::Result {
        let (Entry { rule, id, .. }, entries) = (entry, &self.catalogue.entries);
        write!(f, "<section id=\"{id}\">\n<h3>{}", Anchor(entry))?;
        for word in rule.public.map(|_| "public").into_iter().chain(rule.modifier.map(|it| it.0.word())) {
            write!(f, " <small>{word}</small>")?;
        }
        writeln!(f, "</h3>")?;
        for block in editing::doc_blocks(&rule.doc) {
            match block {
                DocBlock::Paragraph(text) => self.paragraph(f, rule.span.file, "<p>", &text)?,
                DocBlock::Item(text) => self.paragraph(f, rule.span.file, "<p class=\"item\">", &text)?,
                DocBlock::Code(text) => writeln!(f, "<pre><code>{}</code></pre>", HtmlText(&text))?,
            }
        }
        writeln!(f, "<div class=\"diagram\">{}</div>", diagram::inline(self.catalogue, entry))?;
        // A dialect's built-in rules are written nowhere.
        if !rule.span.range().is_empty() {
            self.code(f, rule.span)?;
        }
        if let Some(callers) = self.callers.get(id.as_str()) {
            let links: Vec<_> = callers.iter().map(|&caller| Anchor(&entries[caller]).to_string()).collect();
            writeln!(f, "<p class=\"callers\">Used by {}</p>", links.join(", "))?;
        }
        for example in self.examples.get(id.as_str()).into_iter().flatten() {
            let (class, verb) =
                if example.rejected.is_some() { ("rejects", "Rejects") } else { ("accepts", "Accepts") };
            // A parser drops the first line end in a `<pre>`, but not in a `<code>` there.
            let input = HtmlText(&example.input.text);
            writeln!(f, "<div class=\"example {class}\"><b>{verb}</b><pre><code>{input}</code></pre>")?;
            example.tree.iter().try_for_each(|tree| self.code(f, tree.span))?;
            writeln!(f, "</div>")?;
        }
        writeln!(f, "</section>")
    }

    /// What stands between backquotes is code, and a link if it names a rule.
    fn paragraph(&self, f: &mut Formatter<'_>, file: FileId, start_tag: &str, text: &str) -> fmt::Result {
        let has_spans = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
        write!(f, "{start_tag}")?;
        for (at, piece) in text.split(|c| has_spans && c == '`').enumerate() {
            let rule = self.catalogue.index.visible(file).get(piece).and_then(|&it| self.catalogue.at(it, piece));
            match rule {
                _ if at % 2 == 0 => write!(f, "{}", HtmlText(piece))?,
                Some(entry) => write!(f, "<a href=\"#{}\"><code>{}</code></a>", entry.id, HtmlText(piece))?,
                None => write!(f, "<code>{}</code>", HtmlText(piece))?,
            }
        }
        writeln!(f, "</p>")
    }

    /// A part of a file, in colour, and with each call linked.
    fn code(&self, f: &mut Formatter<'_>, span: Span) -> fmt::Result {
        let (index, colours) = (self.catalogue.index, &self.colours[&span.file]);
        let (text, mut at) = (&index.sources[span.file].text, span.start);
        write!(f, "<pre><code>")?;
        let from = colours.partition_point(|(range, _)| range.start < span.start);
        for (range, colour) in colours[from..].iter().take_while(|(range, _)| range.end <= span.end) {
            let (piece, class) = (&text[range.clone()], colour.name());
            write!(f, "{}", HtmlText(&text[at..range.start]))?;
            let called = match index.at(Span { start: range.start, end: range.end, ..span }).map(|it| &it.symbol) {
                Some(&Symbol::Rule(definition)) => self.catalogue.at(definition, piece),
                _ => None,
            };
            match called {
                Some(entry) => write!(f, "<a class=\"c-{class}\" href=\"#{}\">{}</a>", entry.id, HtmlText(piece))?,
                None => write!(f, "<span class=\"c-{class}\">{}</span>", HtmlText(piece))?,
            }
            at = range.end;
        }
        writeln!(f, "{}</code></pre>", HtmlText(&text[at..span.end]))
    }
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let main = self.catalogue.index.main;
        let (title, style) = (self.file_name(main), include_str!("page.css"));
        write!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
<title>{title}</title>
<style>
{THEME}{style}</style>
</head>
<body>
<nav aria-label="Rules">
"#
        )?;
        for (file, entries) in self.files() {
            writeln!(f, "<b>{}</b>", self.file_name(file))?;
            entries.iter().try_for_each(|entry| writeln!(f, "{}", Anchor(entry)))?;
        }
        writeln!(f, "</nav>\n<main>\n<h1>{title}</h1>")?;
        for (file, entries) in self.files() {
            let heading = if file == main { "Rules".into() } else { format!("Imported from {}", self.file_name(file)) };
            writeln!(f, "<h2>{heading}</h2>")?;
            entries.iter().try_for_each(|entry| self.section(f, entry))?;
        }
        writeln!(f, "</main>\n</body>\n</html>")
    }
}
