use nez::{Arena, ErrorKind};

use super::{calls, parsed, parsed_in};

calls!(Borrowed);
calls!(Owned, owned, no_spans);
calls!(Placed, arena);
calls!(Decoded, arena, values(Int: u8));

/// Where the text passes the default limit, which must be the same in every storage.
#[track_caller]
fn too_deep_at(text: &str) -> Option<usize> {
    let arena = Arena::new();
    let error = parsed(borrowed::rules::Expr, text).err();
    assert_eq!(parsed(owned::rules::Expr, text).err(), error);
    assert_eq!(parsed_in(placed::rules::Expr, &arena, text).err(), error);
    assert_eq!(parsed_in(decoded::rules::Expr, &arena, text).err(), error);
    error.inspect(|error| assert_eq!(error.kind(), ErrorKind::TooDeep)).map(|error| error.offset())
}

#[test]
fn a_chain_passes_the_limit_at_its_thousandth_operator() {
    let chain = |first: &str, operators| first.to_owned() + &" + 1".repeat(operators);
    assert_eq!(too_deep_at(&chain("1", 999)), None);
    for operators in [1000, 1001, 50_000] {
        assert_eq!(too_deep_at(&chain("1", operators)), Some(4 * 1000 - 2));
    }
    assert_eq!(too_deep_at(&chain("(1)", 1000)), Some(4 * 1000));
    // The first operand has two levels.
    assert_eq!(too_deep_at(&chain("-1", 999)), Some(4 * 999 - 1));
    assert_eq!(too_deep_at(&format!("f(2, {})", chain("1", 2000))), Some(5 + 4 * 999 - 2));
}

#[test]
fn nesting_passes_it_where_the_level_opens() {
    assert_eq!(too_deep_at(&("-".repeat(999) + "1")), None);
    assert_eq!(too_deep_at(&("-".repeat(5000) + "1")), Some(1000));
}

#[test]
fn a_deep_tree_is_the_same_in_every_storage() {
    let (arena, text) = (Arena::new(), "f(1, ".repeat(300) + "x" + &")".repeat(300));
    let expected = format!("{:?}", Borrowed::parse(&text).unwrap());
    assert_eq!(format!("{:?}", Placed::parse_in(&arena, &text).unwrap()), expected);
    let decoded = format!("{:?}", Decoded::parse_in(&arena, &text).unwrap());
    assert_eq!(decoded, expected.replace("text: \"1\"", "value: 1"));
    assert_eq!(format!("{:?}", Owned::parse(&text).unwrap()).matches("Call {").count(), 300);
}

#[test]
fn an_arena_needs_no_limit_to_build_and_free_a_tree() {
    let (arena, text) = (Arena::new(), "-".repeat(200_000) + "1");
    assert_eq!(decoded::rules::Expr.max_depth(usize::MAX).parse_in(&arena, &text).unwrap().span().len(), text.len());
}

#[test]
fn each_limit_is_exact_wherever_a_recursion_ends() {
    for levels in (1..70).chain([999]) {
        let text = format!("g({0}, {0})", "f(".repeat(levels) + "1" + &")".repeat(levels));
        let (rule, arena) = (borrowed::rules::Expr, Arena::new());
        let tree = parsed(rule.max_depth(levels + 2), &text).unwrap();
        let placed = parsed_in(placed::rules::Expr.max_depth(levels + 2), &arena, &text).unwrap();
        assert_eq!(format!("{tree:?}"), format!("{placed:?}"));
        assert_eq!(format!("{tree:?}").matches("Call {").count(), 2 * levels + 1);
        assert_eq!(parsed(rule.max_depth(levels + 1), &text).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn what_was_built_of_a_tree_that_is_too_deep_is_dropped_on_a_small_stack() {
    let chain = "1".to_owned() + &" * 1".repeat(20_000) + &" + 1".repeat(20_000);
    let text = format!("f({}1, {}{chain})", "-".repeat(900), "-".repeat(20_000));
    let parse = move || owned::rules::Expr.parse(&text).map(drop).unwrap_err().kind();
    assert_eq!(
        std::thread::Builder::new().stack_size(512 << 10).spawn(parse).unwrap().join().unwrap(),
        ErrorKind::TooDeep
    );
}
