//! Finds the symbols that need no table, since each is read only in the block that has just defined it.
//!
//! ```text
//! Element = <block '<' <symbol Name> '>' Element* '</' <is Name> '>'>
//! ```
//!
//! Generated code keeps this `Name` in a variable. One that a called rule reads, or that is defined in a loop or an
//! alternative, stays in the table, and so does every other symbol of its kind.
//!
//! If `Name` is a plain word, `<is Name>` need not even scan it: the symbol's text must follow, and then no part of a word.

use nez_runtime::__private::SymbolKind;
use nez_runtime::__private::machine::ByteSet;

use super::keywords::start_and_part;
use super::{Pass, Tuning};
use crate::bit_set::BitSet;
use crate::ir::{Effects, Expr, ExprId, Ir, RuleRef, Wrapper};

/// The kinds of symbols that need no table.
#[derive(Debug)]
pub struct Locals {
    /// Each of them.
    pub kinds: Vec<Local>,
    /// There is no other kind, so nothing need save the table, and no result depends on it.
    pub are_all: bool,
}

/// One of those.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    /// The kind.
    pub kind: SymbolKind,
    /// The form of all its symbols, if they are plain words.
    word: Option<Word>,
}

/// The two classes of `start part*`.
type Word = (ExprId, ExprId);

impl Local {
    /// If `body` is sure to match a symbol's own text, the bytes before which it may go on.
    pub fn continued_by(&self, ir: &Ir, body: ExprId) -> Option<ByteSet> {
        let (_, part) =
            self.word.filter(|&it| ir.facts(body).effects == Effects::NONE && word(ir, body) == Some(it))?;
        Some(ir.facts(part).viable())
    }
}

fn word(ir: &Ir, id: ExprId) -> Option<Word> {
    let is_class = |id| matches!(ir[id], Expr::Class(..));
    match ir[id] {
        Expr::Wrap(Wrapper::Node(_) | Wrapper::Assign(_), body) => word(ir, body),
        _ => start_and_part(ir, id).filter(|&(start, part)| is_class(start) && is_class(part)),
    }
}

/// Where an expression stands in the innermost block around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Each match of the block has one match of it.
    Certain,
    Other,
}

#[derive(Default)]
struct Search {
    /// The kinds that are sure to have been defined in the blocks around.
    defined: Vec<SymbolKind>,
    seen: Vec<Local>,
    shared: BitSet,
}

impl Tuning {
    /// The kinds of symbols that are local in all of these `rules`.
    pub fn locals(&self, ir: &Ir, rules: &[RuleRef]) -> Locals {
        let mut search = Search::default();
        if self.has(Pass::Locals) {
            rules.iter().for_each(|&rule| search.visit(ir, ir.body(rule), Place::Other));
        }
        search.seen.retain(|local| !search.shared.contains(local.kind.0 as usize));
        Locals { kinds: search.seen, are_all: self.has(Pass::Locals) && search.shared.is_empty() }
    }
}

impl Search {
    fn visit(&mut self, ir: &Ir, id: ExprId, place: Place) {
        use Wrapper::{Assign, Block, Define, DropTags, Is, Isa, Node, On, Operand, Scope, Trim};
        if !ir.facts(id).reads_symbols && !ir.facts(id).touches.has(Effects::SYMBOLS) {
            return;
        }
        let (expr, outer) = (&ir[id], self.defined.len());
        let inner = match expr {
            Expr::Wrap(Block(_), _) => Place::Certain,
            Expr::Sequence(_) | Expr::Wrap(Assign(_) | DropTags | Node(_) | On(..) | Operand | Scope | Trim(_), _) => {
                place
            }
            _ => Place::Other,
        };
        expr.children().iter().for_each(|&child| self.visit(ir, child, inner));
        if let Expr::Wrap(Block(_), _) = expr {
            self.defined.truncate(outer);
        }
        match *expr {
            Expr::Wrap(Define(kind), body) if place == Place::Certain => {
                self.defined.push(kind);
                let word = word(ir, body);
                match self.seen.iter_mut().find(|local| local.kind == kind) {
                    Some(local) => local.word = word.filter(|_| local.word == word),
                    None => self.seen.push(Local { kind, word }),
                }
            }
            Expr::Wrap(Is(kind, _), _) | Expr::Match(kind) if self.defined.contains(&kind) => {}
            Expr::Wrap(Define(kind) | Is(kind, _) | Isa(kind, _) | Block(Some(kind)), _)
            | Expr::Match(kind)
            | Expr::Exists(kind, _)
            | Expr::Stack(kind, _) => self.shared.add(&BitSet::of(kind.0 as usize)),
            _ => {}
        }
    }
}
