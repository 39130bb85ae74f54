//! Writes a Lua module that recognises the grammar's language with LPeg.

mod inline;

use nez_compiler::char_set::CharSet;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Grammar, Spelling, Wanted};
use nez_compiler::ir::{Expr, ExprId, Ir, RuleRef, Trim, Wrapper};
use nez_compiler::syntax::Repetition;

use super::guards::{self, Guard, ONCE};
use super::layout::{Bound, Breaks, Doc, Separator};
use super::names::Names;
use super::prepare::{self, Trees, Width};
use super::rules::Rules;
use super::support::{Listing, cases, comments, headline};

/// A rule may have such a name, as a key in brackets.
const KEYWORDS: &str =
    "and break do else elseif end false for function goto if in local nil not or repeat return then true until while";
const CHOICE: Separator = Separator::operator("+ ", Breaks::Everywhere);
const SEQUENCE: Separator = Separator::operator("* ", Breaks::WhereFull);

/// Lua's precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Unary,
    Power,
    Primary,
}

pub(super) fn write(grammar: &Grammar, title: &str) -> Result<String, Diagnostic> {
    let rules = Rules::new(grammar, prepare::lower(grammar, Trees::Dropped)?, Width::Any, &mut Names::without(""));
    let (ir, has_state) = (&rules.ir, rules.have_state());
    let writer = Writer { inlined: inline::inlined(&rules)?, rules: &rules };
    let mut out = format!("-- {}\n", headline(title));
    out += "-- `require` it, and call `accepts(text)` or `accepts(text, entry)`.\n";
    let support = [
        (true, include_str!("prelude.lua")),
        (rules.has(|id| needs_unicode(&ir[id])), include_str!("unicode.lua")),
        (rules.has(|id| needs_counts(ir, id)), include_str!("counts.lua")),
        (has_state, include_str!("symbols.lua")),
        (rules.have_keywords(), include_str!("keywords.lua")),
        (rules.have_trims(), include_str!("trims.lua")),
    ];
    support.iter().filter(|(needed, _)| *needed).for_each(|(_, code)| out += &format!("\n{code}"));

    if !writer.inlined.is_empty() {
        out += "\n-- A grammar holds only 250 rules, so these are plain patterns.\nlocal inline = {}\n";
        writer.inlined.iter().for_each(|&rule| writer.rule("inline", rule, &mut out));
    }
    out += "\nlocal rules = {}\n";
    rules
        .order
        .iter()
        .filter(|rule| !writer.inlined.contains(rule))
        .for_each(|&rule| writer.rule("rules", rule, &mut out));

    let entries = ir.entries.iter().map(|&entry| string(rules.name(entry)).into());
    out.push('\n');
    Doc::list(entries, Separator::COMMA).inside("local entries = { ", " }").print(0, &mut out);
    out += concat!("\n\n", include_str!("matcher.lua"));
    if has_state {
        out += "  symbols, saved = nil, nil\n";
    }
    out += "  return utf8.len(text) ~= nil and compiled[rule]:match(text) ~= nil\nend\n\n";
    out += "return { accepts = accepts, entries = entries, rules = rules }\n";
    Ok(out)
}

struct Writer<'a> {
    rules: &'a Rules<'a>,
    inlined: Vec<RuleRef>,
}

