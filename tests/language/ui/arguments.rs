nez::include_grammar!(mod unset = concat!(env!("NEZ_NEVER_SET"), "/g.nez"));
nez::include_grammar!(mod explained = env!("NEZ_NEVER_SET", "run the build script"));
nez::include_grammar!(mod other = format!("g.nez"));
nez::include_grammar!(mod two = include_str!("a.nez", "b.nez"));
nez::include_grammar!(mod bytes = b"g.nez");
nez::include_grammar!(mod run_on = "g.nez" visitors);
nez::include_grammar!(mod no_path);

#[derive(nez::Parser)]
#[nez(source = "A = 'a'", crate = "nez")]
struct QuotedPath;

#[derive(nez::Parser)]
#[nez(source = "A = 'a'", start)]
struct NoValue;

#[derive(nez::Parser)]
#[nez(source = "A = 'a'", derive(Eq Hash))]
struct NoComma;

#[derive(nez::Parser)]
#[nez("g.nez")]
struct NoName;

#[derive(nez::Parser)]
#[nez = "g.nez"]
struct NoList;

#[derive(nez::Parser)]
#[nez(source = "A = 'a'", source = "B = 'b'")]
struct Twice;

fn main() {}
