//! Says whether a name can change without changing what the grammar means.

use std::mem::discriminant;

use nez_compiler::grammar::{TABLE_LABELS, TABLE_TAGS};
use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::{self, Dialect, ExprKind, Modifier, RESERVED, Rule};
use nez_runtime::LineIndex;

use super::edit::Edit;
use super::index::{Index, Occurrence, Role, Symbol, holds};
use super::lexer::is_name_char;

/// Whether the name can be renamed at all.
///
/// # Errors
/// Why it cannot.
pub fn check_renamable(index: &Index, name: &Occurrence) -> Result<(), String> {
    let old = index.text(name.span);
    let is_given_by_table = |given: &[&str]| {
        let mut rules = index.sources.iter().flat_map(|(file, _)| index.rules(file));
        given.contains(&old)
            && index.same_as(name).any(|it| it.role == Role::Use)
            && rules.any(|rule| matches!(rule.body.ungrouped().kind, ExprKind::Operators(_)))
    };
    let by_table = || Err(format!("an example has `{old}`, which operator tables give their own nodes too"));
    match &name.symbol {
        Symbol::File(_) => Err("a path is no name; rename the file, and then its imports".into()),
        Symbol::Rule(_) if old.starts_with('"') => Err("a token rule is named by its text".into()),
        Symbol::Tag(_) if is_given_by_table(&TABLE_TAGS) => by_table(),
        Symbol::Label(_) if is_given_by_table(&TABLE_LABELS) => by_table(),
        _ => Ok(()),
    }
}

/// Whether the translation of the file that defines `name` would change in more than that name. Other
/// notations give meanings to names, such as pest's `WHITESPACE`, and only their readers know which.
fn changes_translation(index: &Index, name: &Occurrence, new: &str) -> bool {
    let Symbol::Rule(Span { file, .. }) = name.symbol else { return false };
    if index.file(file).dialect == Dialect::Nez {
        return false;
    }
    let outline = |text: &str| {
        let mut sources = Sources::default();
        let copy = sources.add(&index.sources[file].path, text);
        let (tree, errors) = syntax::read(&sources, copy);
        let lines = LineIndex::new(&sources[copy].text);
        let forms = |rule: &Rule| rule.body.descendants().iter().map(|it| discriminant(&it.kind)).collect::<Vec<_>>();
        (tree.rules().map(|rule| (lines.location(rule.span.start).line, forms(rule))).collect::<Vec<_>>(), errors.len())
    };
    let here = index.same_as(name).filter(|it| it.span.file == file);
    let edits: Vec<_> = here.map(|it| Edit { span: it.span, text: new.into() }).collect();
    let old = &index.sources[file].text;
    outline(old) != outline(&Edit::apply(old, &edits))
}

/// Whether the name can become `new` in all the files of `index`.
///
/// # Errors
/// Why it cannot.
pub fn check_new_name(index: &Index, name: &Occurrence, new: &str) -> Result<(), String> {
    check_renamable(index, name)?;
    let is_tag = matches!(name.symbol, Symbol::Tag(_));
    let is_spelled = new.chars().all(|c| is_name_char(c) || is_tag && c == '$');
    if new.is_empty() || !is_spelled || !is_tag && new.starts_with(|c: char| c.is_ascii_digit()) {
        return Err("a name is made of ASCII letters, digits and `_`, and does not start with a digit".into());
    }
    let is_called =
        matches!(name.symbol, Symbol::Rule(_) | Symbol::Parameter(_) | Symbol::Prefix(_) | Symbol::Undefined);
    let is_keyword = RESERVED.contains(&new) || Modifier::ALL.iter().any(|modifier| modifier.word() == new);
    if is_called && is_keyword {
        return Err(format!("`{new}` has a meaning of its own in the notation"));
    }
    let rivals = index.occurrences().iter().filter(|it| it.symbol != name.symbol && index.text(it.span) == new);
    let mut clashes = rivals.filter(|rival| clash(index, name, rival) || clash(index, rival, name));
    match clashes.next().map(|rival| rival.span) {
        Some(span) => {
            let (file, place) = (index.sources[span.file].path.display(), index.sources.location(span));
            Err(format!("`{new}` is taken, at {file}:{place}"))
        }
        None if changes_translation(index, name, new) => {
            Err(format!("`{}` or `{new}` has a meaning of its own in this dialect", index.text(name.span)))
        }
        None => Ok(()),
    }
}

/// Whether `a` would hide `b`, or be confused with it, if the two had one name.
fn clash(index: &Index, a: &Occurrence, b: &Occurrence) -> bool {
    let sees = |file, rule| index.visible(file).iter().any(|(name, &it)| it == rule && !name.contains('.'));
    match (&a.symbol, &b.symbol) {
        (Symbol::Flag(_), Symbol::Flag(_)) => true,
        (&Symbol::Rule(a), &Symbol::Rule(b)) => index.sources.iter().any(|(file, _)| sees(file, a) && sees(file, b)),
        (Symbol::Prefix(a), Symbol::Prefix(b)) => a.file == b.file,
        // `x.A` is also the sequence `x . A`.
        (Symbol::Prefix(prefix), &Symbol::Rule(rule)) => sees(prefix.file, rule),
        (&Symbol::Parameter(parameter), Symbol::Parameter(_) | Symbol::Rule(_) | Symbol::Undefined) => {
            let template = index.rule_around(parameter).map(|rule| rule.span);
            let mut uses = index.same_as(b).filter(|it| it.role == Role::Use || b.symbol == Symbol::Parameter(it.span));
            template.is_some_and(|template| uses.any(|it| holds(template, it.span)))
        }
        _ => false,
    }
}
