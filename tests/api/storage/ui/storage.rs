#[derive(nez::Parser)]
#[nez(source = "S = { 'a' #A }", arena, values(A: String))]
struct NotCopy;

#[derive(nez::Parser)]
#[nez(source = "S = { 'a' #A }", arena)]
struct Placed;

#[derive(nez::Parser)]
#[nez(source = "S = { 'a' #A }")]
struct Borrowed;

fn main() {
    let _ = placed::rules::S.parse("a");
    let _ = borrowed::rules::S.parse_in(&nez::Arena::new(), "a");
}
