#[derive(nez::Parser)]
#[nez(source = "Op = '+' / '++'")]
struct Warned;

#[derive(nez::Parser)]
#[nez(source = "Op = '+' / '++'  Unused = .", allow(prefix_capture), deny(warnings))]
struct Denied;

fn main() {
    let _ = (Warned::parse("+"), Denied::parse("+"));
}
