//! Finds the symbols that need no table, since each is read only in the block that has just defined it.
//!
//! ```text
//! Element = <block '<' <symbol Name> '>' Element* '</' <is Name> '>'>
//! ```
//!
//! Generated code keeps this `Name` in a variable. One that a called rule reads, or that is defined in a loop or an
//! alternative, stays in the table, and so does every other symbol of its kind.

use nez_runtime::__private::SymbolKind;

use super::{Pass, Tuning};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::ir::{Effects, Expr, ExprId, Ir, RuleRef, Wrapper};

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
    seen: BitSet,
    shared: BitSet,
}

impl Tuning {
    /// The kinds of symbols that are local in all of these `rules`.
    pub(crate) fn locals(&self, ir: &Ir, rules: &[RuleRef]) -> Vec<SymbolKind> {
        let mut search = Search::default();
        if self.has(Pass::Locals) {
            rules.iter().for_each(|&rule| search.visit(ir, ir.body(rule), Place::Other));
        }
        search
            .seen
            .iter()
            .filter(|&kind| !search.shared.contains(kind))
            .map(|kind| SymbolKind(kind as u32))
            .collect_vec()
    }
}

impl Search {
    fn visit(&mut self, ir: &Ir, id: ExprId, place: Place) {
        use Wrapper::{Assign, Block, Define, DropTags, Is, Isa, Node, Operand, Scope, Trim};
        if !ir.facts(id).reads_symbols && !ir.facts(id).touches.has(Effects::SYMBOLS) {
            return;
        }
        let (expr, outer) = (&ir[id], self.defined.len());
        let inner = match expr {
            Expr::Wrap(Block(_), _) => Place::Certain,
            Expr::Sequence(_) | Expr::Wrap(Assign(_) | DropTags | Node(_) | Operand | Scope | Trim(_), _) => place,
            _ => Place::Other,
        };
        expr.children().iter().for_each(|&child| self.visit(ir, child, inner));
        if let Expr::Wrap(Block(_), _) = expr {
            self.defined.truncate(outer);
        }
        match *expr {
            Expr::Wrap(Define(kind), _) if place == Place::Certain => {
                self.defined.push(kind);
                self.seen.add(&BitSet::of(kind.0 as usize));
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
