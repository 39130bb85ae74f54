//! What a rule, a tag or a label is: its doc, its regular expression type and its Rust type.

use std::collections::BTreeSet;

use lsp_types::{self as lsp, MarkupKind};
use nez_codegen::rust::prose;
use nez_compiler::grammar::RuleId;
use nez_compiler::source::Span;
use nez_compiler::syntax::Modifier;
use nez_runtime::__private::Escaped;
use nez_tools::Types;
use nez_tools::editing::{self, DocBlock, Index, Occurrence, Symbol};

use super::Answer;
use super::workspace::{Likeness, View, Workspace};
use crate::workbench::{Analysis, Source};

/// The most types of either sort, and the most lines of a rule, that are shown.
const MOST_TYPES: usize = 4;
const MOST_LINES: usize = 12;

/// What becomes of the nodes of a rule that has no type.
const FIELDS: &str = "It has no Rust type of its own: its nodes become fields of the struct that it is called in.";
const TRIVIA: &str = "It has no Rust type: its nodes are trivia, which `Tree::trivia` gives.";

struct Text {
    kind: MarkupKind,
    blocks: Vec<String>,
}

pub(super) fn hover(workspace: &Workspace, params: lsp::HoverParams, kind: MarkupKind) -> Answer<Option<lsp::Hover>> {
    let (view, place) = workspace.view_at(&params.text_document_position_params)?;
    let Some(name) = view.name_at(place) else { return Ok(None) };
    let mut text = Text { kind, blocks: Vec::new() };
    describe(workspace, &view, name, &mut text);
    let contents = lsp::MarkupContent { kind: text.kind, value: text.blocks.join("\n\n") };
    let range = Some(view.places.range(name.span));
    Ok((!text.blocks.is_empty()).then_some(lsp::Hover { contents: lsp::HoverContents::Markup(contents), range }))
}

fn describe(workspace: &Workspace, view: &View<'_>, name: &Occurrence, text: &mut Text) {
    let (source, place) = match &name.symbol {
        Symbol::Rule(definition) => (Source::Rule, *definition),
        Symbol::Tag(tag) => (Source::Tag(tag.clone()), name.span),
        Symbol::Label(label) => (Source::Label(label.clone()), name.span),
        _ => return,
    };
    let rule = view.index.rule_around(place);
    match (&source, rule) {
        (Source::Rule, Some(rule)) => {
            let mut lines = view.index.text(rule.span).lines();
            let shown: Vec<_> = lines.by_ref().take(MOST_LINES).collect();
            text.code("nez", &[shown.join("\n"), lines.next().map_or("", |_| "\n…").into()].concat());
        }
        (Source::Rule, None) => {}
        (Source::Tag(tag), _) => text.code("nez", &format!("#{tag}")),
        (Source::Label(label), _) => text.code("nez", &format!("${label}")),
    }
    // A tag or a label is documented by its rule, as its struct is.
    let doc = rule.filter(|rule| source != Source::Rule || rule.name.span() == place).map(|rule| &rule.doc[..]);
    for block in editing::doc_blocks(doc.unwrap_or_default()) {
        match block {
            DocBlock::Paragraph(words) | DocBlock::Item(words) => text.words(&words),
            DocBlock::Code(code) => text.code("text", &code),
        }
    }

    let Some((sound, likeness)) = workspace.sound(view) else { return };
    let owner = if source == Source::Rule { Some(place) } else { rule.map(|rule| rule.name.span()) };
    let before = text.blocks.len();
    let is_layout = rule.is_some_and(|rule| matches!(rule.modifier, Some((Modifier::Layout, _))));
    let without_type = if is_layout { TRIVIA } else { FIELDS };
    types(&sound, &source, &rules_named(&sound, view.index, owner), without_type, text);
    match likeness {
        _ if text.blocks.len() == before => {}
        Likeness::Same => {}
        Likeness::Earlier => text.words("These types are from the last version without errors."),
        Likeness::Partial => text.words("These types leave out the rules that have errors."),
    }
}

