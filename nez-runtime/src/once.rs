//! A value that is made on first use, without `std`.

use alloc::borrow::Cow;

/// It keeps nothing on a target without atomic pointers. What it keeps is no part of its owner's value.
#[derive(Debug)]
pub(crate) struct Once<T> {
    #[cfg(target_has_atomic = "ptr")]
    kept: once_cell::race::OnceBox<T>,
    #[cfg(not(target_has_atomic = "ptr"))]
    kept: core::marker::PhantomData<T>,
}

impl<T: Clone> Once<T> {
    #[cfg(target_has_atomic = "ptr")]
    pub(crate) const fn new() -> Self {
        Self { kept: once_cell::race::OnceBox::new() }
    }

    #[cfg(target_has_atomic = "ptr")]
    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> Cow<'_, T> {
        Cow::Borrowed(self.kept.get_or_init(|| make().into()))
    }

    #[cfg(not(target_has_atomic = "ptr"))]
    pub(crate) const fn new() -> Self {
        Self { kept: core::marker::PhantomData }
    }

    #[cfg(not(target_has_atomic = "ptr"))]
    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> Cow<'_, T> {
        Cow::Owned(make())
    }
}

impl<T: Clone> Clone for Once<T> {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<T> PartialEq for Once<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Once<T> {}
