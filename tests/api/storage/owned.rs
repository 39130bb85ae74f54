use super::{calls, parsed};

calls!(Borrowed);
calls!(Owned, owned, visitors, derive(Eq, Hash, serde::Serialize, serde::Deserialize));

use owned::ast::{Call, Expr, Name};

const TEXT: &str = r#"f(1, -x * "a\"b") + g()"#;

#[test]
fn the_tree_is_the_default_one() {
    let (owned, borrowed) = (parsed(owned::rules::Expr, TEXT).unwrap(), Borrowed::parse(TEXT).unwrap());
    assert_eq!(format!("{owned:?}"), format!("{borrowed:?}"));
}

#[test]
fn a_tree_whose_boxes_and_lists_come_in_batches_is_whole() {
    let calls: Vec<_> = (0..60_000).map(|n| format!("g({})", vec!["-x"; n % 6].join(","))).collect();
    let text = format!("f({})", calls.join(","));
    let Expr::Call(mut outer) = parsed(owned::rules::Expr, &text).unwrap() else { panic!() };
    assert_eq!(outer.arguments.len(), calls.len());
    for (n, argument) in outer.arguments.iter_mut().enumerate() {
        let Expr::Call(call) = argument else { panic!() };
        assert_eq!((&text[call.span], call.arguments.len()), (&*calls[n], n % 6));
        assert!(call.arguments.iter().all(|it| &text[nez::Spanned::span(it)] == "-x"));
        // Each list is an ordinary one, which can grow.
        call.arguments.extend_from_within(..);
    }
}

#[test]
fn a_tree_outlives_its_text_and_may_cross_threads() {
    let tree = Owned::parse(&String::from("f(x)")).unwrap();
    let Expr::Call(call) = std::thread::spawn(move || tree).join().unwrap() else { panic!() };
    let Call { callee: Name { text, .. }, arguments, .. } = *call;
    let (text, arguments): (String, Vec<Expr>) = (text, arguments);
    assert_eq!((&*text, arguments.len()), ("f", 1));
}

#[test]
fn the_start_rules_type_has_from_str() {
    assert_eq!(TEXT.parse::<Expr>(), Owned::parse(TEXT));
    assert_eq!("1 +".parse::<Expr>().unwrap_err().to_string(), "1:4: expected Expr, found end of input");
}

#[test]
fn serde_reads_it_back_though_a_text_has_escapes() {
    let tree = Owned::parse(TEXT).unwrap();
    let json = serde_json::to_vec(&tree).unwrap();
    assert_eq!(serde_json::from_reader::<_, Expr>(&json[..]).unwrap(), tree);
}

#[test]
fn a_visitor_can_put_in_new_texts() {
    struct Shout;
    impl owned::visit_mut::VisitMut for Shout {
        fn visit_name_mut(&mut self, name: &mut Name) {
            name.text = name.text.repeat(2);
        }
    }
    let mut tree = Owned::parse("ab").unwrap();
    owned::visit_mut::VisitMut::visit_expr_mut(&mut Shout, &mut tree);
    assert!(matches!(tree, Expr::Name(name) if name.text == "abab"));
}

#[test]
fn recovery_gives_an_owned_tree() {
    let recovered = owned::rules::Lines.parse_recovering(&String::from("1; +; a;"));
    assert_eq!((recovered.tree.unwrap().exprs.len(), recovered.errors.len()), (2, 1));
}

#[test]
fn a_replaced_text_and_a_text_beside_children_are_kept() {
    grammar!(Nest = "S = { '[' $(S)? ']' #S } / { 'x' `ex` #X }", owned);
    let nest::ast::AnyS::S(outer) = parsed(nest::rules::S, "[x]").unwrap() else { panic!() };
    assert!(matches!(outer.s, Some(nest::ast::AnyS::X(x)) if x.text == "ex"));
    grammar!(Bare = "S = { '[' $(S)? ']' #S }", owned);
    assert_eq!(parsed(bare::rules::S, "[[]]").unwrap().s.unwrap().text, "[]");
}
