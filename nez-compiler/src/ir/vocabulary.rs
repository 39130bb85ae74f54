//! The words that the IR refers to by number.

use nez_runtime::__private::machine::ExpectedId;
use nez_runtime::__private::{Kind, Slot, SlotClass};
use nez_runtime::Expected;

use crate::collect::CollectVec;
use crate::grammar::RuleId;
use crate::interner::Interner;
use crate::regular;

/// The words of one grammar.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The first is the empty tag.
    pub tags: Interner<String>,
    /// The place in `tags` of each of the grammar's.
    pub(super) tag_numbers: Vec<u16>,
    /// A tag and the rule that builds it. The first ones are the bare tags, which a root made
    /// around an entry rule gets.
    pub kinds: Interner<(Option<RuleId>, u16)>,
    /// Labels, and the names of unlabelled children. The first is that of a child with no better name.
    pub names: Interner<String>,
    /// The replacement texts.
    pub texts: Interner<String>,
    pub(crate) expected: Interner<Expected>,
}

impl Vocabulary {
    /// How many replacement texts an open node can tell apart.
    pub(super) const MAX_TEXTS: usize = u16::MAX as usize;

    pub(super) fn slot(&mut self, class: SlotClass, name: &str) -> Slot {
        Slot::new(class, (self.names.intern(name.to_owned()) % Slot::LIMIT) as u16)
    }

    pub(super) fn kind(&mut self, rule: RuleId, tag: u16) -> Kind {
        Kind(self.kinds.intern((Some(rule), tag)) as u16)
    }

    /// The kind that a parser records for a node of this type. Lowering has numbered them all.
    pub fn kind_of(&self, node: &regular::Node) -> Kind {
        let number = self.kinds.index_of(&(Some(node.rule), self.tag_numbers[node.tag.0]));
        Kind(number.expect("the analysis lists every tag that a node can end with") as u16)
    }

    /// The slot that a parser records for a child with this link.
    pub fn slot_of(&self, link: &regular::Link) -> Slot {
        let number = self.names.index_of(&link.name.to_string());
        Slot::new(link.class, number.expect("lowering names every child that reaches a node or a root") as u16)
    }

    pub(super) fn expect(&mut self, expected: Expected) -> ExpectedId {
        ExpectedId(self.expected.intern(expected) as u32 + 1)
    }

    /// The lists that a tree needs: the tag of each kind, the slots' names, and the texts.
    pub fn lists(&self) -> [Vec<String>; 3] {
        let tags = self.kinds.iter().map(|&(_, tag)| self.tags[usize::from(tag)].clone()).collect_vec();
        [tags, self.names.to_vec(), self.texts.to_vec()]
    }
}
