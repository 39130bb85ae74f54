//! Left recursion means what its twin with folds means.

use crate::support::{grammar, parses, types};

const ATOM: &str = "\nN = { 'n' #N } / '(' E ')'\n_ = ' '*";

/// Each grammar with its twin.
const TWINS: [(&str, &str); 9] = [
    ("E = { $l(E) '+' $r(N) #Add } / N", "E = N {$l '+' $r(N) #Add }*"),
    ("E = { #Add $(E) '+' $(N) } _ / N", "E = N ({$ '+' $(N) #Add } _)*"),
    ("E = { E '+' N #Add } / N", "E = N {$ '+' N #Add }*"),
    ("E = { $l(E) ('+' #Add / '-' #Sub) $r(N) } / N", "E = N {$l ('+' #Add / '-' #Sub) $r(N) }*"),
    ("E = E {$l '+' $r(N) #Add } / N", "E = N {$l '+' $r(N) #Add }*"),
    (
        "E = { $l(E) '+' $r(T) #Add } / T  T = { $l(T) '-' $r(N) #Sub } / N",
        "E = T {$l '+' $r(T) #Add }*  T = N {$l '-' $r(N) #Sub }*",
    ),
    (
        "E = Add / Sub / N  Add = { $l(E) '+' $r(N) #Add }  Sub = { $m(E) '-' $r(N) #Sub }",
        "E = N ({$l '+' $r(N) #Add } / {$m '-' $r(N) #Sub })*",
    ),
    (
        "E = (Add / Sub) _ / N  Add = { $l(E) '+' #Add }  Sub = { $l(E) '-' #Sub }",
        "E = N (({$l '+' #Add } / {$l '-' #Sub }) _)*",
    ),
    ("E = { $x(Add) '-' #Sub } / N  Add = { $l(E) '+' $r(N) #Add }", "E = N ({$l '+' $r(N) #Add } {$x '-' #Sub })*"),
];

/// Not twins in their types: an enum is named after the rule that is called most.
const TRAILING: (&str, &str) = ("E = { $l(E) '+' $r(E) #Add } _ / N", "E = N ({$l '+' $r(N) #Add } _)*");

/// Every input of up to five of these characters.
fn inputs() -> Vec<String> {
    let longer = |inputs: &Vec<String>| {
        inputs.iter().flat_map(|input| "n+-() ".chars().map(move |c| format!("{input}{c}"))).collect()
    };
    std::iter::successors(Some(vec![String::new()]), |inputs| Some(longer(inputs))).take(6).flatten().collect()
}

#[test]
fn twins_give_the_same_trees_and_spans() {
    let inputs: Vec<_> =
        inputs().into_iter().filter(|input| input.starts_with('n') || input.starts_with("(n")).collect();
    for (recursive, folded) in TWINS.into_iter().chain([TRAILING]) {
        let [a, b] = [recursive, folded].map(|text| nez::Grammar::from_source(&format!("{text}{ATOM}")).unwrap());
        let mut folds = 0;
        for input in &inputs {
            let [a, b] = [&a, &b].map(|grammar| grammar.parse_tree(input).map_err(|error| error.offset()));
            folds += usize::from(b.as_ref().is_ok_and(|tree| tree.root().tag() != "N"));
            assert_eq!(a, b, "{recursive} on {input:?}");
        }
        assert!(folds > 0, "{recursive}");
    }
}

#[test]
fn twins_have_the_same_types() {
    for (recursive, folded) in TWINS {
        assert_eq!(types(&format!("{recursive}{ATOM}")), types(&format!("{folded}{ATOM}")), "{recursive}");
    }
}

#[test]
fn a_trailing_call_leans_left_and_a_delimited_one_does_not() {
    grammar!(G, "E = { $(E) '+' $(E) #Add } / { $(E) '[' $(E) ']' #At } / { [0-9] #N }");
    parses!(g::rules::E,
        "1+2+3" => "[#Add [#Add [#N '1'] [#N '2']] [#N '3']]",
        "1[2+3]" => "[#At [#N '1'] [#Add [#N '2'] [#N '3']]]",
    );
}

