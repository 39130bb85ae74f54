//! Stable sorting that is compiled once. The standard sort is compiled anew for each closure, in
//! every user's build.

/// What to sort by, the most significant number first.
pub(crate) type Key = [usize; 3];

/// Sorts `items` by `key`, and keeps equal ones in their order.
pub fn sort_by<T>(items: &mut [T], key: &dyn Fn(&T) -> Key) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        keys.push((key(item), keys.len()));
    }
    for (index, other) in swaps(keys).into_iter().enumerate() {
        items.swap(index, other);
    }
}

/// For each place in turn, where the item that belongs there is by then.
fn swaps(mut keys: Vec<(Key, usize)>) -> Vec<usize> {
    keys.sort_unstable();
    let mut swaps: Vec<usize> = Vec::with_capacity(keys.len());
    for (place, &(_, mut from)) in keys.iter().enumerate() {
        // An earlier swap has moved it on.
        while from < place {
            from = swaps[from];
        }
        swaps.push(from);
    }
    swaps
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let items: Vec<_> = (0..200_usize).map(|index| (index * 37 % 11, index)).collect();
        let (mut ours, mut standard) = (items.clone(), items);
        super::sort_by(&mut ours, &|item| [item.0, 0, 0]);
        standard.sort_by_key(|item| item.0);
        assert_eq!(ours, standard);
    }
}