impl Writer<'_> {
    fn rule(&self, table: &str, rule: RuleRef, out: &mut String) {
        let head = field(table, self.rules.name(rule));
        let body = self.expr(self.rules.ir.body(rule)).1;
        let gap = if body.fits_after(head.len() + 3) { " " } else { "\n  " };
        *out += &format!("\n{}{head}{gap}= ", comments("--", &self.rules.comment(rule)));
        body.print(2, out);
        out.push('\n');
    }

    fn expr(&self, id: ExprId) -> Bound<Level> {
        let primary = |text: String| Bound(Level::Primary, text.into());
        let symbol = |kind| string(self.rules.symbol(kind));
        // An operand binds tighter than its sign, so that two signs never make a comment.
        let unary = |sign, body| Bound(Level::Unary, self.expr(body).at(Level::Power).between(sign, ""));
        let ir = &self.rules.ir;
        match &ir[id] {
            Expr::Empty => primary("P(true)".to_owned()),
            Expr::Fail => primary("P(false)".to_owned()),
            Expr::Literal(text, _) => primary(format!("P{}", string(text))),
            Expr::Class(set, _) => match Listing::of(set) {
                Listing::Any => primary("any".to_owned()),
                Listing::Only(ranges) => class(ranges),
                Listing::Except(ranges) => Bound(Level::Sum, class(ranges).at(Level::Product).between("any - ", "")),
            },
            Expr::Call(rule) if self.inlined.contains(rule) => primary(field("inline", self.rules.name(*rule))),
            Expr::Call(rule) => primary(format!("V{}", string(self.rules.name(*rule)))),
            Expr::Sequence(items) => Bound::list(Level::Product, items.iter().map(|&item| self.expr(item)), SEQUENCE),
            Expr::Choice(items) => {
                let items = guards::alternatives(ir, items).map(|(item, guard)| self.guarded(item, guard));
                Bound(Level::Sum, Doc::list(items.map(|item| item.at(Level::Product)), CHOICE))
            }
            Expr::Wrap(wrapper, body) => match *wrapper {
                Wrapper::Repeat(count) => {
                    let loops = guards::loops(ir, count, *body).into_iter();
                    Bound::list(
                        Level::Product,
                        loops.map(|(count, guard)| repeat(self.guarded(*body, guard), count)),
                        SEQUENCE,
                    )
                }
                Wrapper::Ahead => unary("#", *body),
                Wrapper::Not(_) => unary("-", *body),
                Wrapper::Block(None) => call("block(", self.expr(*body), ")"),
                Wrapper::Block(Some(kind)) => call("block(", self.expr(*body), &format!(", {})", symbol(kind))),
                Wrapper::Define(kind) => call(&format!("symbol({}, ", symbol(kind)), self.text(*body), ")"),
                Wrapper::Is(kind, _) => call(&format!("is({}, ", symbol(kind)), self.text(*body), ")"),
                Wrapper::Isa(kind, _) => call(&format!("isa({}, ", symbol(kind)), self.text(*body), ")"),
                Wrapper::Spelled(ref spelling) => spelled(spelling, self.text(*body)),
                Wrapper::Lead => call("lead(", self.expr(*body), ")"),
                Wrapper::Trim(Trim::Own) => call("trim(", self.expr(*body), ")"),
                Wrapper::Trim(Trim::Shared) => call("trim(", self.expr(*body), ", true)"),
                _ => unreachable!("it was prepared away"),
            },
            Expr::Match(kind) => primary(format!("match({})", symbol(*kind))),
            Expr::Exists(kind, None) => primary(format!("exists({})", symbol(*kind))),
            Expr::Exists(kind, Some(text)) => primary(format!("exists({}, {})", symbol(*kind), string(text))),
            Expr::Tag(_) | Expr::Text(_) | Expr::Recover(_) | Expr::If(..) => unreachable!("it was prepared away"),
            Expr::Stack(..) | Expr::Start => unreachable!("it was refused"),
        }
    }

    /// The body of an operator that uses the text which it matches.
    fn text(&self, body: ExprId) -> Bound<Level> {
        let pattern = self.expr(body);
        if self.rules.ir.untrimmed(body).1.is_some() { call("trimmed(", pattern, ")") } else { pattern }
    }

    fn guarded(&self, body: ExprId, guard: Option<Guard>) -> Bound<Level> {
        match guard {
            None => self.expr(body),
            Some(Guard::Attempt) => call("attempt(", self.expr(body), ")"),
            Some(Guard::Advance) => call("advance(", self.expr(body), ")"),
        }
    }
}

fn call(open: &str, pattern: Bound<Level>, close: &str) -> Bound<Level> {
    Bound(Level::Primary, pattern.1.inside(open, close))
}

