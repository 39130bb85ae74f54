use nez::Arena;

use super::{calls, parsed_in};

calls!(Borrowed, derive(serde::Serialize));
calls!(Placed, arena, visitors, derive(Copy, Eq, Hash, serde::Serialize));
calls!(Decoded, arena, values(Int: i64, Str: &'i str = nez::unescape_in));

const TEXT: &str = r#"f(1, -x * "a\"b") + g()"#;

#[test]
fn the_tree_is_the_default_one() {
    let arena = Arena::new();
    let (placed, borrowed) = (parsed_in(placed::rules::Expr, &arena, TEXT).unwrap(), Borrowed::parse(TEXT).unwrap());
    assert_eq!(format!("{placed:?}"), format!("{borrowed:?}"));
    assert_eq!(serde_json::to_string(&placed).unwrap(), serde_json::to_string(&borrowed).unwrap());
    assert_eq!(Placed::parse_tree(TEXT), Borrowed::parse_tree(TEXT));
    assert_eq!(Placed::parse_in(&arena, "f(").unwrap_err(), Borrowed::parse("f(").unwrap_err());
}

#[test]
fn patterns_go_through_it() {
    use decoded::ast::{Binary, BinaryOp, Call, Expr, Int, Str, Unary};
    fn simplify(expr: Expr<'_>) -> Expr<'_> {
        match expr {
            Expr::Binary(Binary { op: BinaryOp::Mul, left, right: Expr::Int(Int { value: 1, .. }), .. }) => *left,
            Expr::Call(Call { arguments: [only], .. }) => *only,
            Expr::Unary(Unary { operand: Expr::Unary(Unary { operand, .. }), .. }) => *operand,
            _ => expr,
        }
    }
    let arena = Arena::new();
    let tree = parsed_in(decoded::rules::Expr, &arena, r#"f(--"a\tb") * 1"#).unwrap();
    assert!(matches!(simplify(simplify(simplify(tree))), Expr::Str(Str { value: "a\tb", .. })));
    assert!(!std::mem::needs_drop::<Expr<'_>>());
}

#[test]
fn a_variant_refers_to_each_struct_that_has_children() {
    grammar!(Lists = "S = { '[' $(S)* ']' #List } / { '<' $(N) '>' #One } / N   N = { [0-9] #N }", arena);
    use lists::ast::{List, N, One, S};
    let (arena, span) = (Arena::new(), nez::Span::new(2, 3));
    let one = One { n: N { text: "7", span }, span: nez::Span::new(1, 4) };
    let list = List { ss: &[S::from(&one)], span: nez::Span::new(0, 5) };
    assert_eq!(parsed_in(lists::rules::S, &arena, "[<7>]").unwrap(), S::List(&list));
}

#[test]
fn a_visitor_can_keep_nodes() {
    use placed::ast::Name;
    use placed::visit::Visit;
    struct Names<'ast, 'i>(Vec<&'ast Name<'i>>);
    impl<'ast, 'i> Visit<'ast, 'i> for Names<'ast, 'i> {
        fn visit_name(&mut self, name: &'ast Name<'i>) {
            self.0.push(name);
        }
    }
    let arena = Arena::new();
    let (tree, mut names) = (Placed::parse_in(&arena, TEXT).unwrap(), Names(Vec::new()));
    names.visit_expr(&tree);
    assert_eq!(names.0.iter().map(|name| name.text).collect::<Vec<_>>(), ["f", "x", "g"]);
}

#[test]
fn entry_points_recover_and_take_their_settings() {
    let arena = Arena::new();
    let recovered = placed::rules::Lines.parse_recovering_in(&arena, "1; +; a;");
    assert_eq!((recovered.tree.unwrap().exprs.len(), recovered.errors.len()), (2, 1));
    assert_eq!(Placed::parse_recovering_in(&arena, "1").tree, Placed::parse_in(&arena, "1").ok());
    assert_eq!(parsed_in(placed::rules::Expr.prefix(), &arena, "a + b;").unwrap().span().end, 5);
}

#[test]
fn a_reset_arena_takes_the_next_tree_without_growing() {
    let (mut arena, text) = (Arena::new(), format!("f({}1)", "a + b, ".repeat(1000)));
    let mut sizes = Vec::new();
    for _ in 0..5 {
        arena.reset();
        assert!(Placed::parse_in(&arena, &text).is_ok());
        sizes.push(arena.allocated_bytes());
    }
    assert_eq!(sizes[3], sizes[4]);
}

/// Requires that a new arena holds the tree in one chunk, which is nearly full.
#[track_caller]
fn is_reserved_at_once<E: nez::ArenaEntryPoint>(rule: nez::Rule<E>, text: &str) {
    let mut arena = Arena::new();
    assert!(rule.parse_in(&arena, text).is_ok());
    let allocated = arena.allocated_bytes();
    let used: Vec<_> = arena.iter_allocated_chunks().map(|chunk| chunk.len()).collect();
    assert!(matches!(used[..], [used] if allocated < used + used / 4), "{used:?} of {allocated}");
}

macro_rules! nested {
    ($name:ident $(, $($option:tt)*)?) => {
        grammar!(
            $name = "
                public List  = { '[' $(Item)* ']' #List }
                public Items = Item*
                Item      = List / Int / { '<' $(Sign)* '>' #Signs }
                Int       = { [0-9] #Int }
                enum Sign = '+' #Plus / '-' #Minus",
            arena $(, $($option)*)?
        );
    };
}
nested!(Nested);
nested!(Valued, values(Int: u8));

#[test]
fn a_trees_space_is_reserved_at_once() {
    // Branches, boxes without children at two depths, and lists that need padding.
    for item in ["[1[2]]", "[]", "[[]1]", "<+>"] {
        let list = format!("[{}]", item.repeat(5000));
        is_reserved_at_once(nested::rules::List, &list);
        is_reserved_at_once(valued::rules::List, &list);
    }
}

#[test]
fn so_is_that_of_a_deep_tree() {
    let list = format!("[{}]", format!("{}1{}", "[1".repeat(150), "]".repeat(150)).repeat(50));
    is_reserved_at_once(nested::rules::List, &list);
    is_reserved_at_once(valued::rules::List, &list);
}

#[test]
fn so_is_that_of_a_root_around_many_nodes() {
    is_reserved_at_once(nested::rules::Items, &"[1]".repeat(5000));
    is_reserved_at_once(valued::rules::Items, &"[1]".repeat(5000));
}

#[test]
fn the_derive_works_on_a_type_with_its_own_lifetime() {
    #[derive(nez::Parser)]
    #[nez(source = "S = { 'a' #A }", arena)]
    struct Generic<'i>(std::marker::PhantomData<&'i ()>);
    assert_eq!(Generic::parse_in(&Arena::new(), "a").unwrap().text, "a");
}

#[test]
fn an_arena_with_room_to_spare_has_the_same_trees_and_the_same_limit() {
    let (roomy, new) = (Arena::with_capacity(1 << 20), Arena::new());
    for depth in [40, 48, 49, 95, 1000, 1001] {
        let list = "[".repeat(depth) + &"]".repeat(depth);
        let tree = Nested::parse_in(&roomy, &list);
        assert!(tree.is_ok() == (depth <= 1000) && tree == Nested::parse_in(&new, &list), "{depth}");
    }
}

grammar!(
    Pairs = "
        List = { '[' $pairs(Pair)* $lists(List)* ']' #List }
        Pair = { $key(Int) ':' $value(Int) #Pair }
        Int  = { [0-9] #Int }",
    arena
);

#[test]
fn pairs_of_leaves_count_towards_the_depth_limit() {
    // Each list is a level, and a pair and its numbers are two more.
    for lists in [1, 2, 3, 44, 45, 46, 47, 48, 100] {
        let text = format!("{}{}{}", "[".repeat(lists), "1:2".repeat(50), "]".repeat(lists));
        let fits = |levels| pairs::rules::List.max_depth(levels).parse_in(&Arena::new(), &text).is_ok();
        assert!(fits(lists + 2) && !fits(lists + 1), "{lists}");
    }
}
