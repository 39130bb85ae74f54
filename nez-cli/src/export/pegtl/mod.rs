//! Writes a C++17 header that recognises the grammar's language with PEGTL 3.

use std::collections::BTreeMap;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::Grammar;
use nez_compiler::syntax::Repetition;

use super::layout::{Breaks, Doc, Separator};
use super::names::{Names, identifier};
use super::plan::{Guard, Plan, Term, Trees, plan};
use super::support::{Listing, comments, headline};

/// Keywords; common macros; then what the header declares, and what a rule inherits.
const RESERVED: &str = include_str!("reserved.txt");
const USED: &str = "at eof failure not_at one opt plus range ranges rep rep_min rep_opt seq sor star string success";
const ALTERNATIVES: Separator = Separator { breaks: Breaks::Everywhere, ..Separator::COMMA };
/// PEGTL expands its arguments in fold expressions, which Clang nests at most 256 deep.
const MAX_ARGUMENTS: usize = 100;

pub(super) fn write(grammar: &Grammar, title: &str) -> Result<String, Diagnostic> {
    let plan = plan(grammar, Trees::Dropped, &mut Names::without(RESERVED))?;
    let mut kind_names = Names::without(RESERVED);
    let kinds = grammar.symbols.iter().map(|kind| (kind.as_str(), kind_names.claim(&identifier(kind)))).collect();
    let writer = Writer { plan: &plan, kinds };
    let namespace = identifier(&format!("{title}_grammar"));
    let mut capitals: Vec<_> = plan.rules.iter().map(|rule| &rule.name).chain(writer.kinds.values()).collect();
    capitals.retain(|name| name.len() > 1 && name.contains(char::is_uppercase) && !name.contains(char::is_lowercase));
    capitals.sort();
    capitals.dedup();

    let mut out = format!("// {}\n", headline(title));
    out += &format!("// Call `{namespace}::accepts(text)`, or `accepts<Entry>(text)`.\n");
    out += "// It needs C++17, and for long chains of rules, a higher -ftemplate-depth.\n\n#pragma once\n\n";
    let headers = if plan.has_state() { &["optional", "string_view", "tuple", "vector"][..] } else { &["string_view"] };
    out.extend(headers.iter().map(|header| format!("#include <{header}>\n")));
    out += "\n#include <tao/pegtl.hpp>\n\n";
    if !capitals.is_empty() {
        out += "// Any name in capitals may be a macro of some system header.\n";
        out.extend(capitals.iter().map(|name| format!("#pragma push_macro(\"{name}\")\n#undef {name}\n")));
        out.push('\n');
    }
    out += &format!("namespace {namespace} {{\n\nnamespace utf8 = tao::pegtl::utf8;\nusing ");
    Doc::list(USED.split(' ').map(|name| format!("tao::pegtl::{name}").into()), Separator::COMMA).print(2, &mut out);
    out += ";\n\n";
    if plan.has_state() {
        let kinds = Doc::list(writer.kinds.values().map(Doc::from), Separator::COMMA);
        kinds.inside("enum class kind { ", " };").print(0, &mut out);
        out += concat!("\n\n", include_str!("symbols.hpp"), "\n");
    }
    let declarations = plan.iter().map(|(_, rule)| format!("struct {};", rule.name).into());
    Doc::list(declarations, Separator::operator("", Breaks::WhereFull)).print(0, &mut out);
    for (_, rule) in plan.iter() {
        out += &format!("\n\n{}struct {} : ", comments("//", &rule.comment), rule.name);
        // A base class must be complete, and a called rule may not be yet.
        let body = writer.term(&rule.body);
        let body = if matches!(rule.body, Term::Call(_)) { template("seq", [body]) } else { body };
        body.between("", " {};").print(0, &mut out);
    }
    out += &entry_point(&plan);
    out += &format!("\n}}  // namespace {namespace}\n");
    if !capitals.is_empty() {
        out.push('\n');
        out.extend(capitals.iter().map(|name| format!("#pragma pop_macro(\"{name}\")\n")));
    }
    Ok(out)
}

fn entry_point(plan: &Plan) -> String {
    let start = plan.name(plan.entries[0]);
    let (table, state) = if plan.has_state() { ("\n  nez::table symbols;", ", symbols") } else { ("", "") };
    format!(
        r#"

// All of the input, after a byte-order mark.
template <typename Entry>
struct whole : seq<opt<utf8::bom>, Entry, eof> {{}};

// Whether `Entry` matches all of `text`.
template <typename Entry = {start}>
bool accepts(std::string_view text) {{
  tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> in(text.data(), text.size(), "");{table}
  return tao::pegtl::parse<whole<Entry>>(in{state});
}}
"#
    )
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    /// The enumerator for each kind of symbol.
    kinds: BTreeMap<&'a str, String>,
}

