//! Runs each check, and ends at the first panic. `.ci/targets` runs this on other processors.
//!
//! It is no test target, since on bare WebAssembly those can print nothing.

mod console;
mod limits;
mod public;

const CHECKS: [(&str, fn()); 5] = [
    ("the public cases give their trees on both engines", public::cases),
    ("the real files give their digests", public::files),
    ("deep input overflows no stack", limits::depth),
    ("errors are found and passed", limits::recovery),
    ("an arena holds decoded values", limits::arena),
];

fn main() {
    std::panic::set_hook(Box::new(|panic| console::say(&panic.to_string())));
    for (name, check) in CHECKS {
        check();
        console::say(&format!("ok: {name}"));
    }
}
