//! The two versions of `examples/filter`.

use pest::Parser;

#[path = "../../../../examples/filter/pairs.rs"]
mod pairs;
#[path = "../../../../examples/filter/typed.rs"]
mod typed;

nez::include_grammar!(mod filter = "../../examples/filter/filter.pest", deny(warnings));

#[derive(pest_derive::Parser)]
#[grammar = "../../examples/filter/filter.pest"]
struct Peer;

#[test]
fn the_typed_tree_and_the_pairs_give_the_same_sql() {
    let text = r#"age = [18 .. 65] and !(name = "O'Hara" or id != -1) or a = 1"#;
    let any = Peer::parse(Rule::filter, text).unwrap().next().unwrap();
    assert_eq!(typed::sql(&filter::parse(text).unwrap()), pairs::sql(any));
}
