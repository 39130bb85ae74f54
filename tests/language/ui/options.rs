#[derive(nez::Parser)]
#[nez(source = "Start = 'a'", entry(Start), colour = true, allow(unused_rules), start = Strat, start = Stat)]
struct Misspelt;

#[derive(nez::Parser)]
#[nez(source = "A = 'a'", entries = A)]
struct NoList;

#[derive(nez::Parser)]
struct NoGrammar;

nez::include_grammar!("math.nez");
nez::include_grammar!(mod unquoted = math.nez);

fn main() {
    let _ = (Misspelt::parse(""), NoList::parse(""), NoGrammar::parse(""), unquoted::parse(""));
}
