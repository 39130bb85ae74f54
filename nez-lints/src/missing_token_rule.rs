//! `"+" / "%"` with a token rule only for `"+"`: the other is plain text, and skips no layout.
//!
//! Once names are resolved, `"%"` is the same as `'%'`, so only the syntax tree still shows it.

use std::collections::{HashMap, HashSet};

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::source::Span;
use nez_compiler::syntax::{ClassItem, Declaration, Expr, ExprKind, File, Imported, Modifier, Name, Rule, RuleName};
use nez_runtime::__private::{Escaped, Quoted};

use super::Context;

/// Where each token rule is defined or imported, by its text.
type TokenRules<'a> = HashMap<&'a str, Span>;

/// A sign in double quotes that a rule consumes.
#[derive(Clone, Copy)]
struct Sign<'a> {
    name: &'a Name,
    /// Where it stands shows that the bare text is meant.
    is_lexical: bool,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    let layout = layout_rules(&context.files);
    for file in &context.files {
        let tokens = token_rules(file, &context.files);
        let has_layout = file.rules().any(|rule| matches!(rule.modifier, Some((Modifier::Layout, _))));
        if !tokens.is_empty() && !has_layout {
            check_file(file, &tokens, &layout, &mut findings);
        }
    }
    findings
}

/// An `import *` is taken to bring in the token rules of all files, which can only hide a finding.
fn token_rules<'a>(file: &'a File, all: &'a [File]) -> TokenRules<'a> {
    let mut tokens = TokenRules::new();
    let mut add = |name: &'a RuleName| {
        if let RuleName::Token(name) = name {
            tokens.insert(&name.text, name.span);
        }
    };
    let mut imports_all = false;
    for declaration in &file.declarations {
        match declaration {
            Declaration::Rule(rule) => add(&rule.name),
            Declaration::Import(import) => match &import.rules {
                Imported::Named(names) => names.iter().for_each(&mut add),
                Imported::All => imports_all = true,
                Imported::Under(_) => {}
            },
            _ => {}
        }
    }
    for other in if imports_all { all } else { &[] } {
        for rule in other.rules() {
            add(&rule.name);
        }
    }
    tokens
}

/// The names of the rules that token rules call, directly or not, and of those that match only white
/// space or are named `_` or `__`. Files share the names, which can only hide a finding.
fn layout_rules(files: &[File]) -> HashSet<&str> {
    let mut bodies: HashMap<&str, Vec<&Expr>> = HashMap::new();
    let (mut layout, mut pending) = (HashSet::new(), Vec::new());
    for file in files {
        for rule in file.rules() {
            match plain(&rule.name) {
                None => pending.push(&rule.body),
                Some(name) if name.bytes().all(|byte| byte == b'_') || is_blank(&rule.body) => {
                    layout.insert(name);
                    pending.push(&rule.body);
                }
                Some(name) => bodies.entry(name).or_default().push(&rule.body),
            }
        }
    }
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::And(_) | ExprKind::Not(_) => continue,
            ExprKind::Call(name, _) => {
                if let Some(name) = plain(name) {
                    layout.insert(name);
                    pending.extend(bodies.remove(name).unwrap_or_default());
                }
            }
            _ => {}
        }
        pending.extend(expr.children());
    }
    layout
}

/// The name of a rule that is not a token rule.
fn plain(name: &RuleName) -> Option<&str> {
    match name {
        RuleName::Plain(name) | RuleName::Imported(_, name) => Some(&name.text),
        RuleName::Token(_) => None,
    }
}

fn is_blank(body: &Expr) -> bool {
    let is_space = |item: &ClassItem| matches!(item, ClassItem::Range(a, b) if a.is_whitespace() && b.is_whitespace());
    body.descendants().iter().all(|expr| match &expr.kind {
        ExprKind::Literal(text, _) => !text.is_empty() && text.trim().is_empty(),
        ExprKind::Class(class) => !class.negated && class.items.iter().all(|(item, _)| is_space(item)),
        ExprKind::Group(_) | ExprKind::Sequence(_) | ExprKind::Choice(_) | ExprKind::Repeat(..) => true,
        _ => false,
    })
}

