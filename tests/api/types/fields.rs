//! The names and the types of fields.

use crate::typed;

#[test]
fn unlabelled_children_are_named_after_their_rule_or_tag() {
    grammar!(
        G = "
        S = { $(KeyWord) Entry* { '!' #Bang } $('?') #S }
        KeyWord = { 'k' #Word }
        Entry = { 'e' #Entry }
    "
    );
    use g::ast::*;
    let S { key_word, entries, bang, child, span: _ } = typed(g::rules::S, "kee!?");
    let _: (&Word, &Vec<Entry>, &Bang) = (&key_word, &entries, &bang);
    assert_eq!((key_word.text, entries.len(), bang.text, child.text), ("k", 2, "!", "?"));
}

#[test]
fn an_unlabelled_fold_operand_is_left() {
    grammar!(G = "S = N {$ '+' $(N) #Add }*  N = { [0-9] #N }");
    use g::ast::*;
    fields!(Add { left: S, n: N });
    let S::Add(add) = typed(g::rules::S, "1+2") else { panic!() };
    assert_eq!((add.left.span().start, add.n.text), (0, "2"));
}

#[test]
fn a_fold_operand_that_may_be_absent_is_optional() {
    grammar!(G = "S = N? {$left '!' #Bang }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(Bang { left: Option<N> });
    assert_eq!(["!", "1!"].map(|input| typed(g::rules::S, input).left.is_some()), [false, true]);
}

#[test]
fn names_that_share_a_repetition_are_items_in_their_order() {
    grammar!(G = "S = { $(H) ($(A) / $(B))* #S }  H = { 'h' #H }  A = { 'a' #A }  B = { 'b' #B }");
    use g::ast::*;
    fields!(S { h: H, items: Vec<SItems> });
    assert!(matches!(typed(g::rules::S, "hbab").items[..], [SItems::B(_), SItems::A(_), SItems::B(_)]));
}

#[test]
fn names_in_separate_repetitions_are_separate_fields() {
    grammar!(G = "S = { $(Cat)* $(Dog)* #S }  Cat = { 'c' #Cat }  Dog = { 'd' #Dog }");
    use g::ast::*;
    let S { cats, dogs, span: _ } = typed(g::rules::S, "cdd");
    assert_eq!((cats.len(), dogs.len()), (1, 2));
}

#[test]
fn one_child_of_several_names_is_child() {
    grammar!(G = "S = { ($(A) / $(B)) #S }  A = { 'a' #A }  B = { 'b' #B }");
    use g::ast::*;
    fields!(S { child: SChild });
    assert!(matches!(typed(g::rules::S, "b").child, SChild::B(_)));
}

#[test]
fn the_count_decides_the_type() {
    grammar!(
        G = "
        S = { ($one(N) / '-' $one(N)) ',' $maybe(N)? ',' $two(N) $two(N) $eight(N){8} $nine(N){9}
              $few(N) $few(N)? ',' $some(N)+ #S }
        N = { [0-9] #N }
    "
    );
    use g::ast::*;
    fields!(S { one: N, maybe: Option<N>, two: [N; 2], eight: [N; 8], nine: Vec<N>, few: Vec<N>, some: Vec<N> });
    let s = typed(g::rules::S, "-1,,23444444445555555556,77");
    assert_eq!((s.one.text, s.maybe, s.two.map(|n| n.text)), ("1", None, ["2", "3"]));
    assert_eq!((s.nine.len(), s.few.len(), s.some.len()), (9, 1, 2));
}

#[test]
fn dropped_and_refused_nodes_make_no_field() {
    grammar!(G = "S = { ~N !(N N) $(N) #S }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(S { n: N });
    assert_eq!(typed(g::rules::S, "12").n.text, "2");
}

#[test]
fn a_flag_test_may_pass_or_fail() {
    grammar!(G = "S = <on F T>  T = { (<if F> $(N) / <if !F>) #T }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(T { n: Option<N> });
    assert!(typed(g::rules::S, "1").n.is_some());
}

#[test]
fn fields_stand_in_the_order_of_their_children() {
    grammar!(G = "S = { (';' / $a(N)) (';' / $b(N)) ('.' $d(N) / $c(N) $d(N)) #S }  N = { [0-9] #N }");
    let printed = format!("{:?}", typed(g::rules::S, "1234"));
    let texts: Vec<_> = printed.split('"').skip(1).step_by(2).collect();
    assert_eq!(texts, ["1", "2", "3", "4"]);
}

#[test]
fn names_that_share_a_counted_loop_or_a_recursion_are_items() {
    grammar!(
        G = "
        S = { Counted ';' Chained #S }
        Counted = { (A B){2} #Counted }
        Chained = { Links #Chained }
        Links = $(A) $(B) Links?
        A = { 'a' #A }  B = { 'b' #B }
    "
    );
    use g::ast::*;
    fields!(Counted { items: [CountedItems; 4] });
    fields!(Chained { items: Vec<CountedItems> });
    assert_eq!(typed(g::rules::S, "abab;ababab").chained.items.len(), 6);
}

#[test]
fn a_child_that_every_round_of_folds_keeps_is_counted() {
    grammar!(G = "S = { N ({$ '!' #Bang } $mark('?')){1,2} #S }  N = { [0-9] #N }");
    use g::ast::*;
    fields!(S { bangs: Vec<Bang>, mark: S2 });
    assert_eq!(typed(g::rules::S, "1!?!?").mark.span.start, 4);
}

#[test]
fn a_fold_after_a_lookahead_has_the_linked_node_for_its_operand() {
    grammar!(G = "S = &Peek {$left . #Seen }  Peek = $(N) M?  N = { [0-9] #N }  M = { '!' #M }");
    use g::ast::*;
    fields!(Seen { left: N });
    assert_eq!(typed(g::rules::S, "1").left.text, "1");
}
