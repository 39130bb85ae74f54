//! Writes a Peggy grammar whose parser returns the same tree as ours.
//!
//! Values need no names: Peggy gathers them in arrays, which `trees.js` walks. So `e` is the only
//! label, and `{ A #T }` is `e:A { return node(e, tag("T")); }`.

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Grammar, Origin, Part, Spelling, Wanted};
use nez_compiler::ir::{Effects, Expr, ExprId, Ir, Trim, Vocabulary, Wrapper};
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::SymbolKind;

use super::guards::{self, Guard};
use super::layout::{Bound, Breaks, Doc, Separator};
use super::names::Names;
use super::prepare::{self, Trees, Width};
use super::rules::Rules;
use super::support::{Listing, cases, comments, headline};

const RESERVED: &str = "_mark _try _keep _restore _undo";
const RESERVED_WITH_LAYOUT: &str = "_mark _try _keep _restore _undo _trim _untrim";
/// Peggy nests the code of each item inside that of the one before, and recurses to write it.
const WIDTH: Width = Width::AtMost(200);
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
    let has_layout = grammar.rules.iter().any(|rule| rule.layout.is_some());
    let mut names = Names::without(if has_layout { RESERVED_WITH_LAYOUT } else { RESERVED });
    let (ir, vocabulary) = prepare::lower(grammar, Trees::Built)?;
    let rules = Rules::new(grammar, (ir.rewrite(end_at_nul), vocabulary), WIDTH, &mut names);
    let (has_state, has_trims) = (rules.have_state(), rules.have_trims());
    let mut out = format!("// {}\n", headline(title));
    out += "// The parser returns a tree of { tag, label, start, end, text, children }.\n";
    if has_state {
        out += "// It keeps state, so do not generate it with Peggy's `cache` option.\n";
    }
    out += concat!("\n{\n", include_str!("trees.js"));
    let support = [
        (rules.has(|id| matches!(rules.ir[id], Expr::Wrap(Wrapper::Root, _))), include_str!("root.js")),
        (has_state, include_str!("symbols.js")),
        (has_trims, include_str!("trims.js")),
    ];
    support.iter().filter(|(needed, _)| *needed).for_each(|(_, code)| out += &format!("\n{code}"));
    out += "}\n\n// Entry points. The first is the default; name the others in `allowedStartRules`.\n";
    for &entry in &rules.ir.entries {
        let rule = rules.name(entry);
        out += &format!("{} = _mark? e:{rule} {{ return root(e); }}\n", names.claim(&format!("parse_{rule}")));
    }
    out += "\n// A byte-order mark. The lookahead keeps it out of error messages.\n_mark = &\"\\uFEFF\" .\n";
    for &rule in &rules.order {
        // Peggy's errors list nothing from inside a rule that has a name to show.
        let is_layout = matches!(rules.written(rule).origin, Origin::Part(_, Part::Layout));
        let shown = rules.token(rule).map(|text| format!("{text:?}")).or(is_layout.then(|| "layout".to_owned()));
        let shown = shown.map(|text| format!(" {}", string(&text))).unwrap_or_default();
        let head = format!("{}{shown}", rules.name(rule));
        let body = Writer { rules: &rules, ir: &rules.ir }.alternative(rules.ir.body(rule));
        let indent = if body.0 == Level::Choice { 2 } else { 4 };
        let gap = if body.1.fits_after(head.len() + 3) { " " } else { "\n  " };
        out += &format!("\n{}{head}{gap}= ", comments("//", &rules.comment(rule)));
        body.1.print(indent, &mut out);
        out.push('\n');
    }
    if has_state {
        out += concat!("\n", include_str!("symbols.peggy"));
    }
    if has_trims {
        out += concat!("\n", include_str!("trims.peggy"));
    }
    Ok(out)
}

/// Peggy writes NUL as `\0`, which a digit after it would turn into an octal escape.
fn end_at_nul(ir: &mut Ir, id: ExprId) -> ExprId {
    let Expr::Literal(text, expected) = &*ir.get(id) else { return id };
    let pieces: Vec<_> = text.split_inclusive('\0').map(|it| ir.add(Expr::Literal(it.into(), *expected))).collect();
    ir.sequence(&pieces)
}

