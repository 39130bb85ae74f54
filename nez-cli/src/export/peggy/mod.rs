//! Writes a Peggy grammar whose parser returns the same tree as ours.
//!
//! Values need no names: Peggy gathers them in arrays, which `trees.js` walks. So `e` is the only
//! label, and `{ A #T }` is `e:A { return node(e, tag("T")); }`.

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::Grammar;
use nez_compiler::syntax::Repetition;

use super::layout::{Bound, Breaks, Doc, Separator};
use super::names::Names;
use super::plan::{Guard, Plan, Term, TreeStep, Trees, plan};
use super::support::{Listing, comments, headline};

const RESERVED: &str = "_mark _try _keep _restore _undo";
const CHOICE: Separator = Separator::operator("/ ", Breaks::Everywhere);
const SEQUENCE: Separator = Separator::operator("", Breaks::WhereFull);

/// Peggy's precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    Action,
    Sequence,
    Prefixed,
    Suffixed,
    Primary,
}

pub(super) fn write(grammar: &Grammar, title: &str) -> Result<String, Diagnostic> {
    let mut names = Names::without(RESERVED);
    let plan = plan(grammar, Trees::Built, &mut names)?;
    let mut out = format!("// {}\n", headline(title));
    out += "// The parser returns a tree of { tag, label, start, end, text, children }.\n";
    if plan.has_state() {
        out += "// It keeps state, so do not generate it with Peggy's `cache` option.\n";
    }
    out += concat!("\n{\n", include_str!("trees.js"));
    if plan.has_state() {
        out += concat!("\n", include_str!("symbols.js"));
    }
    out += "}\n\n// Entry points. The first is the default; name the others in `allowedStartRules`.\n";
    for &entry in &plan.entries {
        let rule = plan.name(entry);
        out += &format!("{} = _mark? e:{rule} {{ return root(e); }}\n", names.claim(&format!("parse_{rule}")));
    }
    out += "\n// A byte-order mark. The lookahead keeps it out of error messages.\n_mark = &\"\\uFEFF\" .\n";
    for (_, rule) in plan.iter() {
        let shown = rule.token.map(|text| format!(" {}", string(&format!("{text:?}")))).unwrap_or_default();
        let head = format!("{}{shown}", rule.name);
        let body = Writer(&plan).alternative(&rule.body);
        let indent = if body.0 == Level::Choice { 2 } else { 4 };
        let gap = if body.1.fits_after(head.len() + 3) { " " } else { "\n  " };
        out += &format!("\n{}{head}{gap}= ", comments("//", &rule.comment));
        body.1.print(indent, &mut out);
        out.push('\n');
    }
    if plan.has_state() {
        out += concat!("\n", include_str!("symbols.peggy"));
    }
    Ok(out)
}

struct Writer<'a>(&'a Plan<'a>);

