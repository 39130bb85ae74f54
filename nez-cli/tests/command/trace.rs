use crate::folder::{Folder, TABLE};

const PAIR: &str = "Pair = Item ',' Item\nItem = Word / Int\nWord = [a-z]+\nInt = [0-9]+\n";

#[test]
fn shows_each_call_and_why_the_input_failed() {
    let run = Folder::new(PAIR).pipe("trace g.nez", "12,").exits(1, "<stdin>:1:4: error: expected Item");
    let expected = "\
Pair 1:1
  Item 1:1
    Word 1:1 failed on '12,'
    Int 1:1-1:3 matched '12'
  Item 1:1-1:3 matched '12'
  Item 1:4
    Word 1:4 failed at the end
    Int 1:4 failed at the end
  Item 1:4 failed at the end
Pair 1:1 failed on '12,'
";
    assert_eq!(run.out, expected);
}

#[test]
fn filters_by_rule_and_depth() {
    let folder = Folder::new(PAIR).with("pair", "a,1");
    let trace = |filters| folder.run(&format!("trace g.nez pair {filters}")).ok();
    assert_eq!(trace("--depth 1"), "Pair 1:1-1:4 matched 'a,1'\n");
    assert_eq!(trace("--rule Item --depth 1"), "Item 1:1-1:2 matched 'a'\nItem 1:3-1:4 matched '1'\n");
    assert_eq!(
        trace("--rule Int --rule Word"),
        "Word 1:1-1:2 matched 'a'\nWord 1:3 failed on '1'\nInt 1:3-1:4 matched '1'\n"
    );
    assert_eq!(trace("--rule Item").lines().take(2).collect::<Vec<_>>(), ["Item 1:1", "  Word 1:1-1:2 matched 'a'"]);
    folder.run("trace g.nez pair --rule Nothing").exits(2, "no rule `Nothing`");
}

#[test]
fn a_table_is_one_call_with_its_operands_inside() {
    let out = Folder::new(TABLE).pipe("trace g.nez --depth 2", "1 + -x").ok();
    let calls: Vec<_> = out.lines().filter(|line| !line.trim_start().starts_with("_ ")).collect();
    let expected =
        ["Expr 1:1", "  Primary 1:1-1:2 matched '1'", "  Primary 1:6-1:7 matched 'x'", "Expr 1:1-1:7 matched '1 + -x'"];
    assert_eq!(calls, expected);
}

#[test]
fn each_round_of_layout_is_a_call_and_a_keyword_is_none() {
    let folder = Folder::new("A = 'a' \"if\" Name\nword Name = [a-z]+ '!'?\nlayout _ = ' '\n");
    let expected = "\
A 1:1
  _ 1:2-1:3 matched ' '
  _ 1:3 failed on 'if x '
  _ 1:5-1:6 matched ' '
  _ 1:6 failed on 'x '
  Name 1:6-1:7 matched 'x'
A 1:1-1:7 matched 'a if x'
_ 1:7-1:8 matched ' '
_ 1:8 failed at the end
";
    assert_eq!(folder.pipe("trace g.nez", "a if x ").ok(), expected);
}
