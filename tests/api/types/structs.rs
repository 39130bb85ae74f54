//! Which structs there are, their `text`, their boxes, and roots.

use crate::typed;

#[test]
fn the_same_tag_with_the_same_fields_is_one_struct() {
    grammar!(G = "S = { $a(A) $b(B) #S }  A = { 'a' #Word }  B = { 'b' #Word }");
    use g::ast::*;
    fields!(S { a: Word, b: Word });
    let (a, b): (A, B) = (typed(g::rules::S, "ab").a, typed(g::rules::S, "ab").b);
    assert_eq!([a, b].map(|word| word.text), ["a", "b"]);
}

#[test]
fn several_structs_of_one_tag_are_named_after_their_rules() {
    grammar!(G = "File = { $(ValueList)+ #List }  ValueList = { $(Value)+ ';' #List }  Value = { [0-9] #Value }");
    use g::ast::*;
    fields!(FileList { value_lists: Vec<ValueList> });
    fields!(ValueList { values: Vec<Value> });
    assert_eq!(typed(g::rules::File, "1;23;").value_lists[1].values[1].text, "3");
}

#[test]
fn a_struct_whose_tag_has_no_letter_is_named_after_its_rule() {
    grammar!(G = "S = { $(Bare) $(Signs) }  Bare = { 'a' }  Signs = { 'b' #$$ }");
    use g::ast::*;
    fields!(S { bare: Bare, signs: Signs });
    assert_eq!(typed(g::rules::S, "ab").signs.text, "b");
}

#[test]
fn each_tag_has_only_the_children_of_its_own_paths() {
    grammar!(G = "S = { '-' $operand(N) #Neg / $left(N) '+' $right(N) #Add }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(Neg { operand: N });
    fields!(Add { left: N, right: N });
    assert!(matches!(typed(g::rules::S, "-1"), S::Neg(_)));
}

#[test]
fn a_parent_has_text_if_it_can_be_replaced() {
    grammar!(G = "S = { $(N) ('!' `loud`)? #S }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(S { n: N, text: &str });
    assert_eq!(["1", "1!"].map(|input| typed(g::rules::S, input).text), ["1", "loud"]);
}

#[test]
fn a_struct_that_reaches_no_text_has_its_own() {
    grammar!(G = "S = { '(' $inner(S)* ')' #S }");
    use g::ast::*;
    fields!(S { inner: Vec<S>, text: &str });
    assert_eq!(typed(g::rules::S, "(())").inner[0].text, "()");
}

#[test]
fn a_struct_that_can_contain_itself_is_boxed_except_in_a_vector_and_as_the_result() {
    grammar!(G = "S = { $(N) ('>' $next(S))? ('[' $rest(S)* ']')? #S }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(S { n: N, next: Option<Box<S>>, rest: Vec<S> });
    let root: S = typed(g::rules::S, "1>2");
    assert_eq!(root.next.unwrap().n.text, "2");
}

#[test]
fn a_variant_is_also_boxed_if_it_has_two_child_fields() {
    grammar!(G = "S = { '[' $(S)* ']' #List } / { $a(N) ':' $b(N) #Pair } / N  N = { [0-9] #N }");
    use g::ast::*;
    variants!(S { List(List), Pair(Box<Pair>), N(N) });
    assert!(matches!(typed(g::rules::S, "1:2"), S::Pair(_)));
}

#[test]
fn an_entry_that_does_not_always_leave_one_node_returns_a_struct_of_its_own() {
    grammar!(G = "Many = N*  public Maybe = N?  public Nothing = 'x'  public One = '(' N ')'  N = { [0-9] #N }");
    use g::ast::*;
    fields!(Many { ns: Vec<N> });
    fields!(Maybe { n: Option<N> });
    fields!(Nothing { text: &str });
    assert_eq!(["", "1", "12"].map(|input| typed(g::rules::Many, input).ns.len()), [0, 1, 2]);
    assert_eq!(typed(g::rules::Maybe, "1").n.unwrap().text, "1");
    assert_eq!(typed(g::rules::Nothing, "x").text, "x");
    let one: N = typed(g::rules::One, "(1)");
    assert_eq!(one.text, "1");
}

#[test]
fn further_traits_can_be_derived() {
    grammar!(G = "S = { 'a' #A } / { 'b' #B }", derive(Eq, Hash));
    let set: std::collections::HashSet<_> = ["a", "b", "a"].map(|input| typed(g::rules::S, input)).into();
    assert_eq!(set.len(), 2);
}

#[test]
fn a_tree_deserializes_from_what_it_serialized() {
    grammar!(G = "S = { '(' $(S)* ')' #List } / { [a-z] #Name }", derive(serde::Serialize, serde::Deserialize));
    let tree = typed(g::rules::S, "(a(b))");
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(serde_json::from_str::<g::ast::S>(&json).unwrap(), tree);
}