struct Writer<'a> {
    rules: &'a Rules<'a>,
    ir: &'a Ir,
}

impl Writer<'_> {
    fn expr(&self, id: ExprId) -> Bound<Level> {
        let primary = |text: String| Bound(Level::Primary, text.into());
        match &self.ir[id] {
            Expr::Empty => primary(string("")),
            Expr::Fail => primary("[]".to_owned()),
            Expr::Literal(text, _) => primary(string(text)),
            Expr::Class(set, _) => primary(class(&Listing::of(set))),
            Expr::Call(rule) => primary(self.rules.name(*rule).to_owned()),
            Expr::Sequence(items) if self.split_marks(id).1.is_empty() => self.sequence(items),
            Expr::Sequence(_) | Expr::Tag(_) | Expr::Text(_) => self.action("[", id, "]"),
            Expr::Choice(items) => {
                let alternative = |(item, guard): (ExprId, Option<Guard>)| {
                    guard.map_or_else(|| self.alternative(item), |_| self.guarded(item, guard)).at(Level::Action)
                };
                Bound(Level::Choice, Doc::list(guards::alternatives(self.ir, items).map(alternative), CHOICE))
            }
            Expr::Wrap(wrapper, body) => self.wrapped(wrapper, *body),
            Expr::Match(kind) => {
                let latest = format!("latest({})", self.symbol(*kind));
                let check = predicate(&format!("input.startsWith({latest}, offset())"));
                let skip = format!(".|{{ return {latest}.length; }}|");
                Bound(Level::Sequence, Doc::list([check.into(), skip.into()], SEQUENCE))
            }
            Expr::Exists(kind, text) => {
                let text = text.as_ref().map(|text| format!(", {}", code_string(text))).unwrap_or_default();
                Bound(Level::Prefixed, predicate(&format!("find({}{text}) !== null", self.symbol(*kind))).into())
            }
            Expr::Recover(_) | Expr::If(..) => unreachable!("it was prepared away"),
            Expr::Stack(..) | Expr::Start => unreachable!("it was refused"),
        }
    }

    /// `node`, `fold`, `link` and `ahead` start a scope, and `link` and `$` drop tags, so the wrappers
    /// that say so are not printed.
    fn wrapped(&self, wrapper: &Wrapper, body: ExprId) -> Bound<Level> {
        use Wrapper::{Drop, DropTags, KeepLinked, Scope};
        let prefixed = |prefix, body| Bound(Level::Prefixed, self.expr(body).at(Level::Suffixed).between(prefix, ""));
        let is_trimmed = self.ir.untrimmed(body).1.is_some();
        let spanned = |name: &str| if is_trimmed { format!("trimmed({name}, ") } else { format!("{name}(") };
        let labelled = |open: &str, slot| format!("{open}{}, ", nullable(self.rules.label(slot)));
        let checked = |code: String| {
            let trim = if is_trimmed { "trimMatched() && " } else { "" };
            self.saving("_try".into(), body, predicate(&format!("{trim}{code}")))
        };
        match *wrapper {
            Wrapper::Repeat(count) => self.repeat(count, body),
            Wrapper::Ahead if self.ir.facts(body).effects.has(Effects::PUSH | Effects::OPEN) => {
                let steps = self.expr(self.inside(&[KeepLinked, Drop, Scope], body));
                let held = steps.at(Level::Prefixed).between("&(e:", " { seen = e; })");
                Bound(Level::Action, Doc::list([held, "{ return ahead(seen); }".into()], SEQUENCE))
            }
            Wrapper::Ahead => prefixed("&", self.inside(&[KeepLinked, Drop, Scope], body)),
            Wrapper::Not(_) => prefixed("!", body),
            Wrapper::Node(_) => self.action(&spanned("node"), self.inside(&[Scope], body), ")"),
            Wrapper::Fold(ref fold) => {
                self.action(&labelled(&spanned("fold"), fold.operand_slot), self.inside(&[Scope], body), ")")
            }
            Wrapper::Assign(slot) => self.action(&labelled("link(", slot), self.inside(&[DropTags, Scope], body), ")"),
            // Outside a link, tags are dropped only where no node is left.
            Drop | DropTags => prefixed("$", self.inside(&[DropTags, Scope], body)),
            Scope => self.action("scope(", body, ")"),
            // A node starts where its own expression does.
            Wrapper::Operand if matches!(self.ir[body], Expr::Wrap(Wrapper::Node(_) | Wrapper::Fold(_), _)) => {
                self.expr(body)
            }
            Wrapper::Operand => self.action(&spanned("operand"), body, ")"),
            Wrapper::Root => self.action(&spanned("whole"), body, ")"),
            Wrapper::Lead => self.saving("_try".into(), body, predicate("lead()")),
            Wrapper::Trim(trim) => {
                let close = predicate(&format!("closeTrim({})", trim == Trim::Shared));
                self.bracketed("_trim".into(), body, close, "_untrim")
            }
            Wrapper::Spelled(ref spelling) => checked(format!("{} && keep()", spelling_test(spelling))),
            Wrapper::Define(kind) => checked(format!("define({})", self.symbol(kind))),
            Wrapper::Is(kind, _) => checked(format!("find({}) === matched() && keep()", self.symbol(kind))),
            Wrapper::Isa(kind, _) => checked(format!("find({}, matched()) !== null && keep()", self.symbol(kind))),
            Wrapper::Block(hidden) => {
                let open = hidden.map_or("_try".into(), |kind| predicate(&format!("save({})", self.symbol(kind))));
                self.saving(open, body, "_restore".into())
            }
            // Layout stands between it and its lookahead, which keeps only linked nodes anyway.
            KeepLinked => self.expr(body),
            Wrapper::On(..)
            | Wrapper::Region(..)
            | Wrapper::Token(_)
            | Wrapper::Probe(_)
            | Wrapper::Layout
            | Wrapper::Trivia
            | Wrapper::Aside
            | Wrapper::Gap(_)
            | Wrapper::DropTrivia => unreachable!("it was prepared away"),
        }
    }

    /// What stands inside those of `wrappers` that `id` starts with, outermost first.
    fn inside(&self, wrappers: &[Wrapper], id: ExprId) -> ExprId {
        wrappers.iter().fold(id, |id, skipped| match &self.ir[id] {
            Expr::Wrap(wrapper, body) if wrapper == skipped => *body,
            _ => id,
        })
    }

    fn symbol(&self, kind: SymbolKind) -> String {
        code_string(self.rules.symbol(kind))
    }

    /// An alternative, or a rule that may be called as one. Peggy merges alternatives of one character
    /// into a class, and gets that wrong for NUL and beyond U+FFFF: `"😀" / "😄"` becomes `[😀-😄]`.
    fn alternative(&self, id: ExprId) -> Bound<Level> {
        let awkward = |c| c == '\0' || is_astral(c);
        let at_risk = match &self.ir[id] {
            Expr::Literal(text, _) => text.parse().is_ok_and(awkward),
            Expr::Class(set, _) => {
                matches!(Listing::of(set), Listing::Only(ranges) if ranges.iter().any(|it| awkward(it.1)))
            }
            _ => false,
        };
        let written = self.expr(id);
        if at_risk { Bound(Level::Suffixed, written.1.between("", "|1|")) } else { written }
    }

    fn sequence(&self, items: &[ExprId]) -> Bound<Level> {
        match items {
            [] => Bound(Level::Primary, string("").into()),
            _ => in_turn(items.iter().map(|&item| self.expr(item))),
        }
    }

    fn repeat(&self, count: Repetition, body: ExprId) -> Bound<Level> {
        in_turn(guards::loops(self.ir, count, body).into_iter().map(|(count, guard)| {
            let round = self.guarded(body, guard);
            match suffix(count, guard) {
                Some(suffix) => Bound(Level::Suffixed, round.at(Level::Primary).between("", &suffix)),
                None => round,
            }
        }))
    }

    /// Returns the steps of `body` between `open` and `close`. Tags and texts at its end go there directly.
    fn action(&self, open: &str, body: ExprId, close: &str) -> Bound<Level> {
        let (items, mut steps) = self.split_marks(body);
        let may_build = |id: ExprId| match &self.ir[id] {
            Expr::Call(_) | Expr::Tag(_) | Expr::Text(_) => true,
            expr => matches!(expr, Expr::Wrap(Wrapper::Node(_) | Wrapper::Fold(_), _)),
        };
        let matched = if items.iter().flat_map(|&item| self.ir.parts(item)).any(may_build) {
            steps.insert(0, "e".to_owned());
            self.sequence(&items).at(Level::Prefixed).between("e:", "")
        } else {
            self.sequence(&items).at(Level::Sequence)
        };
        let code = match (open, &steps[..]) {
            ("[", [step]) => step.clone(),
            (_, []) => format!("{}{close}", open.trim_end_matches(", ")),
            _ => format!("{open}{}{close}", steps.join(", ")),
        };
        Bound(Level::Action, Doc::list([matched, format!("{{ return {code}; }}").into()], SEQUENCE))
    }

    fn guarded(&self, body: ExprId, guard: Option<Guard>) -> Bound<Level> {
        match guard {
            None => self.expr(body),
            Some(Guard::Attempt) => self.saving("_try".into(), body, "_keep".into()),
            Some(Guard::Advance) => self.saving("_try".into(), body, predicate("matched() !== \"\" && keep()")),
        }
    }

    /// `open body close / _undo`, where `open` saves the symbols.
    fn saving(&self, open: String, body: ExprId, close: String) -> Bound<Level> {
        self.bracketed(open, body, close, "_undo")
    }

    /// `open body close / undo`
    fn bracketed(&self, open: String, body: ExprId, close: String, undo: &str) -> Bound<Level> {
        let (items, marks) = self.split_marks(body);
        let items = if marks.is_empty() { items } else { vec![body] };
        let items = items.iter().map(|&item| self.expr(item).at(Level::Sequence));
        let attempt = Doc::list([open.into()].into_iter().chain(items).chain([close.into()]), SEQUENCE);
        Bound(Level::Choice, Doc::list([attempt, undo.into()], CHOICE))
    }

    /// The items of `id`, and as JavaScript, the tags and texts that it ends with.
    fn split_marks(&self, id: ExprId) -> (Vec<ExprId>, Vec<String>) {
        let Vocabulary { tags, texts, .. } = &self.rules.vocabulary;
        let mark = |&item: &ExprId| match self.ir[item] {
            Expr::Tag(tag) => Some(format!("tag({})", code_string(&tags[usize::from(tag)]))),
            Expr::Text(text) => Some(format!("replace({})", code_string(&texts[usize::from(text) - 1]))),
            _ => None,
        };
        let mut items = self.ir.items(id);
        let mut marks: Vec<_> = items.iter().rev().map_while(mark).collect();
        marks.reverse();
        items.truncate(items.len() - marks.len());
        (items, marks)
    }
}

