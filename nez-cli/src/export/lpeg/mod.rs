//! Writes a Lua module that recognises the grammar's language with LPeg.

mod inline;

use nez_compiler::char_set::CharSet;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::Grammar;
use nez_compiler::syntax::Repetition;

use super::layout::{Bound, Breaks, Doc, Separator};
use super::names::Names;
use super::plan::{Guard, Plan, Rule, RuleRef, Term, Trees, plan};
use super::support::{Listing, comments, headline};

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
    let plan = plan(grammar, Trees::Dropped, &mut Names::without(""))?;
    let writer = Writer { inlined: inline::inlined(&plan)?, plan: &plan };
    let mut out = format!("-- {}\n", headline(title));
    out += "-- `require` it, and call `accepts(text)` or `accepts(text, entry)`.\n";
    let support = [
        (true, include_str!("prelude.lua")),
        (plan.has(needs_unicode), include_str!("unicode.lua")),
        (
            plan.has(|term| matches!(term, Term::Repeat(_, count, _) if power(*count).is_none())),
            include_str!("counts.lua"),
        ),
        (plan.has_state(), include_str!("symbols.lua")),
    ];
    support.iter().filter(|(needed, _)| *needed).for_each(|(_, code)| out += &format!("\n{code}"));

    if !writer.inlined.is_empty() {
        out += "\n-- A grammar holds only 250 rules, so these are plain patterns.\nlocal inline = {}\n";
        writer.inlined.iter().for_each(|rule| writer.rule("inline", &plan.rules[rule.0], &mut out));
    }
    out += "\nlocal rules = {}\n";
    plan.iter()
        .filter(|(id, _)| !writer.inlined.contains(id))
        .for_each(|(_, rule)| writer.rule("rules", rule, &mut out));

    let entries = plan.entries.iter().map(|&entry| string(plan.name(entry)).into());
    out.push('\n');
    Doc::list(entries, Separator::COMMA).inside("local entries = { ", " }").print(0, &mut out);
    out += concat!("\n\n", include_str!("matcher.lua"));
    if plan.has_state() {
        out += "  symbols, saved = nil, nil\n";
    }
    out += "  return utf8.len(text) ~= nil and compiled[rule]:match(text) ~= nil\nend\n\n";
    out += "return { accepts = accepts, entries = entries, rules = rules }\n";
    Ok(out)
}

struct Writer<'a> {
    plan: &'a Plan<'a>,
    inlined: Vec<RuleRef>,
}

impl Writer<'_> {
    fn rule(&self, table: &str, rule: &Rule, out: &mut String) {
        let head = field(table, &rule.name);
        let body = self.term(&rule.body).1;
        let gap = if body.fits_after(head.len() + 3) { " " } else { "\n  " };
        *out += &format!("\n{}{head}{gap}= ", comments("--", &rule.comment));
        body.print(2, out);
        out.push('\n');
    }

    fn term(&self, term: &Term) -> Bound<Level> {
        let primary = |text: String| Bound(Level::Primary, text.into());
        let call = |open: &str, body, close: &str| Bound(Level::Primary, self.term(body).1.inside(open, close));
        // An operand binds tighter than its sign, so that two signs never make a comment.
        let unary = |sign, body| Bound(Level::Unary, self.term(body).at(Level::Power).between(sign, ""));
        let list = |level, items: &[Term], separator| {
            Bound(level, Doc::list(items.iter().map(|item| self.term(item).at(Level::Product)), separator))
        };
        match term {
            Term::Empty => primary("P(true)".to_owned()),
            Term::Fail => primary("P(false)".to_owned()),
            Term::Literal(text) => primary(format!("P{}", string(text))),
            Term::Set(set) => match Listing::of(set) {
                Listing::Any => primary("any".to_owned()),
                Listing::Only(ranges) => class(ranges),
                Listing::Except(ranges) => Bound(Level::Sum, class(ranges).at(Level::Product).between("any - ", "")),
            },
            Term::Call(rule) if self.inlined.contains(rule) => primary(field("inline", self.plan.name(*rule))),
            Term::Call(rule) => primary(format!("V{}", string(self.plan.name(*rule)))),
            Term::Sequence(items) => list(Level::Product, items, SEQUENCE),
            Term::Choice(items) => list(Level::Sum, items, CHOICE),
            Term::Repeat(body, count, _) => match power(*count) {
                Some(power) => {
                    Bound(Level::Power, self.term(body).at(Level::Primary).between("", &format!("^{power}")))
                }
                None => call("rep(", body, &format!(", {}, {})", count.min, count.max.unwrap_or(count.min))),
            },
            Term::And(body) => unary("#", body),
            Term::Not(body) => unary("-", body),
            Term::Guarded(guard, body) => match guard {
                Guard::Attempt => call("attempt(", body, ")"),
                Guard::Advance => call("advance(", body, ")"),
                Guard::Block => call("block(", body, ")"),
                Guard::Local(kind) => call("block(", body, &format!(", {})", string(kind))),
                Guard::Define(kind) => call(&format!("symbol({}, ", string(kind)), body, ")"),
                Guard::Is(kind) => call(&format!("is({}, ", string(kind)), body, ")"),
                Guard::Isa(kind) => call(&format!("isa({}, ", string(kind)), body, ")"),
            },
            Term::Match(kind) => primary(format!("match({})", string(kind))),
            Term::Exists(kind, None) => primary(format!("exists({})", string(kind))),
            Term::Exists(kind, Some(text)) => primary(format!("exists({}, {})", string(kind), string(text))),
            Term::Tree(..) => unreachable!("the plan was made without trees"),
        }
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

fn needs_unicode(term: &Term) -> bool {
    let Term::Set(set) = term else { return false };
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
