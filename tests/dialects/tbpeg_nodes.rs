//! Node rules and tree rules: sections 3.10 and 3.11 of TBPEG's paper.

subject!(it = "tests/dialects/grammars/nodes.tbpeg", entries(Atom, Expression, Triple, Words, Path, Typed, Sum));
subject!(redundant = "tests/dialects/grammars/node_rules.tbpeg");
subject!(neat = "tests/dialects/grammars/tree_rules.tbpeg");

#[test]
fn a_node_rule_has_a_type_of_its_own() {
    use it::ast::{Atom, Identifier, Text};
    assert_tree!(it::Atom, "ab", "[#Identifier 'ab']");
    assert_tree!(it::Atom, r#""ab""#, "[#Text 'ab']");
    match it::rules::Atom.parse("ab").unwrap() {
        Atom::Identifier(Identifier { text, span: _ }) => assert_eq!(text, "ab"),
        Atom::Text(Text { text, span: _ }) => panic!("the string {text}"),
    }
}

#[test]
fn a_node_rule_is_not_flattened() {
    assert_tree!(
        it::Triple,
        "a 1 b",
        "[#Triple $pair=[#Pair $identifier=[#Identifier 'a'] $number=[#Text '1']] $identifier=[#Identifier 'b']]"
    );
}

#[test]
fn a_node_rule_can_contain_itself() {
    assert_tree!(
        it::Expression,
        "1 + (2)",
        "[#Expression $primaries=[#Text '1'] $primaries=[#Expression $primaries=[#Text '2']]]"
    );
}

#[test]
fn node_rules_keep_redundant_nodes() {
    use redundant::ast::{Addition, Expression, Product, Term};
    let item =
        |n| format!("$expressions=[#Expression $addition=[#Addition $products=[#Product $terms=[#Text '{n}']]]]");
    assert_tree!(redundant::Grammar, "4 7", format!("[#Grammar {} {}]", item(4), item(7)).as_str());

    let Expression { addition, span: _ } = redundant::parser::parse("4").unwrap().expressions.remove(0);
    let Addition { products, .. } = &addition as &Addition;
    let Product { terms, span: _ } = &products[0];
    match &terms[0] {
        Term::Text(number) => assert_eq!(number.text, "4"),
        Term::Expression(inner) => panic!("{inner:?}"),
    }
}

#[test]
fn tree_rules_leave_redundant_nodes_out() {
    assert_tree!(
        neat::Grammar,
        "4 7",
        "[#Grammar $expressions=[#Expression $addition=[#Text '4']] $expressions=[#Expression $addition=[#Text '7']]]"
    );
}

#[test]
fn tree_rules_store_a_variant_of_their_node_and_their_operand() {
    use neat::ast::{AnyAddition, AnyProduct, Term};
    fn addition(it: &AnyAddition) -> u32 {
        match it {
            AnyAddition::Addition(sum) => sum.products.iter().map(product).sum(),
            AnyAddition::AnyProduct(alone) => product(alone),
        }
    }
    fn product(it: &AnyProduct) -> u32 {
        match it {
            AnyProduct::Product(product) => product.terms.iter().map(term).product(),
            AnyProduct::Term(alone) => term(alone),
        }
    }
    fn term(it: &Term) -> u32 {
        match it {
            Term::Text(number) => number.text.parse().unwrap(),
            Term::Expression(inner) => addition(&inner.addition),
        }
    }
    let input = "1 + 2 * 3 * 4 + 5 (1 + 2) * 3 7";
    run!(neat::Grammar, input).unwrap();
    let values: Vec<_> =
        neat::parser::parse(input).unwrap().expressions.iter().map(|it| addition(&it.addition)).collect();
    assert_eq!(values, [30, 9, 7]);
}

#[test]
fn a_tree_loop_builds_a_node_from_the_second_round() {
    assert_tree!(it::Words, "a", "[#Identifier 'a']");
    assert_tree!(it::Words, "a b", "[#Words $identifiers=[#Identifier 'a'] $identifiers=[#Identifier 'b']]");
}

#[test]
fn a_tree_option_builds_a_node_if_it_matches() {
    assert_tree!(it::Typed, "a", "[#Identifier 'a']");
    assert_tree!(it::Typed, "a : 8", "[#Typed $identifier=[#Identifier 'a'] $number=[#Text '8']]");
}

#[test]
fn a_joined_tree_rule_allows_no_spacing() {
    assert_tree!(it::Path, "a.b", "[#Path $identifiers=[#Identifier 'a'] $identifiers=[#Identifier 'b']]");
    assert!(run!(it::Path, "a . b").is_err());
}

#[test]
fn a_tree_rule_keeps_its_separators_and_can_contain_itself() {
    assert_tree!(it::Sum, "((1))", "[#Text '1']");
    assert_tree!(
        it::Sum,
        "(1 - 2) + 3",
        "[#Sum $operands=[#Sum $operands=[#Text '1'] $values=[#Char '-'] $operands=[#Text '2']] \
         $values=[#Char '+'] $operands=[#Text '3']]"
    );
}