impl Writer<'_> {
    fn term(&self, term: &Term) -> Doc {
        let kind = |kind: &str| Doc::from(format!("kind::{}", self.kinds[kind]));
        let terms = |items: &[Term]| items.iter().map(|item| self.term(item)).collect();
        match term {
            Term::Empty => "success".into(),
            Term::Fail => "failure".into(),
            Term::Literal(text) => {
                let name = if text.chars().count() == 1 { "one" } else { "string" };
                characters(name, &text.chars().collect::<Vec<_>>())
            }
            Term::Set(set) => match Listing::of(set) {
                Listing::Any => "utf8::any".into(),
                Listing::Only(ranges) => class(&ranges),
                Listing::Except(ranges) => template("seq", [template("not_at", [class(&ranges)]), "utf8::any".into()]),
            },
            Term::Call(rule) => self.plan.name(*rule).into(),
            Term::Sequence(items) => group("seq", terms(items), Separator::COMMA),
            Term::Choice(items) => group("sor", terms(items), ALTERNATIVES),
            Term::Repeat(body, repetition, _) => self.repeat(body, *repetition),
            Term::And(body) => template("at", self.arguments(body)),
            Term::Not(body) => template("not_at", self.arguments(body)),
            Term::Guarded(guard, body) => match guard {
                Guard::Attempt => template("nez::attempt", [self.term(body)]),
                Guard::Advance => template("nez::advance", [self.term(body)]),
                Guard::Block => template("nez::block", [self.term(body)]),
                Guard::Local(name) => template("nez::block", [self.term(body), kind(name)]),
                Guard::Define(name) => template("nez::symbol", [kind(name), self.term(body)]),
                Guard::Is(name) => template("nez::is", [kind(name), self.term(body)]),
                Guard::Isa(name) => template("nez::isa", [kind(name), self.term(body)]),
            },
            Term::Match(name) => template("nez::latest", [kind(name)]),
            Term::Exists(name, None) => template("nez::exists", [kind(name)]),
            Term::Exists(name, Some(text)) => {
                template("nez::exists_text", [kind(name)].into_iter().chain(text.bytes().map(byte)))
            }
            Term::Tree(..) => unreachable!("the plan was made without trees"),
        }
    }

    /// For a rule that takes its arguments as a sequence.
    fn arguments(&self, term: &Term) -> Vec<Doc> {
        match term {
            Term::Sequence(items) if items.len() <= MAX_ARGUMENTS => items.iter().map(|item| self.term(item)).collect(),
            _ => vec![self.term(term)],
        }
    }

    fn repeat(&self, body: &Term, Repetition { min, max }: Repetition) -> Doc {
        let counted =
            |name, count: u32| template(name, [count.to_string().into()].into_iter().chain(self.arguments(body)));
        match (min, max) {
            (0, Some(1)) => template("opt", self.arguments(body)),
            (0, None) => template("star", self.arguments(body)),
            (1, None) => template("plus", self.arguments(body)),
            (_, None) => counted("rep_min", min),
            (0, Some(max)) => counted("rep_opt", max),
            (_, Some(max)) if max == min => counted("rep", min),
            // `rep_min_max` fails where one more round would match.
            (_, Some(max)) => template("seq", [counted("rep", min), counted("rep_opt", max - min)]),
        }
    }
}

fn template(name: &str, arguments: impl IntoIterator<Item = Doc>) -> Doc {
    Doc::list(arguments, Separator::COMMA).inside(&format!("{name}<"), ">")
}

/// `seq` or `sor`, nested if there are too many items.
fn group(name: &str, items: Vec<Doc>, separator: Separator) -> Doc {
    if items.len() <= MAX_ARGUMENTS {
        return Doc::list(items, separator).inside(&format!("{name}<"), ">");
    }
    let mut items = items.into_iter().peekable();
    let mut parts = Vec::new();
    while items.peek().is_some() {
        parts.push(group(name, items.by_ref().take(MAX_ARGUMENTS).collect(), separator));
    }
    group(name, parts, separator)
}

fn class(ranges: &[(char, char)]) -> Doc {
    let (singles, spans): (Vec<_>, Vec<_>) =
        ranges.iter().partition(|&&(low, high)| u32::from(high) - u32::from(low) < 2);
    let singles: Vec<_> = singles.into_iter().flat_map(|(low, high): (char, char)| low..=high).collect();
    let bounds: Vec<_> = spans.into_iter().flat_map(<[char; 2]>::from).collect();
    let spans =
        bounds.chunks(MAX_ARGUMENTS).map(|part| characters(if part.len() == 2 { "range" } else { "ranges" }, part));
    let mut parts: Vec<_> = spans.chain(singles.chunks(MAX_ARGUMENTS).map(|part| characters("one", part))).collect();
    if parts.len() == 1 { parts.remove(0) } else { group("sor", parts, ALTERNATIVES) }
}

/// The rule of this name for bytes if the characters are ASCII, else the one for UTF-8.
fn characters(name: &str, characters: &[char]) -> Doc {
    if characters.iter().all(char::is_ascii) {
        template(name, characters.iter().map(|&c| byte(c as u8)))
    } else if name == "string" && characters.len() > MAX_ARGUMENTS {
        template(name, characters.iter().collect::<String>().bytes().map(byte))
    } else {
        let code = |&c: &char| if c.is_ascii() { byte(c as u8) } else { format!("0x{:X}", u32::from(c)).into() };
        template(&format!("utf8::{name}"), characters.iter().map(code))
    }
}

fn byte(byte: u8) -> Doc {
    if byte == b'"' { "'\"'".into() } else { format!("'{}'", byte.escape_ascii()).into() }
}
