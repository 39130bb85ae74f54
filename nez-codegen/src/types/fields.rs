//! Groups a node's children into fields.
//!
//! | children | fields |
//! | --- | --- |
//! | `$key=A, B?` | `key`, `b` |
//! | `A \| B` | `child` |
//! | `(A \| B)*, C` | `items`, `c` |

use nez_compiler::bit_set::BitSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::count::Count;
use nez_compiler::grammar::analysis::UNNAMED;
use nez_compiler::ir::Vocabulary;
use nez_compiler::sort::sort_by;
use nez_compiler::spelling::plural;
use nez_runtime::__private::{Slot, SlotClass};

use super::bag::{Bag, Holds};
use super::{Cardinality, Children, Order};

/// A field before its type is known.
#[derive(Clone, Debug)]
pub(super) struct DraftField {
    pub(super) name: String,
    pub(super) children: Children,
    pub(super) cardinality: Cardinality,
    pub(super) holds: Holds,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Label(Slot),
    Name(u16),
    /// Several names that share a repetition.
    Items,
    /// Several names for at most one child.
    Child,
}

pub(super) fn of(bag: &Bag, vocabulary: &Vocabulary) -> (Vec<DraftField>, Order) {
    let names = |mingling_only: bool| {
        let unlabelled = bag.entries.iter().filter(|it| it.link.class != SlotClass::Labelled);
        let mut names = unlabelled
            .filter(|it| it.mingles || !mingling_only)
            .map(|it| vocabulary.slot_of(&it.link).name())
            .collect_vec();
        sort_by(&mut names, &|&name| [name.into(), 0, 0]);
        names.dedup();
        names
    };
    let (unlabelled, mingling) = (names(false), names(true));
    let group_of = |slot: Slot| match slot.class() {
        SlotClass::Labelled => Group::Label(slot),
        _ if unlabelled.len() > 1 && bag.unlabelled().max == 1 => Group::Child,
        _ if mingling.len() > 1 && mingling.contains(&slot.name()) => Group::Items,
        _ => Group::Name(slot.name()),
    };

    let mut groups: Vec<(Group, Count, Holds)> = Vec::new();
    let entry_groups = bag.entries.iter().map(|entry| group_of(vocabulary.slot_of(&entry.link))).collect_vec();
    for (entry, &group) in bag.entries.iter().zip(&entry_groups) {
        match groups.iter_mut().find(|known| known.0 == group) {
            Some((_, count, holds)) => {
                *count = count.plus(entry.count);
                holds.add(&entry.holds);
            }
            None => groups.push((group, entry.count, entry.holds.clone())),
        }
    }

    let order = order(bag, &entry_groups, &mut groups.iter().map(|known| known.0));

    let alone = groups.iter().filter(|(group, ..)| !matches!(group, Group::Label(_))).count() == 1;
    let word = |name: u16| vocabulary.names[usize::from(name)].clone();
    let field = |(group, count, holds): (Group, Count, Holds)| {
        let (children, count) = match group {
            Group::Label(slot) => (Children::Labelled(slot), count),
            Group::Name(name) if !alone => (Children::Named(vec![name]), count),
            Group::Items if !alone => (Children::Named(mingling.clone()), count),
            _ => (Children::Unlabelled, bag.unlabelled()),
        };
        let cardinality = cardinality(count);
        let name = match group {
            Group::Label(slot) => word(slot.name()),
            Group::Name(name) if cardinality == Cardinality::Many => plural(&word(name)),
            Group::Name(name) => word(name),
            Group::Items => "items".to_owned(),
            Group::Child => UNNAMED.to_owned(),
        };
        DraftField { name, children, cardinality, holds }
    };
    (groups.into_iter().map(field).collect_vec(), order)
}

/// `ByField` if no child can be followed by one of an earlier field. `groups` has the field of each entry.
///
/// `$a* $b?` and `$a / $b` are in order. In `($a $b)*`, and in `$a $b / $b $a`, an `a` can follow a `b`.
fn order(bag: &Bag, groups: &[Group], fields: &mut dyn Iterator<Item = Group>) -> Order {
    let mut earlier = BitSet::EMPTY;
    for field in fields {
        let entries = bag.entries.iter().zip(groups).filter(|&(_, &group)| group == field).map(|(entry, _)| entry);
        if entries.clone().any(|entry| entry.later.overlaps(&earlier)) {
            return Order::Mixed;
        }
        earlier.add(&entries.map(|entry| entry.number).collect());
    }
    Order::ByField
}

fn cardinality(Count { min, max }: Count) -> Cardinality {
    match (min, max) {
        (1, 1) => Cardinality::One,
        (0, 1) => Cardinality::Optional,
        _ if min == max && max < Count::MANY => Cardinality::Array(max),
        _ => Cardinality::Many,
    }
}
