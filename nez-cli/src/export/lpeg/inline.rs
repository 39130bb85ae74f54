//! Fits the rules within LPeg's limits.
//!
//! A grammar table holds 250 rules. Further rules become plain patterns, which LPeg copies into each
//! of their uses, as it does the rounds of a counted loop.

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{self, ExprKind};
use nez_compiler::graph::Graph;
use nez_compiler::ir::{Expr, ExprId, Ir, RuleRef, Wrapper};
use nez_compiler::syntax::Repetition;

use crate::export::guards::{self, Guard};
use crate::export::rules::Rules;

/// LPeg 1.0's limit, less the rule that the matcher adds.
const MAX_RULES: usize = 249;
/// LPeg's compiler recurses once for each optional round.
const MAX_ROUNDS: u32 = 10_000;
/// LPeg numbers a pattern's rule names and functions in 15 bits.
const MAX_VALUES: usize = 32_000;
const MAX_SIZE: usize = 1_000_000;

/// The rules to write as plain patterns, each after those that it uses.
pub(super) fn inlined(rules: &Rules) -> Result<Vec<RuleRef>, Diagnostic> {
    let calls = rules.ir.call_graph();
    let inline = choose(rules, &calls)?;
    let callees = |rule: usize| calls.callees(rule).iter().copied().filter(|&it| inline[it]).collect();
    let graph = Graph::new((0..inline.len()).map(callees).collect());
    let mut costs = vec![Cost::CALL; inline.len()];
    let mut total = Cost::default();
    for rule in graph.callees_first() {
        let written = rules.written(RuleRef(rule));
        let cost = cost(&rules.ir, rules.ir.rules[rule].body, &costs).map_err(|it| it.locate(written))?;
        if inline[rule] {
            costs[rule] = cost;
        } else {
            total = total.plus(cost);
        }
        if total.plus(costs[rule]).is_too_high() {
            return Err(Diagnostic::error(written.name.span, "LPeg cannot hold a grammar this large")
                .saying("the limit is passed in this rule")
                .with_help("LPeg makes a copy of a counted loop's body for each round; lower the counts"));
        }
    }
    Ok(graph.callees_first().filter(|&rule| inline[rule]).map(RuleRef).collect())
}

/// Takes the rules that are cheapest to copy, so long as no cycle consists of them alone.
fn choose(rules: &Rules, calls: &Graph) -> Result<Vec<bool>, Diagnostic> {
    let mut uses = vec![0_usize; rules.order.len()];
    (0..uses.len()).flat_map(|rule| calls.callees(rule)).for_each(|&callee| uses[callee] += 1);
    let mut candidates: Vec<_> = rules.order.iter().filter(|rule| !rules.ir.entries.contains(rule)).collect();
    candidates.sort_by_key(|&&rule| {
        let size = rules.ir.facts(rules.ir.body(rule)).size;
        (uses[rule.0].saturating_sub(1) * size, size)
    });
    let mut inline = vec![false; uses.len()];
    let mut left = inline.len();
    for rule in candidates {
        if left > MAX_RULES && !closes_cycle(calls, rule.0, &inline) {
            inline[rule.0] = true;
            left -= 1;
        }
    }
    let Some(&rule) = rules.order.iter().filter(|rule| !inline[rule.0]).nth(MAX_RULES) else { return Ok(inline) };
    let message = format!("LPeg cannot hold more than {MAX_RULES} entry points and recursive rules");
    Err(Diagnostic::error(rules.written(rule).name.span, message)
        .saying(format!("this is the first too many, of {left}")))
}

fn closes_cycle(calls: &Graph, rule: usize, inline: &[bool]) -> bool {
    let mut unseen = inline.to_vec();
    let mut pending = calls.callees(rule).to_vec();
    while let Some(next) = pending.pop() {
        if next == rule {
            return true;
        }
        if std::mem::take(&mut unseen[next]) {
            pending.extend(calls.callees(next));
        }
    }
    false
}

/// The size of a pattern, and how many Lua values it holds.
#[derive(Clone, Copy, Default)]
struct Cost {
    size: usize,
    values: usize,
}

impl Cost {
    const CALL: Self = Self { size: 1, values: 1 };
    const OPERATOR: Self = Self { size: 1, values: 0 };
    const GUARD: Self = Self { size: 4, values: 4 };

    fn plus(self, other: Self) -> Self {
        Self { size: self.size.saturating_add(other.size), values: self.values.saturating_add(other.values) }
    }

    fn guarded(self, guard: Option<Guard>) -> Self {
        guard.map_or(self, |_| self.plus(Self::GUARD))
    }

    fn repeated(self, Repetition { min, max }: Repetition) -> Self {
        let rounds = max.unwrap_or(min.saturating_add(1));
        // The mandatory rounds of `rep` are the only copies that do not share their values.
        let copies = if max.is_some() && min > 1 { min as usize + 1 } else { 1 };
        Self { size: self.size.saturating_mul(rounds as usize), values: self.values.saturating_mul(copies) }
    }

    fn is_too_high(self) -> bool {
        self.size > MAX_SIZE || self.values > MAX_VALUES
    }
}

fn cost(ir: &Ir, id: ExprId, rules: &[Cost]) -> Result<Cost, TooManyRounds> {
    let add = |sum: Cost, (id, guard)| Ok(sum.plus(cost(ir, id, rules)?.guarded(guard)));
    match &ir[id] {
        Expr::Call(rule) => Ok(rules[rule.0]),
        Expr::Literal(text, _) => Ok(Cost { size: text.len(), values: 0 }),
        Expr::Class(set, _) => Ok(Cost { size: 1, values: set.ranges().any(|(_, high)| !high.is_ascii()).into() }),
        Expr::Match(_) | Expr::Exists(..) => Ok(Cost::CALL),
        Expr::Choice(items) => guards::alternatives(ir, items).try_fold(Cost::OPERATOR, add),
        &Expr::Wrap(Wrapper::Repeat(written), body) => {
            let round = cost(ir, body, rules)?;
            guards::loops(ir, written, body).into_iter().try_fold(Cost::default(), |sum, (count, guard)| {
                let fits = count.max.unwrap_or(count.min) <= MAX_ROUNDS;
                fits.then(|| sum.plus(round.guarded(guard).repeated(count))).ok_or(TooManyRounds(written))
            })
        }
        expr => {
            let is_trim = matches!(expr, Expr::Wrap(Wrapper::Trim(_), _));
            let own = if is_trim || guards::is_guard(expr) { Cost::GUARD } else { Cost::OPERATOR };
            expr.children().iter().map(|&child| (child, None)).try_fold(own, add)
        }
    }
}

struct TooManyRounds(Repetition);

impl TooManyRounds {
    /// The IR has no spans, so this looks for the loop with that count in its rule.
    fn locate(self, rule: &grammar::Rule) -> Diagnostic {
        let found = rule.body.descendants().find(|expr| matches!(expr.kind, ExprKind::Repeat(_, it) if it == self.0));
        let message = format!("LPeg cannot count more than {MAX_ROUNDS} rounds");
        Diagnostic::error(found.map_or(rule.name.span, |expr| expr.span), message)
            .with_help("LPeg makes a copy of a counted loop's body for each round")
    }
}
