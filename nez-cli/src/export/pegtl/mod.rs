//! Writes a C++17 header that recognises the grammar's language with PEGTL 3.

use std::collections::BTreeMap;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Grammar, Wanted};
use nez_compiler::ir::{Expr, ExprId, Trim, Wrapper};
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::Words;

use super::guards::{self, Guard};
use super::layout::{Breaks, Doc, Separator};
use super::names::{Names, identifier};
use super::prepare::{self, Trees, Width};
use super::rules::Rules;
use super::support::{Listing, cases, comments, headline};

/// Keywords; common macros; then what the header declares, and what a rule inherits.
const RESERVED: &str = include_str!("reserved.txt");
const USED: &str = "at eof failure not_at one opt plus range ranges rep rep_min rep_opt seq sor star string success";
const ALTERNATIVES: Separator = Separator { breaks: Breaks::Everywhere, ..Separator::COMMA };
/// PEGTL expands its arguments in fold expressions, which Clang nests at most 256 deep.
const MAX_ARGUMENTS: usize = 100;

pub(super) fn write(grammar: &Grammar, title: &str) -> Result<String, Diagnostic> {
    let prepared = prepare::lower(grammar, Trees::Dropped)?;
    let rules = Rules::new(grammar, prepared, Width::Any, &mut Names::without(RESERVED));
    let mut kind_names = Names::without(RESERVED);
    let kinds = grammar.symbols.iter().map(|kind| (kind.as_str(), kind_names.claim(&identifier(kind)))).collect();
    let writer = Writer { rules: &rules, kinds };
    let namespace = identifier(&format!("{title}_grammar"));
    let mut capitals: Vec<_> =
        rules.order.iter().map(|&rule| rules.name(rule)).chain(writer.kinds.values().map(String::as_str)).collect();
    capitals.retain(|name| name.len() > 1 && name.contains(char::is_uppercase) && !name.contains(char::is_lowercase));
    capitals.sort();
    capitals.dedup();

    let mut out = format!("// {}\n", headline(title));
    out += &format!("// Call `{namespace}::accepts(text)`, or `accepts<Entry>(text)`.\n");
    out += "// It needs C++17, and for long chains of rules, a higher -ftemplate-depth.\n\n#pragma once\n\n";
    let headers =
        if rules.have_state() { &["optional", "string_view", "tuple", "vector"][..] } else { &["string_view"] };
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
    if rules.have_state() {
        let kinds = Doc::list(writer.kinds.values().map(Doc::from), Separator::COMMA);
        kinds.inside("enum class kind { ", " };").print(0, &mut out);
        out += concat!("\n\n", include_str!("symbols.hpp"), "\n");
    }
    let support =
        [(rules.have_keywords(), include_str!("keywords.hpp")), (rules.have_trims(), include_str!("trims.hpp"))];
    support.iter().filter(|(needed, _)| *needed).for_each(|(_, code)| out += &format!("{code}\n"));
    let declarations = rules.order.iter().map(|&rule| format!("struct {};", rules.name(rule)).into());
    Doc::list(declarations, Separator::operator("", Breaks::WhereFull)).print(0, &mut out);
    for &rule in &rules.order {
        out += &format!("\n\n{}struct {} : ", comments("//", &rules.comment(rule)), rules.name(rule));
        // A base class must be complete, and a called rule may not be yet.
        let body = writer.expr(rules.ir.body(rule));
        let body = if matches!(rules.ir[rules.ir.body(rule)], Expr::Call(_)) { template("seq", [body]) } else { body };
        body.between("", " {};").print(0, &mut out);
    }
    out += &entry_point(&rules);
    out += &format!("\n}}  // namespace {namespace}\n");
    if !capitals.is_empty() {
        out.push('\n');
        out.extend(capitals.iter().map(|name| format!("#pragma pop_macro(\"{name}\")\n")));
    }
    Ok(out)
}

fn entry_point(rules: &Rules) -> String {
    let start = rules.name(rules.ir.entries[0]);
    let (table, state) = if rules.have_state() { ("\n  nez::table symbols;", ", symbols") } else { ("", "") };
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
    rules: &'a Rules<'a>,
    /// The enumerator for each kind of symbol.
    kinds: BTreeMap<&'a str, String>,
}

