//! The option `visitors`.

#![deny(warnings, clippy::pedantic)]

use shapes::ast::{Int, Item, Name, Neg};
use shapes::visit::{self, Visit};
use shapes::visit_mut::{self, VisitMut};

use crate::typed;

// A field of each kind: plain, optional, array, vector, boxed, and an enum in an enum.
grammar!(
    Shapes = "
    List = { $head(Name) ':' $type(Name)? ':' $pair(Int) ',' $pair(Int) (' ' $(Item))* #List }
    Item = Leaf / Neg / Chain
    Leaf = Name / Int
    Neg  = { '-' $(Item) #Neg }
    Chain = { '>' $next(Chain)? $(Name)? #Chain }
    Name = { [a-z] #Name }
    Int  = { [0-9] #Int }
",
    visitors
);

#[derive(Default)]
struct Texts<'i>(Vec<&'i str>);

impl<'i> Visit<'_, 'i> for Texts<'i> {
    fn visit_name(&mut self, node: &Name<'i>) {
        self.0.push(node.text);
    }

    fn visit_int(&mut self, node: &Int<'i>) {
        self.0.push(node.text);
    }
}

#[test]
fn the_defaults_reach_every_node_and_texts_outlive_the_tree() {
    for (input, expected) in [("a:b:1,2 c --3 >>>d", "ab12c3d"), ("a::1,2", "a12")] {
        let mut texts = Texts::default();
        texts.visit_list(&typed(shapes::rules::List, input));
        assert_eq!(texts.0.concat(), expected);
    }
}

#[test]
fn an_override_decides_whether_to_go_on_below_and_can_keep_nodes() {
    struct Negations<'ast, 'i>(Vec<&'ast Neg<'i>>, usize);

    impl<'ast, 'i> Visit<'ast, 'i> for Negations<'ast, 'i> {
        fn visit_neg(&mut self, node: &'ast Neg<'i>) {
            self.0.push(node);
            if self.0.len() < self.1 {
                visit::visit_neg(self, node);
            }
        }
    }

    let list = typed(shapes::rules::List, "a::1,2 ---3");
    for (limit, starts) in [(1, &[7][..]), (9, &[7, 8, 9])] {
        let mut negations = Negations(Vec::new(), limit);
        (&mut negations as &mut dyn Visit<'_, '_>).visit_list(&list);
        assert_eq!(negations.0.iter().map(|node| node.span.start).collect::<Vec<_>>(), starts);
    }
}

#[test]
fn a_mutable_visitor_replaces_nodes_and_texts() {
    struct Simplify<'i>(&'i str);

    impl<'i> VisitMut<'i> for Simplify<'i> {
        fn visit_item_mut(&mut self, node: &mut Item<'i>) {
            visit_mut::visit_item_mut(self, node);
            if let Item::Neg(outer) = node
                && let Item::Neg(inner) = &outer.item
            {
                *node = inner.item.clone();
            }
        }

        fn visit_name_mut(&mut self, node: &mut Name<'i>) {
            node.text = self.0;
        }
    }

    let name = String::from("z");
    let mut list = typed(shapes::rules::List, "a:b:1,2 ----c >>d");
    Simplify(&name).visit_list_mut(&mut list);
    assert!(matches!(list.items[0], Item::Leaf(_)));
    let mut texts = Texts::default();
    texts.visit_list(&list);
    assert_eq!(texts.0.concat(), "zz12zz");
}

#[test]
fn types_may_have_the_names_that_the_traits_use_and_methods_that_clash_get_a_number() {
    grammar!(
        Clash = "
        S = { $node({ 'a' #Visit }) $visitor({ 'b' #V })? $child({ 'c' #Sized } / { 'd' #Some })
              $(Upper) $(Lower) $self({ 'g' #Self }) $mut({ 'h' #VisitMut }) #Option }
        Upper = { 'e' #JSON }
        Lower = { 'f' #Json }
    ",
        visitors
    );

    struct Seen(String);

    impl clash::visit::Visit<'_, '_> for Seen {
        fn visit_json(&mut self, node: &clash::ast::JSON<'_>) {
            self.0 += node.text;
        }

        fn visit_json2(&mut self, node: &clash::ast::Json<'_>) {
            self.0 += node.text;
        }

        fn visit_self(&mut self, node: &clash::ast::Self_<'_>) {
            self.0 += node.text;
        }
    }

    let mut seen = Seen(String::new());
    clash::visit::visit_option(&mut seen, &typed(clash::rules::S, "abcefgh"));
    assert_eq!(seen.0, "efg");
}
