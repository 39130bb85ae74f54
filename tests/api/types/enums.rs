//! Which enums there are, and their variants.

use crate::typed;

#[test]
fn an_enum_is_named_after_its_most_called_rule_and_the_others_are_aliases() {
    grammar!(
        G = "S = { $a(First) $b(Second) $c(Second) #S }  First = A / B  Second = B / A  A = { 'a' #A }  B = { 'b' #B }"
    );
    let s = typed(g::rules::S, "abb");
    let first: g::ast::First = s.a;
    assert!(std::any::type_name_of_val(&first).contains("::Second"));
}

#[test]
fn the_first_rule_names_an_enum_on_a_tie() {
    grammar!(G = "S = { $a(Second) $b(First) #S }  First = A / B  Second = B / A  A = { 'a' #A }  B = { 'b' #B }");
    assert!(std::any::type_name_of_val(&typed(g::rules::S, "ab").a).contains("::First"));
}

#[test]
fn an_enum_without_a_rule_is_named_after_its_field() {
    grammar!(G = "Pair = { $first_value({ 'a' #A } / { 'b' #B }) #Pair }");
    use g::ast::*;
    variants!(PairFirstValue { A(A), B(B) });
    assert_eq!(typed(g::rules::Pair, "b").first_value.span(), nez::Span::new(0, 1));
}

#[test]
fn smaller_enums_are_variants_largest_first_and_without_overlap() {
    grammar!(
        G = "
        S = Small / Large / Other
        Small = A / B
        Large = '.' (B / C / D)
        Other = E / F
        A = { 'a' #A }  B = { 'b' #B }  C = { 'c' #C }  D = { 'd' #D }  E = { 'e' #E }  F = { 'f' #F }
    "
    );
    use g::ast::*;
    variants!(S { A(A), Large(Large), Other(Other) });
    variants!(Large { B(B), C(C), D(D) });
    // `B` has one way in, whichever rule matched it.
    assert!(matches!(typed(g::rules::S, "b"), S::Large(Large::B(_))));
}

#[test]
fn a_smaller_enum_that_hands_nothing_up_is_no_variant() {
    grammar!(G = "S = A / B / { '!' $(Sub) #C }  Sub = A / B  A = { 'a' #A }  B = { 'b' #B }");
    use g::ast::*;
    variants!(S { A(A), B(B), C(C) });
    assert!(matches!(typed(g::rules::S, "!b"), S::C(C { sub: Sub::B(_), .. })));
}

#[test]
fn variants_stand_in_the_order_of_the_grammar() {
    grammar!(G = "S = { 'z' #Z } / { 'a' #A } / { 'm' #M }", derive(Eq, PartialOrd, Ord));
    assert!(["z", "a", "m"].map(|input| typed(g::rules::S, input)).is_sorted());
}

#[test]
fn left_recursion_gives_the_types_of_a_fold() {
    grammar!(G = "E = { $left(E) '+' $right(N) #Add } / N  N = { [0-9] #N }");
    use g::ast::*;
    variants!(E { Add(Box<Add>), N(N) });
    fields!(Add { left: E, right: N });
    assert!(matches!(typed(g::rules::E, "1+2+3"), E::Add(add) if add.right.text == "3"));
}