/// The rules of `sound` that come from the definition with this name in `index`, which may be of a later version.
fn rules_named(sound: &Analysis, index: &Index, name: Option<Span>) -> BTreeSet<RuleId> {
    let (Some(loaded), Some(name)) = (sound.loaded(), name) else { return BTreeSet::new() };
    let sources = &loaded.file.sources;
    let is_it =
        |span: Span| sources.text(span) == index.text(name) && sources[span.file].path == index.sources[name.file].path;
    loaded.grammar.iter().filter(|(_, rule)| is_it(rule.name.span)).map(|(id, _)| id).collect()
}

/// Those that arise in the rule around the name. A tag or a label with none there shows all that it has.
fn nearest<T>(all: Vec<T>, is_own: impl Fn(&T) -> bool) -> Vec<T> {
    if all.iter().any(&is_own) { all.into_iter().filter(is_own).collect() } else { all }
}

fn types(sound: &Analysis, source: &Source, rules: &BTreeSet<RuleId>, without_type: &str, text: &mut Text) {
    let Some(loaded) = sound.loaded() else { return };
    let written = || rules.iter().copied().filter(|&rule| !loaded.grammar[rule].origin.is_hidden());
    let inferred = Types::infer(&loaded.grammar);
    let regular = match source {
        Source::Rule => {
            written().flat_map(|rule| inferred.of_rule(rule).into_iter().map(move |it| (rule, it))).collect()
        }
        Source::Tag(tag) => inferred.of_tag(tag),
        Source::Label(label) => inferred.of_label(label),
    };
    let mut seen = BTreeSet::new();
    let regular = nearest(regular, |it| rules.contains(&it.0)).into_iter().map(|it| it.1);
    let regular: Vec<_> = regular.filter(|it| seen.insert(it.clone())).collect();
    text.code("text", &regular[..regular.len().min(MOST_TYPES)].join("\n"));
    text.more(regular.len());
    if *source == Source::Rule && regular.is_empty() && !rules.is_empty() {
        return text.words("It leaves no node, and has no Rust type.");
    }

    let Some(rust) = sound.rust_types() else { return };
    let uses = rust.uses.iter().filter(|it| it.source == *source);
    let uses = uses.filter(|it| *source != Source::Rule || written().any(|rule| it.rules.contains(&rule)));
    let mut uses = nearest(uses.collect(), |it| it.rules.iter().any(|rule| rules.contains(rule)));
    uses.retain(|it| seen.insert(format!("{}::{:?}", it.name, it.member)));
    for it in uses.iter().take(MOST_TYPES) {
        if let Some(member) = &it.member {
            let noun = if let Source::Tag(_) = source { "variant" } else { "field" };
            text.words(&format!("The {noun} `{member}` of `{}`:", it.name));
        }
        text.code("rust", rust.definition(&it.name).as_ref().unwrap_or(&it.name));
    }
    text.more(uses.len());
    if *source == Source::Rule && uses.is_empty() && !rules.is_empty() {
        text.words(without_type);
    }
}

impl Text {
    fn words(&mut self, text: &str) {
        let text = if self.kind == MarkupKind::Markdown { prose(text) } else { Escaped(text.trim()).to_string() };
        self.blocks.extend((!text.is_empty()).then_some(text));
    }

    fn code(&mut self, language: &str, code: &str) {
        if code.is_empty() {
            return;
        }
        let code = code.lines().map(|it| Escaped(&it.replace('\t', "    ")).to_string()).collect::<Vec<_>>().join("\n");
        let fence = "`".repeat(code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
        self.blocks.push(if self.kind == MarkupKind::Markdown {
            format!("{fence}{language}\n{code}\n{fence}")
        } else {
            code
        });
    }

    /// Says how many of `count` types were left out.
    fn more(&mut self, count: usize) {
        if count > MOST_TYPES {
            self.words(&format!("…and {} more", count - MOST_TYPES));
        }
    }
}
