//! The enums of `enum` rules, and the `bool` of `$label?(e)`.

use crate::typed;

#[test]
fn an_enum_rule_is_a_field_of_any_cardinality() {
    grammar!(
        G = r#"
        S = { $one(Mode) $two(Mode) $two(Mode) ";" $maybe(Again)? ";" Mode* #S }
        Again = Mode
        enum Mode = "write" #Write / "read" #Read
        layout _ = ' '
    "#
    );
    use g::ast::*;
    fields!(S { one: Mode, two: [Mode; 2], maybe: Option<Again>, modes: Vec<Mode>, text: &str });
    let s = typed(g::rules::S, "read write read; write; read read");
    assert_eq!((s.one, s.two, s.maybe), (Mode::Read, [Mode::Write, Mode::Read], Some(Mode::Write)));
    assert_eq!(s.modes.iter().copied().collect::<std::collections::HashSet<_>>(), [Mode::Read].into());
}

#[test]
fn an_enum_rule_can_be_a_root() {
    grammar!(G = "enum Sign = '+' #Plus / '-' #Minus  public Pair = { Sign Sign #Pair }", visitors);
    use g::ast::Sign;
    assert_eq!(typed(g::rules::Sign, "-"), Sign::Minus);
    assert_eq!((G::parse("+"), g::parse("-")), (Ok(Sign::Plus), Ok(Sign::Minus)));
    assert_eq!(G::parse_recovering("+").tree, Some(Sign::Plus));
    assert_eq!(typed(g::rules::Pair, "+-").sign, [Sign::Plus, Sign::Minus]);
}

#[test]
fn a_variant_that_is_one_literal_shows_it() {
    grammar!(
        G = r#"
        enum Op = '<' !'=' #Less / "<=" #AtMost / ("in"i #In / "is" #Is) / "as" #self
        "is" = 'is' ![a-z]
        word Name = [a-zA-Z]+
        layout _ = ' '
    "#,
        allow(warnings)
    );
    let texts = ["<", " <=", "IN", "is", "as"].map(|input| typed(g::rules::Op, input).as_str());
    assert_eq!(texts, ["<", "<=", "in", "is", "as"]);
    assert_eq!(format!("{:>3}|{}", g::ast::Op::AtMost, g::ast::Op::Self_), " <=|as");
}

#[test]
fn tags_may_come_from_other_rules_and_dropped_nodes_are_no_variants() {
    grammar!(G = "enum Class = Digit / ~{ [a-z] #Dropped } #Letter / '_' #Letter  Digit = [0-9] #Digit");
    use g::ast::Class;
    let number = |input| match typed(g::rules::Class, input) {
        Class::Digit => 0,
        Class::Letter => 1,
    };
    assert_eq!(["7", "x", "_"].map(number), [0, 1, 1]);
}

#[test]
fn an_enum_rule_keeps_its_name_beside_a_tag_of_that_name() {
    grammar!(G = "Item = { $(Mode) #Mode } / { 'x' #X }  enum Mode = 'r' #Read / 'w' #Write");
    use g::ast::*;
    variants!(Item { ItemMode(ItemMode), X(X) });
    assert!(matches!(typed(g::rules::Item, "w"), Item::ItemMode(ItemMode { mode: Mode::Write, .. })));
}

#[test]
fn a_presence_is_a_bool() {
    grammar!(
        G = "Let = { $public?('p') ($mutable?('m') / '!') $(Name) $last?('.' #Dot / ';') #Let }  Name = { [x-z] #Name }",
        visitors,
        allow(warnings),
        derive(serde::Serialize, serde::Deserialize)
    );
    use g::ast::*;
    fields!(Let { public: bool, mutable: bool, name: Name, last: bool });
    let flags = |input| {
        let it = typed(g::rules::Let, input);
        [it.public, it.mutable, it.last]
    };
    assert_eq!(["x", "px.", "mx;"].map(flags), [[false; 3], [true, false, true], [false, true, true]]);
}

#[test]
fn a_presence_can_be_all_that_a_node_or_a_root_has() {
    grammar!(G = "S = $on?('+')  public T = { 'a' $on?('+') #Flag } / U  U = { 'b' $on?('-') #Flag }");
    use g::ast::*;
    fields!(S { on: bool, text: &str });
    fields!(Flag { on: bool, text: &str });
    assert_eq!(["", "+"].map(|input| typed(g::rules::S, input).on), [false, true]);
    assert_eq!(["a", "a+", "b", "b-"].map(|input| typed(g::rules::T, input).on), [false, true, false, true]);
}
