//! `"+" / "%"` with a token rule only for `"+"`: the other is plain text, and skips no layout.
//!
//! Once names are resolved, `"%"` is the same as `'%'`, so only the syntax tree still shows it.

use std::collections::HashMap;

use nez_runtime::__private::{Escaped, Quoted};

use super::Context;
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, Lint};
use crate::source::Span;
use crate::syntax::{Declaration, ExprKind, File, Imported, Name, Rule, RuleName};

/// Where each token rule is defined or imported, by its text.
type TokenRules<'a> = HashMap<&'a str, Span>;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for file in &context.files {
        let tokens = token_rules(file, &context.files);
        if !tokens.is_empty() {
            check_file(file, &tokens, &mut findings);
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

/// A sign's fellows are the other signs of its rule or, if most signs of the file have a token
/// rule, those.
fn check_file(file: &File, tokens: &TokenRules<'_>, findings: &mut Vec<Diagnostic>) {
    let has_rule = |sign: &&Name| tokens.contains_key(sign.text.as_str());
    let rules = file.rules().map(signs).collect_vec();
    let (mut with_rule, mut without) = (TokenRules::new(), TokenRules::new());
    let all = rules.concat();
    for sign in &all {
        if has_rule(sign) { &mut with_rule } else { &mut without }.insert(&sign.text, sign.span);
    }
    let usual = all.iter().copied().find(has_rule).filter(|_| with_rule.len() > without.len());
    for signs in &rules {
        let Some(fellow) = signs.iter().copied().find(has_rule).or(usual) else { continue };
        for sign in signs {
            // One token rule mends every use, so each sign is reported once.
            if without.remove(sign.text.as_str()).is_some() {
                findings.push(report(sign, fellow, tokens[fellow.text.as_str()]));
            }
        }
    }
}

/// The signs in double quotes that a rule consumes. In a token rule they are meant as text, and
/// in a predicate it does not matter what is skipped after them.
fn signs(rule: &Rule) -> Vec<&Name> {
    let is_sign = |text: &str| !text.is_empty() && !text.contains(|c: char| c.is_alphanumeric() || c.is_whitespace());
    let mut signs = Vec::new();
    let mut pending = if matches!(rule.name, RuleName::Token(_)) { Vec::new() } else { vec![&rule.body] };
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Call(RuleName::Token(name), _) if is_sign(&name.text) => signs.push(name),
            ExprKind::And(_) | ExprKind::Not(_) => {}
            _ => pending.extend(expr.children().rev()),
        }
    }
    signs
}

fn report(sign: &Name, fellow: &Name, definition: Span) -> Diagnostic {
    let quoted = |name: &Name| format!("\"{}\"", Escaped(&name.text.replace('\\', r"\\").replace('"', "\\\"")));
    let (token, literal) = (quoted(sign), Quoted(&sign.text));
    Diagnostic::warning(Lint::MissingTokenRule, sign.span, format!("`{token}` has no token rule"))
        .saying("this matches the bare text, and nothing after it")
        .with_note(definition, format!("`{}` has one", quoted(fellow)))
        .with_help(format!("define `{token} = {literal} …` in the same way, or write `{literal}` for the bare text"))
}
