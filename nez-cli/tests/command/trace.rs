use crate::folder::Folder;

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
