//! What lowering must know of an expression as it is written, with every `<if>` undecided.

use std::collections::HashMap;

use heck::ToSnakeCase;

use crate::bit_set::BitSet;
use crate::char_set::CharSet;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId};
use crate::ir::Vocabulary;

/// How much of a tree an expression builds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    #[default]
    Nothing,
    Leaf,
    Structure,
}

/// The name that the nodes left by an expression share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Naming {
    #[default]
    None,
    One(String),
    Several,
}

impl Naming {
    fn of(word: &str) -> Self {
        if word.chars().any(char::is_alphabetic) { Self::One(word.to_snake_case()) } else { Self::Several }
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Self::One(name) => name,
            Self::None | Self::Several => Vocabulary::UNNAMED,
        }
    }

    fn add(&mut self, other: Self) {
        if *self == Self::None {
            *self = other;
        } else if other != Self::None && other != *self {
            *self = Self::Several;
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Outline {
    /// It can leave a node that is neither a fold nor linked.
    pub(super) own: bool,
    /// It can leave a linked node.
    pub(super) linked: bool,
    /// It can leave a fold.
    pub(super) folds: bool,
    pub(super) weight: Weight,
    /// The tags that it can set last, where 0 is none.
    pub(super) tags: BitSet,
    /// It matches exactly one character.
    pub(super) character: bool,
    /// It is made of white space, or has an alternative that is.
    pub(super) blank: bool,
}

impl Outline {
    pub(super) fn leaves_nodes(&self) -> bool {
        self.own || self.linked || self.folds
    }

    fn add(&mut self, other: &Self) {
        self.own |= other.own;
        self.linked |= other.linked;
        self.folds |= other.folds;
    }
}

pub(super) struct Outlines<'g> {
    grammar: &'g Grammar,
    tags: &'g [String],
    tag_ids: HashMap<&'g str, usize>,
    rules: Vec<Outline>,
    instance_names: Vec<Naming>,
}

impl<'g> Outlines<'g> {
    pub(super) fn new(grammar: &'g Grammar, tags: &'g [String]) -> Self {
        let tag_ids = tags.iter().map(String::as_str).zip(0..).collect();
        let mut outlines = Self { grammar, tags, tag_ids, rules: Vec::new(), instance_names: Vec::new() };
        let graph = grammar.call_graph();
        outlines.rules = graph.solve(Outline::default(), |rule, rules| {
            let outline = outlines.compute(&grammar.rules[rule].body, rules);
            Outline { weight: outline.weight.max(rules[rule].weight), ..outline }
        });
        outlines.instance_names = graph.solve(Naming::None, |rule, names| match grammar.rules[rule].origin {
            Origin::Instance(_) => outlines.naming(&grammar.rules[rule].body, names),
            _ => Naming::None,
        });
        outlines
    }

    pub(super) fn of(&self, expr: &Expr) -> Outline {
        self.compute(expr, &self.rules)
    }

    pub(super) fn rule(&self, rule: RuleId) -> &Outline {
        &self.rules[rule.0]
    }

    pub(super) fn tag(&self, tag: &str) -> u16 {
        self.tag_ids[tag] as u16
    }

    /// Whether the rule starts a scope for folds, and gives its name to the nodes that it leaves.
    pub(super) fn is_closed(&self, rule: RuleId) -> bool {
        self.rules[rule.0].own && !matches!(self.grammar[rule].origin, Origin::Instance(_))
    }

    /// The name of the nodes that a link leaves.
    pub(super) fn link_name(&self, body: &Expr) -> Naming {
        self.link_naming(body, &self.instance_names)
    }

    pub(super) fn rule_name(&self, rule: RuleId) -> Naming {
        Naming::of(&self.grammar[rule].name.text)
    }

    /// The name of a node with this body: its tag, if it can have only one.
    pub(super) fn node_name(&self, body: &Outline) -> Naming {
        match body.tags.iter().collect::<Vec<_>>()[..] {
            [tag] => Naming::of(&self.tags[tag]),
            _ => Naming::Several,
        }
    }

    fn link_naming(&self, body: &Expr, instances: &[Naming]) -> Naming {
        let outline = self.of(body);
        match &body.kind {
            _ if outline.leaves_nodes() => self.naming(body, instances),
            ExprKind::Call(rule) if !matches!(self.grammar[*rule].origin, Origin::Instance(_)) => self.rule_name(*rule),
            ExprKind::Symbol(_, _, inner) | ExprKind::On(_, _, inner) => self.link_naming(inner, instances),
            ExprKind::Sequence(items) if items.len() == 1 => self.link_naming(&items[0], instances),
            _ => self.node_name(&outline),
        }
    }

    fn naming(&self, expr: &Expr, instances: &[Naming]) -> Naming {
        match &expr.kind {
            ExprKind::Call(rule) if matches!(self.grammar[*rule].origin, Origin::Instance(_)) => {
                instances[rule.0].clone()
            }
            ExprKind::Call(rule) if self.rules[rule.0].leaves_nodes() => self.rule_name(*rule),
            ExprKind::Node(_, body) | ExprKind::Fold(_, _, body) => self.node_name(&self.of(body)),
            ExprKind::Link(_, None, body) => self.link_naming(body, instances),
            ExprKind::Link(..) | ExprKind::Not(_) | ExprKind::Drop(_) => Naming::None,
            ExprKind::And(body) if !self.of(body).linked => Naming::None,
            ExprKind::Recover(body, _) => self.naming(body, instances),
            _ => expr.children().fold(Naming::None, |mut naming, child| {
                naming.add(self.naming(child, instances));
                naming
            }),
        }
    }

    fn compute(&self, expr: &Expr, rules: &[Outline]) -> Outline {
        let plain = || Outline { tags: BitSet::of(0), ..Outline::default() };
        let is_blank = |set: &CharSet| [' ', '\t', '\n'].into_iter().any(|c| set.contains(c));
        let optional = |mut outline: Outline| {
            outline.tags.add(&BitSet::of(0));
            Outline { character: false, ..outline }
        };
        match &expr.kind {
            ExprKind::Literal(text) | ExprKind::Caseless(text, _) => Outline {
                character: text.chars().count() == 1,
                blank: text.trim().is_empty() && !text.is_empty(),
                ..plain()
            },
            ExprKind::Class(set, _) => Outline { character: true, blank: is_blank(set), ..plain() },
            ExprKind::Any => Outline { character: true, ..plain() },
            ExprKind::Call(rule) => rules[rule.0].clone(),
            ExprKind::Sequence(items) => {
                let mut all = Outline { blank: !items.is_empty(), ..plain() };
                let mut consuming = 0;
                for item in items {
                    let mut next = self.compute(item, rules);
                    all.add(&next);
                    let both = all.weight.min(next.weight) != Weight::Nothing;
                    all.weight = if both { Weight::Structure } else { all.weight.max(next.weight) };
                    if next.tags.contains(0) {
                        next.tags = next.tags.iter().skip(1).collect();
                        next.tags.add(&all.tags);
                    }
                    all.tags = next.tags;
                    if !matches!(item.kind, ExprKind::Not(_) | ExprKind::And(_) | ExprKind::If(..)) {
                        consuming += 1;
                        all.character = consuming == 1 && next.character;
                        all.blank &= next.blank;
                    }
                }
                all
            }
            ExprKind::Choice(items) => {
                items.iter().fold(Outline { character: true, ..Outline::default() }, |mut all, item| {
                    let next = self.compute(item, rules);
                    all.add(&next);
                    all.tags.add(&next.tags);
                    let (character, blank) = (all.character && next.character, all.blank || next.blank);
                    Outline { weight: all.weight.max(next.weight), character, blank, ..all }
                })
            }
            ExprKind::Repeat(body, repetition) => {
                let mut body = Outline { character: false, ..self.compute(body, rules) };
                if repetition.max != Some(1) && body.weight != Weight::Nothing {
                    body.weight = Weight::Structure;
                }
                if repetition.min == 0 { optional(body) } else { body }
            }
            ExprKind::And(body) => {
                let Outline { linked, tags, weight, .. } = self.compute(body, rules);
                Outline { linked, tags, weight: if linked { weight } else { Weight::Nothing }, ..plain() }
            }
            ExprKind::Node(_, body) => {
                let leaf = self.compute(body, rules).weight == Weight::Nothing;
                Outline { own: true, weight: if leaf { Weight::Leaf } else { Weight::Structure }, ..plain() }
            }
            ExprKind::Fold(..) => Outline { folds: true, weight: Weight::Structure, ..plain() },
            ExprKind::Link(..) => Outline { linked: true, weight: Weight::Structure, ..plain() },
            ExprKind::Tag(tag) => Outline { tags: BitSet::of(self.tag(tag).into()), ..plain() },
            ExprKind::Drop(body) => {
                let Outline { character, blank, .. } = self.compute(body, rules);
                Outline { character, blank, ..plain() }
            }
            ExprKind::Not(_) | ExprKind::Text(_) | ExprKind::ExistsText(..) | ExprKind::If(..) => plain(),
            ExprKind::Recover(body, _) => optional(self.compute(body, rules)),
            ExprKind::Symbol(_, _, body) | ExprKind::On(_, _, body) | ExprKind::Block(body) => {
                self.compute(body, rules)
            }
            ExprKind::Local(_, body) | ExprKind::Expect(_, body) => self.compute(body, rules),
        }
    }
}
