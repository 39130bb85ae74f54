//! The code of the flags that are tested as the parse runs.

use nez_compiler::grammar::FlagId;
use nez_compiler::ir::ExprId;
use nez_compiler::syntax::FlagState;
use nez_runtime::__private::Flags;
use nez_runtime::__private::machine::ByteSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Failure, Writer};

/// The flag as an expression, and whether it is to be set.
fn setting(flag: FlagId, state: FlagState) -> (TokenStream, bool) {
    let Flags(bit) = Flags::of(flag.0);
    (quote!(rt::Flags(#bit)), state == FlagState::Set)
}

/// `<if F>`
pub(super) fn test(flag: FlagId, state: FlagState, fail: Failure<'_>) -> TokenStream {
    let (flag, is_set) = setting(flag, state);
    let not = is_set.then(|| quote!(!));
    quote!(if #not p.flags.has(#flag) { #fail })
}

impl Writer<'_> {
    /// `<on F e>`
    pub(super) fn on(
        &mut self,
        flag: FlagId,
        state: FlagState,
        body: ExprId,
        fail: Failure<'_>,
        known: ByteSet,
    ) -> TokenStream {
        let ((flag, is_set), matched, failed) = (setting(flag, state), self.label(), self.label());
        let code = self.expr(body, &quote!(break #failed;), known);
        quote!({
            let flags = p.flags;
            p.flags = flags.with(#flag, #is_set);
            #matched: { #failed: { #code break #matched; } p.flags = flags; #fail }
            p.flags = flags;
        })
    }
}