impl Writer<'_> {
    fn term(&self, term: &Term) -> Bound<Level> {
        let primary = |text: String| Bound(Level::Primary, text.into());
        let prefixed = |prefix, body| Bound(Level::Prefixed, self.term(body).at(Level::Suffixed).between(prefix, ""));
        match term {
            Term::Empty => primary(string("")),
            Term::Fail => primary("[]".to_owned()),
            // Peggy writes NUL as `\0`, which a digit after it would turn into an octal escape.
            Term::Literal(text) if text.contains('\0') && text.len() > 1 => {
                Bound(Level::Sequence, Doc::list(text.split_inclusive('\0').map(|it| string(it).into()), SEQUENCE))
            }
            Term::Literal(text) => primary(string(text)),
            Term::Set(set) => primary(class(&Listing::of(set))),
            Term::Call(rule) => primary(self.0.name(*rule).to_owned()),
            Term::Sequence(items) if split_marks(term).1.is_empty() => self.sequence(items),
            Term::Choice(items) => Bound(
                Level::Choice,
                Doc::list(items.iter().map(|item| self.alternative(item).at(Level::Action)), CHOICE),
            ),
            Term::Repeat(body, repetition, _) => {
                Bound(Level::Suffixed, self.term(body).at(Level::Primary).between("", &suffix(body, *repetition)))
            }
            Term::And(body) => prefixed("&", body),
            Term::Not(body) => prefixed("!", body),
            Term::Guarded(guard, body) => self.guarded(*guard, body),
            Term::Match(kind) => {
                let latest = format!("latest({})", code_string(kind));
                let check = predicate(&format!("input.startsWith({latest}, offset())"));
                Bound(
                    Level::Sequence,
                    Doc::list([check.into(), format!(".|{{ return {latest}.length; }}|").into()], SEQUENCE),
                )
            }
            Term::Exists(kind, text) => {
                let arguments: Vec<_> = [kind].into_iter().chain(text).map(|text| code_string(text)).collect();
                Bound(Level::Prefixed, predicate(&format!("find({}) !== null", arguments.join(", "))).into())
            }
            Term::Sequence(_) | Term::Tree(TreeStep::Tag(_) | TreeStep::Text(_), _) => self.action("[", term, "]"),
            Term::Tree(TreeStep::Node, body) => self.action("node(", body, ")"),
            Term::Tree(TreeStep::Fold(label), body) => self.action(&format!("fold({}, ", nullable(*label)), body, ")"),
            Term::Tree(TreeStep::Link(label), body) => self.action(&format!("link({}, ", nullable(*label)), body, ")"),
            Term::Tree(TreeStep::Scope, body) => self.action("scope(", body, ")"),
            Term::Tree(TreeStep::Operand, body) => self.action("operand(", body, ")"),
            Term::Tree(TreeStep::Drop, body) => prefixed("$", body),
            Term::Tree(TreeStep::Ahead, body) => {
                let held = self.term(body).at(Level::Prefixed).between("&(e:", " { seen = e; })");
                Bound(Level::Action, Doc::list([held, "{ return ahead(seen); }".into()], SEQUENCE))
            }
        }
    }

    /// An alternative, or a rule that may be called as one. Peggy merges alternatives of one character
    /// into a class, and gets that wrong for NUL and beyond U+FFFF: `"😀" / "😄"` becomes `[😀-😄]`.
    fn alternative(&self, term: &Term) -> Bound<Level> {
        let awkward = |c| c == '\0' || is_astral(c);
        let at_risk = match term {
            Term::Literal(text) => text.parse().is_ok_and(awkward),
            Term::Set(set) => {
                matches!(Listing::of(set), Listing::Only(ranges) if ranges.iter().any(|it| awkward(it.1)))
            }
            _ => false,
        };
        let written = self.term(term);
        if at_risk { Bound(Level::Suffixed, written.1.between("", "|1|")) } else { written }
    }

    fn sequence(&self, items: &[Term]) -> Bound<Level> {
        match items {
            [] => self.term(&Term::Empty),
            [item] => self.term(item),
            _ => Bound(
                Level::Sequence,
                Doc::list(items.iter().map(|item| self.term(item).at(Level::Sequence)), SEQUENCE),
            ),
        }
    }

    /// Returns the steps of `body` between `open` and `close`. Tags and texts at its end go there directly.
    fn action(&self, open: &str, body: &Term, close: &str) -> Bound<Level> {
        let (items, mut steps) = split_marks(body);
        let may_build = |term: &Term| matches!(term, Term::Call(_) | Term::Tree(..));
        let matched = if items.iter().flat_map(Term::descendants).any(may_build) {
            steps.insert(0, "e".to_owned());
            self.sequence(items).at(Level::Prefixed).between("e:", "")
        } else {
            self.sequence(items).at(Level::Sequence)
        };
        let code = match (open, &steps[..]) {
            ("[", [step]) => step.clone(),
            (_, []) => format!("{}{close}", open.trim_end_matches(", ")),
            _ => format!("{open}{}{close}", steps.join(", ")),
        };
        Bound(Level::Action, Doc::list([matched, format!("{{ return {code}; }}").into()], SEQUENCE))
    }

    fn guarded(&self, guard: Guard, body: &Term) -> Bound<Level> {
        let open = match guard {
            Guard::Local(kind) => predicate(&format!("save({})", code_string(kind))),
            _ => "_try".to_owned(),
        };
        let close = match guard {
            Guard::Attempt => "_keep".to_owned(),
            Guard::Block | Guard::Local(_) => "_restore".to_owned(),
            Guard::Advance => predicate("matched() !== \"\" && keep()"),
            Guard::Define(kind) => predicate(&format!("define({})", code_string(kind))),
            Guard::Is(kind) => predicate(&format!("find({}) === matched() && keep()", code_string(kind))),
            Guard::Isa(kind) => predicate(&format!("find({}, matched()) !== null && keep()", code_string(kind))),
        };
        let (items, marks) = split_marks(body);
        let items = if marks.is_empty() { items } else { std::slice::from_ref(body) };
        let items = items.iter().map(|item| self.term(item).at(Level::Sequence));
        let attempt = Doc::list([open.into()].into_iter().chain(items).chain([close.into()]), SEQUENCE);
        Bound(Level::Choice, Doc::list([attempt, "_undo".into()], CHOICE))
    }
}