#[test]
fn a_trailing_call_leans_left_wherever_it_stands() {
    macro_rules! leans_left {
        ($($source:literal),+) => {$({
            #[allow(non_snake_case)]
            mod case {
                crate::support::grammar!(G, $source);
                pub(super) use g::rules::E;
            }
            parses!(case::E, "1-2-3-4" => "[#Sub [#Sub [#Sub [#N '1'] [#N '2']] [#N '3']] [#N '4']]", "1-" => None);
        })+};
    }
    leans_left!(
        "E = Sum  Sum = { E '-' E #Sub } / N  N = { [0-9] #N }",
        "E = Sum ' '*  Sum = { Alias '-' Alias #Sub } / N  Alias = E  N = { [0-9] #N }",
        "E = { E '-' Spaced(E) #Sub } / N  Spaced(X) = ' '* X ' '*  N = { [0-9] #N }",
        "E = { E Tail } / N  Tail = '-' Right #Sub  Right = ' ' Right / E  N = { [0-9] #N }",
        "E = { E '-' <on F <block <local N $(E)>>> #Sub } / N  N = { [0-9] #N }",
        "E = Sub / N  Sub = { E '-' Right #Sub }  Right = E  N = { [0-9] #N }"
    );
}

#[test]
fn a_helper_that_leans_left_keeps_its_name_and_its_other_uses() {
    grammar!(G, "E = { E '-' Right #Sub } / N / '(' Right ')'  Right = E  N = { [0-9] #N }");
    parses!(g::rules::E, "1-(2-3)-4" => "[#Sub [#Sub [#N '1'] [#Sub [#N '2'] [#N '3']]] [#N '4']]");
    let g::ast::E::Sub(sub) = g::parse("1-2").unwrap() else { panic!("no subtraction") };
    assert_eq!(sub.right.span().start, 2);
}

#[test]
fn a_terminator_in_a_helper_closes_the_operand() {
    grammar!(
        G,
        "E = { E Index #At } / { E '?' Else #If } / { E '-' N #Sub } / N  N = { [0-9] #N }
         Index = '[' E (']' / !.) / '(' E Close  Close = ')'?  Else = E &';'"
    );
    parses!(g::rules::E,
        "1[2-3]" => "[#At [#N '1'] [#Sub [#N '2'] [#N '3']]]",
        "1(2-3)" => "[#At [#N '1'] [#Sub [#N '2'] [#N '3']]]",
    );
    assert_eq!(g::rules::E.prefix().parse_tree("1?2-3;").unwrap().consumed(), 5);
}

#[test]
fn a_call_that_ends_an_operand_takes_all_that_it_can() {
    grammar!(G, "E = { E '-' Atom #Sub } / Atom  Atom = { 'f' E #Fn } / { [0-9] #N }");
    parses!(g::rules::E, "1-f2-3" => "[#Sub [#N '1'] [#Fn [#Sub [#N '2'] [#N '3']]]]");
}

#[test]
fn the_other_rules_of_a_cycle_stay_callable() {
    grammar!(
        G,
        "public Var = { $of(Prefix) '.' #Field } / { [a-z] #Name }
         public Call = { $of(Prefix) '()' #Call }
         public Prefix = Var / Call"
    );
    parses!(g::rules::Var, "a" => "[#Name 'a']", "a()." => "[#Field $of=[#Call $of=[#Name 'a']]]", "a.()" => None);
    parses!(g::rules::Call, "a.()" => "[#Call $of=[#Field $of=[#Name 'a']]]", "a" => None, "a()." => None);
    parses!(g::rules::Prefix, "a()()" => "[#Call $of=[#Call $of=[#Name 'a']]]");
}

#[test]
fn recursion_without_nodes_around_it_is_a_plain_loop() {
    grammar!(G, "public A = { Items #A }  Items = Items ',' N / N  public B = { $(B)? N #B }  N = { . #N }");
    parses!(g::rules::A, "1,2" => "[#A [#N '1'] [#N '2']]");
    parses!(g::rules::B, "12" => "[#B [#B [#N '1']] [#N '2']]");
}

#[test]
fn a_template_may_be_left_recursive() {
    grammar!(G, "S = Left('-', N)  Left(Op, X) = { $(Left(Op, X)) Op $(X) #Op } / X  N = { [0-9] #N }");
    parses!(g::rules::S, "1-2-3" => "[#Op [#Op [#N '1'] [#N '2']] [#N '3']]");
}
