//! Fits a plan within LPeg's limits.
//!
//! A grammar table holds 250 rules. Further rules become plain patterns, which LPeg copies into each
//! of their uses, as it does the rounds of a counted loop.

use std::collections::BTreeMap;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::graph::Graph;
use nez_compiler::syntax::Repetition;

use crate::export::plan::{Plan, RuleRef, Term};

/// LPeg 1.0's limit, less the rule that the matcher adds.
const MAX_RULES: usize = 249;
/// LPeg's compiler recurses once for each optional round.
const MAX_ROUNDS: u32 = 10_000;
/// LPeg numbers a pattern's rule names and functions in 15 bits.
const MAX_VALUES: usize = 32_000;
const MAX_SIZE: usize = 1_000_000;

/// The rules to write as plain patterns, each after those that it uses.
pub(super) fn inlined(plan: &Plan) -> Result<Vec<RuleRef>, Diagnostic> {
    let inline = choose(plan)?;
    let callees = |rule: usize| plan.rules[rule].body.calls().map(|it| it.0).filter(|&it| inline[it]).collect();
    let graph = Graph::new((0..inline.len()).map(callees).collect());
    let mut costs = vec![Cost::CALL; inline.len()];
    let mut total = Cost::default();
    for rule in graph.callees_first() {
        let cost = cost(&plan.rules[rule].body, &costs)?;
        if inline[rule] {
            costs[rule] = cost;
        } else {
            total = total.plus(cost);
        }
        if total.plus(costs[rule]).is_too_high() {
            return Err(Diagnostic::error(plan.rules[rule].span, "LPeg cannot hold a grammar this large")
                .saying("the limit is passed in this rule")
                .with_help("LPeg makes a copy of a counted loop's body for each round; lower the counts"));
        }
    }
    Ok(graph.callees_first().filter(|&rule| inline[rule]).map(RuleRef).collect())
}

/// Takes the rules that are cheapest to copy, so long as no cycle consists of them alone.
fn choose(plan: &Plan) -> Result<Vec<bool>, Diagnostic> {
    let mut uses = BTreeMap::<RuleRef, usize>::new();
    plan.rules.iter().flat_map(|rule| rule.body.calls()).for_each(|rule| *uses.entry(rule).or_default() += 1);
    let mut candidates: Vec<_> = plan.iter().filter(|(id, _)| !plan.entries.contains(id)).collect();
    candidates.sort_by_cached_key(|(id, rule)| {
        (uses.get(id).map_or(0, |uses| uses - 1) * rule.body.descendants().count(), rule.body.descendants().count())
    });
    let mut inline = vec![false; plan.rules.len()];
    let mut left = inline.len();
    for (id, _) in candidates {
        if left > MAX_RULES && !closes_cycle(plan, id, &inline) {
            inline[id.0] = true;
            left -= 1;
        }
    }
    match plan.iter().filter(|(id, _)| !inline[id.0]).nth(MAX_RULES) {
        None => Ok(inline),
        Some((_, rule)) => {
            let message = format!("LPeg cannot hold more than {MAX_RULES} entry points and recursive rules");
            Err(Diagnostic::error(rule.span, message).saying(format!("this is the first too many, of {left}")))
        }
    }
}

fn closes_cycle(plan: &Plan, rule: RuleRef, inline: &[bool]) -> bool {
    let mut unseen = inline.to_vec();
    let mut pending: Vec<_> = plan.rules[rule.0].body.calls().collect();
    while let Some(next) = pending.pop() {
        if next == rule {
            return true;
        }
        if std::mem::take(&mut unseen[next.0]) {
            pending.extend(plan.rules[next.0].body.calls());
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

    fn plus(self, other: Self) -> Self {
        Self { size: self.size.saturating_add(other.size), values: self.values.saturating_add(other.values) }
    }

    fn is_too_high(self) -> bool {
        self.size > MAX_SIZE || self.values > MAX_VALUES
    }
}

fn cost(term: &Term, rules: &[Cost]) -> Result<Cost, Diagnostic> {
    let inside = term.children().iter().try_fold(Cost::default(), |sum, child| Ok(sum.plus(cost(child, rules)?)))?;
    Ok(match term {
        Term::Call(rule) => rules[rule.0],
        Term::Literal(text) => Cost { size: text.len(), values: 0 },
        Term::Set(set) => Cost { size: 1, values: set.ranges().any(|(_, high)| !high.is_ascii()).into() },
        Term::Guarded(..) => inside.plus(Cost { size: 4, values: 4 }),
        Term::Match(_) | Term::Exists(..) => Cost::CALL,
        Term::Repeat(_, Repetition { min, max }, span) => {
            let rounds = max.unwrap_or(min.saturating_add(1));
            if max.unwrap_or(*min) > MAX_ROUNDS {
                return Err(Diagnostic::error(*span, format!("LPeg cannot count more than {MAX_ROUNDS} rounds"))
                    .with_help("LPeg makes a copy of a counted loop's body for each round"));
            }
            let times = |count: usize| count.saturating_mul(rounds as usize);
            // The mandatory rounds of `rep` are the only copies that do not share their values.
            let values =
                if max.is_some() && *min > 1 { inside.values.saturating_mul(*min as usize + 1) } else { inside.values };
            Cost { size: times(inside.size), values }
        }
        _ => inside.plus(Cost { size: 1, values: 0 }),
    })
}
