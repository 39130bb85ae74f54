//! Prints a line, even on WebAssembly.

#[cfg(not(target_family = "wasm"))]
pub(crate) fn say(line: &str) {
    println!("{line}");
}

#[cfg(target_family = "wasm")]
pub(crate) fn say(line: &str) {
    // SAFETY: `wasm.mjs` gives this function, which only reads, and checks its bounds.
    #[link(wasm_import_module = "console")]
    unsafe extern "C" {
        safe fn print(start: *const u8, len: usize);
    }
    print(line.as_ptr(), line.len());
}