fn in_turn(items: impl Iterator<Item = Bound<Level>>) -> Bound<Level> {
    Bound::list(Level::Sequence, items, SEQUENCE)
}

/// `None` for exactly one round.
fn suffix(Repetition { min, max }: Repetition, guard: Option<Guard>) -> Option<String> {
    Some(match (min, max) {
        (1, Some(1)) => return None,
        (0, Some(1)) => "?".to_owned(),
        // Peggy cannot see that the guard refuses empty rounds, and allows such a loop only with a bound.
        (_, None) if guard == Some(Guard::Advance) => format!("|{min}..{{ return input.length; }}|"),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (_, None) => format!("|{min}..|"),
        (_, Some(max)) if max == min => format!("|{min}|"),
        (_, Some(max)) => format!("|{min}..{max}|"),
    })
}

fn predicate(code: &str) -> String {
    format!("&{{ return {code}; }}")
}

/// `/^(?:if|[Oo][Rr])$/u.test(matched())`, or its negation.
fn spelling_test(Spelling { words, wanted }: &Spelling) -> String {
    let shown = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    };
    let exact = words.exact.iter().map(|word| word.chars().map(shown).collect::<String>());
    let class = |cases: Vec<char>| format!("[{}]", cases.into_iter().map(shown).collect::<String>());
    let all: Vec<_> = exact.chain(cases(words).map(|word| word.into_iter().map(class).collect())).collect();
    format!("{}/^(?:{})$/u.test(matched())", if *wanted == Wanted::OneOf { "" } else { "!" }, all.join("|"))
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
