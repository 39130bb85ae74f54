//! Finds the tokens of a grammar with layout, and those that each entry point can reach.

use nez_runtime::__private::machine::{Address, Lexicon, TokenId};

use super::brackets::Brackets;
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::interner::Interner;
use crate::ir::{Expr, ExprId, Ir, Rule, RuleRef, Wrapper};
use crate::optimise::CallPolicy;

/// Each token's text, if it is a `"text"`, and its body.
#[derive(Debug, Default)]
pub(super) struct Tokens(Interner<(Option<String>, ExprId)>);

/// Sets of tokens.
#[derive(Clone, Debug, Default, PartialEq)]
struct Reached {
    all: BitSet,
    /// Those that start a node or a pair of brackets.
    openers: BitSet,
}

/// A [`Lexicon`] whose code has no address yet.
#[derive(Debug)]
pub(super) struct Unplaced {
    layout: RuleRef,
    reached: Reached,
}

impl Unplaced {
    pub(super) fn placed(self, address: impl FnOnce(RuleRef) -> Address) -> Lexicon {
        let ids = |set: &BitSet| set.iter().map(|id| TokenId(id as u32)).collect_vec();
        Lexicon { layout: address(self.layout), tokens: ids(&self.reached.all), openers: ids(&self.reached.openers) }
    }
}

/// A token is the same whatever slot its node gets.
fn key(ir: &Ir, text: Option<&str>, body: ExprId) -> (Option<String>, ExprId) {
    match ir[body] {
        Expr::Wrap(Wrapper::Assign(_) | Wrapper::Operand, inner) => key(ir, text, inner),
        _ => (text.map(str::to_owned), body),
    }
}

impl Tokens {
    /// The tokens of the rules that are called, and a lexicon for each entry point that has layout.
    pub(super) fn find(ir: &Ir, policy: &CallPolicy, brackets: &mut Brackets<'_>) -> (Self, Vec<Option<Unplaced>>) {
        let parts = |(rule, call): (&Rule, &Option<_>)| match call {
            Some(_) if !ir.layouts.is_empty() => ir.parts(rule.body),
            _ => Vec::new(),
        };
        let parts = ir.rules.iter().zip(&policy.calls).map(parts).collect_vec();
        let (mut tokens, mut own) = (Self::default(), vec![Reached::default(); parts.len()]);
        for (parts, own) in parts.iter().zip(&mut own) {
            for &part in parts {
                if let Expr::Wrap(Wrapper::Token(text), body) = &ir[part] {
                    own.all.add(&BitSet::of(tokens.0.intern(key(ir, text.as_deref(), *body))));
                }
            }
        }
        let first = policy.graph.solve(BitSet::default(), |rule, known| match parts[rule].last() {
            Some(&body) => tokens.first(ir, body, known),
            None => BitSet::default(),
        });
        for (parts, own) in parts.iter().zip(&mut own) {
            for &part in parts {
                let starts = match &ir[part] {
                    Expr::Wrap(Wrapper::Node(_) | Wrapper::Fold(_), body) => vec![*body],
                    Expr::Sequence(items) => {
                        brackets.of_sequence(items).iter().filter(|it| it.opens > 0).map(|it| it.expr).collect_vec()
                    }
                    _ => continue,
                };
                starts.into_iter().for_each(|start| own.openers.add(&tokens.first(ir, start, &first)));
            }
        }
        let reached = policy.graph.solve(Reached::default(), |rule, known| {
            policy.graph.callees(rule).iter().fold(own[rule].clone(), |mut reached, &callee| {
                reached.all.add(&known[callee].all);
                reached.openers.add(&known[callee].openers);
                reached
            })
        });
        let lexicon = |&entry: &RuleRef| {
            let layout = ir.calls(ir.body(entry)).into_iter().rfind(|rule| ir.layouts.contains(rule))?;
            Some(Unplaced { layout, reached: reached[entry.0].clone() })
        };
        (tokens, ir.entries.iter().map(lexicon).collect_vec())
    }

    pub(super) fn all(&self) -> Vec<(Option<String>, ExprId)> {
        self.0.to_vec()
    }

    pub(super) fn id(&self, ir: &Ir, text: Option<&str>, body: ExprId) -> TokenId {
        TokenId(self.0.index_of(&key(ir, text, body)).expect("all tokens have been found") as u32)
    }

    /// The tokens that a match of `id` can start with, given those of each rule.
    fn first(&self, ir: &Ir, id: ExprId, rules: &[BitSet]) -> BitSet {
        let mut all = BitSet::default();
        match &ir[id] {
            Expr::Wrap(Wrapper::Token(text), body) => {
                return BitSet::of(self.id(ir, text.as_deref(), *body).0 as usize);
            }
            Expr::Wrap(Wrapper::Not(_) | Wrapper::Ahead, _) => {}
            Expr::Call(rule) => return rules[rule.0].clone(),
            expr => {
                for &part in expr.children() {
                    all.add(&self.first(ir, part, rules));
                    if matches!(expr, Expr::Sequence(_)) && !ir.facts(part).nullable {
                        break;
                    }
                }
            }
        }
        all
    }
}