/// A sign's fellows are the other signs of its rule or, if most signs of the file have a token
/// rule, those.
fn check_file(file: &File, tokens: &TokenRules<'_>, layout: &HashSet<&str>, findings: &mut Vec<Diagnostic>) {
    let has_rule = |sign: &Sign<'_>| tokens.contains_key(sign.name.text.as_str());
    let rules = file.rules().map(|rule| signs(rule, layout)).collect_vec();
    let (mut with_rule, mut without) = (TokenRules::new(), TokenRules::new());
    let all = rules.concat();
    for sign in &all {
        if has_rule(sign) { &mut with_rule } else { &mut without }.insert(&sign.name.text, sign.name.span);
    }
    let usual = all.iter().copied().find(has_rule).filter(|_| with_rule.len() > without.len());
    for signs in &rules {
        let Some(fellow) = signs.iter().copied().find(has_rule).or(usual) else { continue };
        for sign in signs {
            // One token rule mends every use, so each sign is reported once.
            if !sign.is_lexical && without.remove(sign.name.text.as_str()).is_some() {
                findings.push(report(sign.name, fellow.name, tokens[fellow.name.text.as_str()]));
            }
        }
    }
}

/// The signs in double quotes that a rule consumes. In a token rule they are meant as text, and
/// in a predicate it does not matter what is skipped after them.
fn signs<'a>(rule: &'a Rule, layout: &HashSet<&str>) -> Vec<Sign<'a>> {
    let is_sign = |text: &str| !text.is_empty() && !text.contains(|c: char| c.is_alphanumeric() || c.is_whitespace());
    let is_layout = |name: &RuleName| plain(name).is_some_and(|name| layout.contains(name));
    let mut signs = Vec::new();
    let is_token =
        matches!(rule.name, RuleName::Token(_)) || matches!(rule.modifier, Some((Modifier::Token | Modifier::Word, _)));
    // Each expression, with what is written before and after it.
    let mut pending = if is_token { Vec::new() } else { vec![(None, &rule.body, None)] };
    while let Some((before, expr, after)) = pending.pop() {
        match &expr.kind {
            ExprKind::Call(RuleName::Token(name), _) if is_sign(&name.text) => {
                let is_class = |kind: &ExprKind| matches!(kind, ExprKind::Class(_) | ExprKind::Any);
                let may_follow =
                    |kind: &ExprKind| is_class(kind) || matches!(kind, ExprKind::Call(it, _) if is_layout(it));
                let is_lexical = is_layout(&rule.name)
                    || before.is_some_and(|it| has_at(End::Last, it, &is_class))
                    || after.is_some_and(|it| has_at(End::First, it, &may_follow));
                signs.push(Sign { name, is_lexical });
            }
            ExprKind::And(_) | ExprKind::Not(_) => {}
            ExprKind::Sequence(items) => {
                for (index, item) in items.iter().enumerate().rev() {
                    let before = items[..index].iter().rfind(consumes).or(before);
                    pending.push((before, item, items[index + 1..].iter().find(consumes).or(after)));
                }
            }
            _ => pending.extend(expr.children().rev().map(|child| (before, child, after))),
        }
    }
    signs
}

#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

/// Whether `expr` can have something wanted at this end. A node is a token of its own, so it has not.
fn has_at(end: End, expr: &Expr, is_wanted: &dyn Fn(&ExprKind) -> bool) -> bool {
    let has = |part: &Expr| has_at(end, part, is_wanted);
    match (&expr.kind, end) {
        (ExprKind::Sequence(items), End::First) => items.iter().find(consumes).is_some_and(has),
        (ExprKind::Sequence(items), End::Last) => items.iter().rfind(consumes).is_some_and(has),
        (ExprKind::Group(_) | ExprKind::Choice(_) | ExprKind::Repeat(..) | ExprKind::Drop(_), _) => {
            expr.children().any(has)
        }
        (kind, _) => is_wanted(kind),
    }
}

fn consumes(item: &&Expr) -> bool {
    !matches!(item.kind, ExprKind::And(_) | ExprKind::Not(_) | ExprKind::Tag(_) | ExprKind::Text(_))
}

fn report(sign: &Name, fellow: &Name, definition: Span) -> Diagnostic {
    let quoted = |name: &Name| format!("\"{}\"", Escaped(&name.text.replace('\\', r"\\").replace('"', "\\\"")));
    let (token, literal) = (quoted(sign), Quoted(&sign.text));
    Diagnostic::warning(Lint::MissingTokenRule, sign.span, format!("`{token}` has no token rule"))
        .saying("this matches the bare text, and nothing after it")
        .with_note(definition, format!("`{}` has one", quoted(fellow)))
        .with_help(format!("define `{token} = {literal} …` in the same way, or write `{literal}` for the bare text"))
}