impl Writer<'_> {
    fn expr(&self, id: ExprId) -> Doc {
        let kind = |kind| Doc::from(format!("kind::{}", self.kinds[self.rules.symbol(kind)]));
        let ir = &self.rules.ir;
        match &ir[id] {
            Expr::Empty => "success".into(),
            Expr::Fail => "failure".into(),
            Expr::Literal(text, _) => literal(text),
            Expr::Class(set, _) => match Listing::of(set) {
                Listing::Any => "utf8::any".into(),
                Listing::Only(ranges) => class(&ranges),
                Listing::Except(ranges) => template("seq", [template("not_at", [class(&ranges)]), "utf8::any".into()]),
            },
            Expr::Call(rule) => self.rules.name(*rule).into(),
            Expr::Sequence(items) => group("seq", items.iter().map(|&it| self.expr(it)).collect(), Separator::COMMA),
            Expr::Choice(items) => {
                let items = guards::alternatives(ir, items).map(|(item, guard)| self.guarded(item, guard));
                group("sor", items.collect(), ALTERNATIVES)
            }
            Expr::Wrap(wrapper, body) => match *wrapper {
                Wrapper::Repeat(count) => {
                    let loops = guards::loops(ir, count, *body).into_iter();
                    let mut loops: Vec<_> = loops.map(|(count, guard)| self.repeat(count, *body, guard)).collect();
                    if loops.len() == 1 { loops.remove(0) } else { template("seq", loops) }
                }
                Wrapper::Ahead => template("at", self.arguments(*body, None)),
                Wrapper::Not(_) => template("not_at", self.arguments(*body, None)),
                Wrapper::Block(hidden) => {
                    template("nez::block", [self.expr(*body)].into_iter().chain(hidden.map(kind)))
                }
                Wrapper::Define(name) => self.on_text(*body, |rule| template("nez::symbol", [kind(name), rule])),
                Wrapper::Is(name, _) => self.on_text(*body, |rule| template("nez::is", [kind(name), rule])),
                Wrapper::Isa(name, _) => self.on_text(*body, |rule| template("nez::isa", [kind(name), rule])),
                Wrapper::Spelled(ref spelling) => {
                    let name = if spelling.wanted == Wanted::OneOf { "nez::one_of" } else { "nez::none_of" };
                    self.on_text(*body, |rule| template(name, [rule, whole_words(&spelling.words)]))
                }
                Wrapper::Lead => template("nez::lead", [self.expr(*body)]),
                Wrapper::Trim(Trim::Own) => template("nez::trim", [self.expr(*body)]),
                Wrapper::Trim(Trim::Shared) => template("nez::trim", [self.expr(*body), "true".into()]),
                _ => unreachable!("it was prepared away"),
            },
            Expr::Match(name) => template("nez::latest", [kind(*name)]),
            Expr::Exists(name, None) => template("nez::exists", [kind(*name)]),
            Expr::Exists(name, Some(text)) => {
                template("nez::exists_text", [kind(*name)].into_iter().chain(text.bytes().map(byte)))
            }
            Expr::Tag(_) | Expr::Text(_) | Expr::Recover(_) | Expr::If(..) => unreachable!("it was prepared away"),
            Expr::Stack(..) | Expr::Start => unreachable!("it was refused"),
        }
    }

    /// An `operator` that uses the text which `body` matches.
    fn on_text(&self, body: ExprId, operator: impl Fn(Doc) -> Doc) -> Doc {
        match self.rules.ir.untrimmed(body) {
            (_, Some(_)) => template("nez::trimmed", [operator("success".into()), self.expr(body)]),
            (_, None) => operator(self.expr(body)),
        }
    }

    fn guarded(&self, body: ExprId, guard: Option<Guard>) -> Doc {
        match guard {
            None => self.expr(body),
            Some(Guard::Attempt) => template("nez::attempt", [self.expr(body)]),
            Some(Guard::Advance) => template("nez::advance", [self.expr(body)]),
        }
    }

    /// For a rule that takes its arguments as a sequence.
    fn arguments(&self, body: ExprId, guard: Option<Guard>) -> Vec<Doc> {
        match (&self.rules.ir[body], guard) {
            (Expr::Sequence(items), None) if items.len() <= MAX_ARGUMENTS => {
                items.iter().map(|&item| self.expr(item)).collect()
            }
            _ => vec![self.guarded(body, guard)],
        }
    }

    fn repeat(&self, Repetition { min, max }: Repetition, body: ExprId, guard: Option<Guard>) -> Doc {
        let round = || self.arguments(body, guard);
        let counted = |name, count: u32| template(name, [count.to_string().into()].into_iter().chain(round()));
        match (min, max) {
            (1, Some(1)) => self.guarded(body, guard),
            (0, Some(1)) => template("opt", round()),
            (0, None) => template("star", round()),
            (1, None) => template("plus", round()),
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

fn literal(text: &str) -> Doc {
    let name = if text.chars().count() == 1 { "one" } else { "string" };
    characters(name, &text.chars().collect::<Vec<_>>())
}

/// A rule for an input that is just one of `words`.
fn whole_words(words: &Words) -> Doc {
    let exact = words.exact.iter().map(|word| vec![literal(word)]);
    let caseless = cases(words).map(|word| word.iter().map(|cases| characters("one", cases)).collect());
    let whole = |items: Vec<Doc>| group("seq", items.into_iter().chain(["eof".into()]).collect(), Separator::COMMA);
    group("sor", exact.chain(caseless).map(whole).collect(), ALTERNATIVES)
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
