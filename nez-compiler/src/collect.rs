//! Collecting that is cheap to compile. Each distinct [`Iterator::collect`] into a `Vec` brings
//! hundreds of lines of specialisations into every user's build.

/// Adds [`collect_vec`](Self::collect_vec) to every iterator.
pub trait CollectVec: Iterator + Sized {
    /// The items, in order.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
