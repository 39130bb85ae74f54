#[derive(Clone, Debug, PartialEq)]
struct NoFromStr;

fn float(text: &str) -> Result<f64, std::num::ParseFloatError> {
    text.parse()
}

#[derive(nez::Parser)]
#[nez(source = "S = { { 'a' #A } { 'b' #B } { 'c' #C } { 'd' #D } #S }")]
#[nez(values(
    A: i65,
    B: i64 = missing,
    C: i64 = float,
    D: NoFromStr,
))]
struct Wrong;

#[derive(nez::Parser)]
#[nez(source = "S = { 'a' #A }", values(A: f64 = float), arena)]
struct Placed;

fn main() {}
