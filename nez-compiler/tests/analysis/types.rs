//! Regular expression types.

use nez_compiler::Interpreter;
use nez_runtime::__private::machine::Options;
use nez_tools::Types;

const VAL: &str = "\nVal = { [0-9]+ #Int }";

#[track_caller]
fn infers(rules: &str, expected: &str) {
    let types = Types::infer(&crate::load(&format!("{rules}{VAL}")));
    assert_eq!(types.to_string(), format!("{expected}\nVal = Int[Empty]\n"));
}

#[test]
fn the_examples_of_the_paper() {
    infers("ProdM = { Val ('*' Val)* #Mul }", "ProdM = Mul[Val, Val*]");
    infers("Prod = { Val '*' Prod #Mul } / Val", "Prod = Mul[Val, Prod] | Val");
    infers("ProdL = Val {$ '*' Val #Mul }*", "ProdL = Mul[ProdL, Val] | Val");
}

#[test]
fn left_recursion_has_the_type_of_its_fold() {
    infers("ProdL = { ProdL '*' Val #Mul } / Val", "ProdL = Mul[ProdL, Val] | Val");
    infers("E = Sum / Val\nSum = { E '+' Val #Add }", "E = Add[E, Val] | Val\nSum = Add[E, Val]");
}

#[test]
fn each_tag_holds_only_the_children_of_its_paths() {
    infers("A = { Val ('!' #Bang / ',' $next(Val) #Pair) }", "A = Bang[Val] | Pair[Val, $next=Val]");
    infers("A = { Tail }\nTail = '!' #Bang / Val #One", "A = Bang[Empty] | One[Val]\nTail = Val?");
}

#[test]
fn a_fold_takes_only_the_last_node() {
    infers("A = Val Val {$ '!' #Bang }", "A = Val, Bang[Val]");
    infers("A = Val? {$left '!' #Bang }", "A = Bang[$left=Val?]");
    infers("A = Val Bang?\nBang = {$ '!' #Bang }", "A = Bang | Val\nBang = Bang[Val]");
}

#[test]
fn a_fold_inside_a_node_gets_a_fresh_variable() {
    infers("A = { Val {$ '!' #Bang }* #Top }", "A = Top[A_2]\nA_2 = Bang[A_2] | Val");
}

#[test]
fn predicates_keep_only_linked_nodes() {
    infers("A = { !Val ~Val &(Val $seen(Val)) $word('w') #A }", "A = A[$seen=Val, $word=[Empty]]");
}

#[test]
fn nesting_does_not_multiply_the_size() {
    let nested = (0..30).fold("Val".to_owned(), |inner, _| format!("{{ {inner} ('a' #A / 'b' #B / 'c' #C) }}"));
    let optional_folds = "Val? {$ 'a' #A }? ".repeat(40);
    let types = Types::infer(&crate::load(&format!("A = {nested}\nB = {optional_folds}{VAL}")));
    assert!(types.to_string().len() < 200_000);
}

#[test]
fn a_tree_of_another_shape_is_not_admitted() {
    let admits = |rule: &str, input: &str| {
        let builder = crate::load(&format!("A = {rule}{VAL}"));
        let typed = crate::load(&format!("A = Val {{$left '*' $right(Val) #Mul }}*{VAL}"));
        let tree = Interpreter::new(&builder).unwrap().parse_tree(builder.start(), input, Options::DEFAULT).unwrap();
        Types::infer(&typed).admits(typed.start(), &tree)
    };
    assert!(admits("Val {$left '*' $right(Val) #Mul }*", &format!("1{}", "*2".repeat(20_000))));
    assert!(!admits("{ $left(Val) '*' $right(A) #Mul } / Val", "1*2*3"));
    assert!(!admits("Val {$left '*' Val #Mul }*", "1*2"));
    assert!(!admits("Val {$left '*' $right(Val) #Add }*", "1*2"));
    assert!(!admits("Val '*' Val", "1*2"));
}

#[test]
fn each_operand_of_a_table_has_its_type() {
    infers(
        "E = <operators Val <none '<' #Less> <left '+' #Add> <prefix '-' #Neg> <postfix {$of '!' #Bang }>>",
        "E = Binary[$left=E, $op=(Less[Empty] | Add[Empty]), $right=E]\n  \
           | Unary[$op=Neg[Empty], $operand=E]\n  \
           | Bang[$of=E]\n  \
           | Val",
    );
}

#[test]
fn many_operators_get_a_variable_beside_their_table() {
    infers(
        "E = <operators Val <left '+' #A / '-' #B> <left '*' #C / '/' #D>>",
        "E = Binary[$left=E, $op=E_2, $right=E] | Val\nE_2 = A[Empty] | B[Empty] | C[Empty] | D[Empty]",
    );
}

#[test]
fn trivia_are_no_children() {
    infers(
        "A = { \"a\" _ Val $on?(\"!\") #A }\nlayout _ = { '#' #Comment }",
        "A = A[Val, $on=[Empty]?]\n_ = Comment[Empty]",
    );
}

#[test]
fn the_tree_of_a_table_has_its_type() {
    let grammar = crate::load(&format!(
        "E = <operators Val <none \"<\" #Less> <right \"^\" #Pow> <prefix \"-\" #Neg>>\nlayout _ = {{ '#' #Comment }}{VAL}"
    ));
    let tree =
        Interpreter::new(&grammar).unwrap().parse_tree(grammar.start(), "1#^2^-3#<4#", Options::DEFAULT).unwrap();
    assert!(Types::infer(&grammar).admits(grammar.start(), &tree));
}