/// The items of a term, and as JavaScript, the tags and texts that it ends with.
fn split_marks<'a, 'g>(term: &'a Term<'g>) -> (&'a [Term<'g>], Vec<String>) {
    let items = if let Term::Sequence(items) = term { items } else { std::slice::from_ref(term) };
    let mark = |item: &Term| match item {
        Term::Tree(TreeStep::Tag(tag), _) => Some(format!("tag({})", code_string(tag))),
        Term::Tree(TreeStep::Text(text), _) => Some(format!("replace({})", code_string(text))),
        _ => None,
    };
    let mut marks: Vec<_> = items.iter().rev().map_while(mark).collect();
    marks.reverse();
    (&items[..items.len() - marks.len()], marks)
}

fn suffix(body: &Term, Repetition { min, max }: Repetition) -> String {
    match (min, max) {
        (0, Some(1)) => "?".to_owned(),
        // Peggy cannot see that the guard refuses empty rounds, and allows such a loop only with a bound.
        (_, None) if matches!(body, Term::Guarded(Guard::Advance, _)) => format!("|{min}..{{ return input.length; }}|"),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (_, None) => format!("|{min}..|"),
        (_, Some(max)) if max == min => format!("|{min}|"),
        (_, Some(max)) => format!("|{min}..{max}|"),
    }
}

fn predicate(code: &str) -> String {
    format!("&{{ return {code}; }}")
}

fn class(listing: &Listing) -> String {
    let (negation, ranges) = match listing {
        Listing::Any => ("^", &[][..]),
        Listing::Except(ranges) => ("^", &ranges[..]),
        Listing::Only(ranges) => ("", &ranges[..]),
    };
    let member = |c| escape(c, "\\]^-");
    let range = |&(low, high): &(char, char)| match u32::from(high) - u32::from(low) {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    // Without `u`, a class matches one half of a surrogate pair.
    let whole = !negation.is_empty() || ranges.iter().any(|&(_, high)| is_astral(high));
    // A lone NUL goes last, where no digit follows it.
    let (nul, others) = ranges.split_at(ranges.starts_with(&[('\0', '\0')]).into());
    format!("[{negation}{}]{}", others.iter().chain(nul).map(range).collect::<String>(), if whole { "u" } else { "" })
}

fn is_astral(c: char) -> bool {
    c.len_utf16() > 1
}

fn string(text: &str) -> String {
    let shown = |c: char| if c.is_alphanumeric() { c.to_string() } else { escape(c, "\\\"") };
    format!("\"{}\"", text.chars().map(shown).collect::<String>())
}

/// A string inside a code block, where Peggy counts every brace.
fn code_string(text: &str) -> String {
    let shown = |c: char| match c {
        '{' | '}' => format!("\\x{:02X}", u32::from(c)),
        _ => escape(c, "\\\""),
    };
    format!("\"{}\"", text.chars().map(shown).collect::<String>())
}

fn nullable(label: Option<&str>) -> String {
    label.map_or_else(|| "null".to_owned(), code_string)
}

fn escape(c: char, special: &str) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().to_string(),
        _ if special.contains(c) => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        ..='\u{FFFF}' => format!("\\u{:04X}", u32::from(c)),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    }
}