/// `none_of(pattern, { P"if", S"Oo" * S"Rr" })`
fn spelled(Spelling { words, wanted }: &Spelling, pattern: Bound<Level>) -> Bound<Level> {
    let literal = |text: &str| Doc::from(format!("P{}", string(text)));
    let character = |cases: Vec<char>| {
        if cases.iter().all(char::is_ascii) {
            return format!("S{}", string(&String::from_iter(cases))).into();
        }
        Doc::list(cases.iter().map(|c| literal(&c.to_string())), CHOICE).inside("(", ")")
    };
    let caseless = cases(words).map(|word| Doc::list(word.into_iter().map(character), SEQUENCE));
    let list = Doc::list(words.exact.iter().map(|word| literal(word)).chain(caseless), Separator::COMMA);
    let open = if *wanted == Wanted::OneOf { "one_of(" } else { "none_of(" };
    Bound(Level::Primary, Doc::list([pattern.1, list.inside("{ ", " }")], Separator::COMMA).inside(open, ")"))
}

fn repeat(round: Bound<Level>, count: Repetition) -> Bound<Level> {
    match power(count) {
        Some(power) => Bound(Level::Power, round.at(Level::Primary).between("", &format!("^{power}"))),
        None if count == ONCE => round,
        None => call("rep(", round, &format!(", {}, {})", count.min, count.max.unwrap_or(count.min))),
    }
}

/// The exponent that LPeg has for a repetition, if any.
fn power(Repetition { min, max }: Repetition) -> Option<i64> {
    match (min, max) {
        (_, None) => Some(min.into()),
        (0, Some(max)) => Some(-i64::from(max)),
        _ => None,
    }
}

fn needs_counts(ir: &Ir, id: ExprId) -> bool {
    let Expr::Wrap(Wrapper::Repeat(count), body) = ir[id] else { return false };
    guards::loops(ir, count, body).iter().any(|&(count, _)| count != ONCE && power(count).is_none())
}

fn needs_unicode(expr: &Expr) -> bool {
    let Expr::Class(set, _) = expr else { return false };
    match Listing::of(set) {
        Listing::Any => false,
        Listing::Only(ranges) | Listing::Except(ranges) => ranges.iter().any(|(_, high)| !high.is_ascii()),
    }
}

fn class(ranges: Vec<(char, char)>) -> Bound<Level> {
    let (set, ascii) = (CharSet::new(ranges), CharSet::new([('\0', '\x7F')]));
    let (singles, spans): (Vec<_>, Vec<_>) =
        set.intersection(&ascii).ranges().partition(|&(low, high)| u32::from(high) - u32::from(low) < 2);
    let singles: String = singles.into_iter().flat_map(|(low, high)| low..=high).collect();
    let spans: Vec<_> = spans.into_iter().map(|(low, high)| string(&format!("{low}{high}"))).collect();
    let wide = set.minus(&ascii);
    let bounds = |(low, high): (char, char)| format!("0x{:X}, 0x{:X}", u32::from(low), u32::from(high)).into();

    let mut parts: Vec<Doc> = match &spans[..] {
        [] => Vec::new(),
        [span] => vec![format!("R{span}").into()],
        _ => vec![format!("R({})", spans.join(", ")).into()],
    };
    parts.extend((!singles.is_empty()).then(|| format!("S{}", string(&singles)).into()));
    parts
        .extend((!wide.is_empty()).then(|| Doc::list(wide.ranges().map(bounds), Separator::COMMA).inside("U{ ", " }")));
    Bound(if parts.len() > 1 { Level::Sum } else { Level::Primary }, Doc::list(parts, CHOICE))
}

fn field(table: &str, name: &str) -> String {
    if KEYWORDS.split(' ').any(|word| word == name) {
        format!("{table}[\"{name}\"]")
    } else {
        format!("{table}.{name}")
    }
}

fn string(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' | '\\' | '"' => c.escape_default().to_string(),
        _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(shown).collect::<String>())
}
