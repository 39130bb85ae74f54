//! Allocates the small boxes and lists of a large typed tree in batches of one size.
//!
//! glibc keeps a list of the freed blocks of each small size, and later walks each list to merge them. If the blocks of a
//! size lie among all others, each step of that walk misses the cache, and dropping the tree takes longer than the parse.
//! Each block is still an allocation of its own, which its `Box` or `Vec` frees as usual.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// The unit of a block's size, and its alignment.
type Word = usize;

type Block = Box<[MaybeUninit<Word>]>;

/// A block of more words is merged as soon as it is freed.
const MAX_WORDS: usize = 15;

/// A batch has at most so many words in all. Much smaller ones gain nothing.
const BATCH_WORDS: usize = 1 << 14;

/// A tree of fewer records would not make up for the blocks that are left over.
const MIN_RECORDS: usize = 1 << 18;

/// The blocks of one size.
#[derive(Default)]
struct Batch {
    /// The next to be used is the last.
    spare: Vec<Block>,
    /// How many were allocated so far.
    count: usize,
}

/// A batch for each size from one word up, or none if the tree is small.
pub(crate) struct Batches(Option<Box<[Batch; MAX_WORDS]>>);

impl Batches {
    #[inline]
    pub(crate) fn for_tree(records: usize) -> Self {
        Self((records >= MIN_RECORDS).then(Box::default))
    }

    /// An empty vector with room for `count` values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(unsafe_code)]
    pub(crate) fn list<V>(&mut self, count: usize) -> Vec<V> {
        match self.block::<V>(count) {
            // SAFETY: the block is the global allocator's, and has the size and the alignment of `count` values.
            Some(block) => unsafe { Vec::from_raw_parts(Box::into_raw(block).cast(), 0, count) },
            None => Vec::with_capacity(count),
        }
    }

    /// A box with room for a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(unsafe_code)]
    pub(crate) fn one<V>(&mut self) -> Box<MaybeUninit<V>> {
        match self.block::<V>(1) {
            // SAFETY: the block is the global allocator's, and has the size and the alignment of one value.
            Some(block) => unsafe { Box::from_raw(Box::into_raw(block).cast()) },
            None => Box::new_uninit(),
        }
    }

    /// A block with exactly the size and the alignment of `count` values, if a batch has such.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block<V>(&mut self, count: usize) -> Option<Block> {
        let batches = self.0.as_mut().filter(|_| align_of::<V>() == align_of::<Word>())?;
        // A size is a multiple of the alignment, which can be less than a word's size.
        let bytes = size_of::<V>().checked_mul(count).filter(|bytes| bytes.is_multiple_of(size_of::<Word>()))?;
        let words = bytes / size_of::<Word>();
        Some(batches.get_mut(words.checked_sub(1)?)?.take(words))
    }
}

impl Batch {
    /// The next block. Each batch is as large as all before it, so a rare size leaves few blocks over.
    fn take(&mut self, words: usize) -> Block {
        self.spare.pop().unwrap_or_else(|| {
            let (first, more) = (Box::new_uninit_slice(words), self.count.min(BATCH_WORDS / words));
            self.spare.resize_with(more, || Box::new_uninit_slice(words));
            self.spare.reverse();
            self.count += 1 + more;
            first
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_list_has_room_for_exactly_its_values() {
        fn check<V: Clone + PartialEq + core::fmt::Debug>(value: V) {
            let mut batches = Batches::for_tree(MIN_RECORDS);
            let lists = (0..400).map(|round| {
                let mut list = batches.list(round % 20);
                assert!(list.is_empty() && (list.capacity() == round % 20 || size_of::<V>() == 0));
                list.resize(round % 20, value.clone());
                (list, Box::write(batches.one(), value.clone()))
            });
            for (list, one) in lists.collect::<Vec<_>>() {
                assert!(list.as_ptr().is_aligned() && core::ptr::from_ref(&*one).is_aligned());
                assert!(list.iter().chain([&*one]).all(|it| *it == value));
            }
        }
        check(());
        check(7_u8);
        check([7_u32; 3]);
        check(7_u128);
        check([7_usize; 0]);
        check([7_usize; MAX_WORDS + 1]);
        check(alloc::string::String::from("text"));
    }

    #[test]
    fn a_block_has_the_layout_of_its_values_or_is_not_given() {
        let mut batches = Batches::for_tree(MIN_RECORDS);
        assert_eq!(batches.block::<[Word; 3]>(5).map(|block| block.len()), Some(15));
        assert!(batches.block::<[Word; 4]>(4).is_none() && batches.block::<Word>(0).is_none());
        assert!(batches.block::<u8>(size_of::<Word>()).is_none() && batches.block::<Word>(usize::MAX).is_none());
        assert!(Batches::for_tree(MIN_RECORDS - 1).block::<Word>(1).is_none());
    }
}
