//! What a TBPEG stores: sections 3.1 to 3.9 of its paper. The patterns name every field and
//! variant, so they pin the generated types.

use it::ast::*;
use it::rules;

subject!(
    it = "tests/dialects/grammars/storage.tbpeg",
    entries(VarDeclarationPrefix, LongSuffix, StoredSuffix, EmptyLines, Constants, AnyThing, LowerCase),
    entries(StoresCharacter, StoresNull, Identifier, OptionalIdentifier, Joined, Decimal, VarDefinition),
    entries(FirstnameAndSurname, InitialAndSurname, VariableDefinition, TypedVariableDefinition, TwoDefinitions),
    entries(FunctionDeclaration, VariablePrefix, FunctionPrefix, Expression, SameType, SameInVariant, Boolean),
    entries(Prefix, Arguments, TypedArguments, Letters, Prefixes, Separated, Binaries)
);

/// The typed tree, once all engines agree on the input.
macro_rules! typed {
    ($rule:ident, $input:expr) => {{
        run!(it::$rule, $input).unwrap();
        rules::$rule.parse($input).unwrap()
    }};
}

fn texts<'i>(list: &[Text<'i>]) -> Vec<&'i str> {
    list.iter().map(|it| it.text).collect()
}

#[test]
fn constants_and_their_loops_and_sequences_store_nothing() {
    assert_tree!(it::VarDeclarationPrefix, "var", "[# 'var']");
    assert_tree!(it::LongSuffix, "l", "[# 'l']");
    assert_tree!(it::EmptyLines, "\n\n", r"[# '\n\n']");
    assert_tree!(it::Constants, "var l\n", r"[#Constants 'var l\n']");
    assert_tree!(it::StoresNull, "", "[# '']");
}

#[test]
fn classes_wildcards_and_not_store_a_character() {
    let stored: [Char; 4] =
        [typed!(StoredSuffix, "l"), typed!(AnyThing, "é"), typed!(LowerCase, "a"), typed!(StoresCharacter, "q")];
    assert_eq!(stored.map(|Char { text, span: _ }| text), ["l", "é", "a", "q"]);
    assert!(run!(it::StoresCharacter, "p").is_err());
}

#[test]
fn repeated_and_joined_characters_store_a_string() {
    let stored =
        [typed!(Identifier, "ab"), typed!(OptionalIdentifier, ""), typed!(Joined, "_a1"), typed!(Decimal, "-x3.14")];
    assert_eq!(texts(&stored), ["ab", "", "_a1", "-x3.14"]);
    assert_tree!(it::Decimal, "-x3.14", "[#Text '-x3.14']");
}

#[test]
fn a_sequence_with_one_storing_item_stores_that() {
    assert_tree!(it::VarDefinition, "var x", "[#Text 'x']");
}

#[test]
fn a_sequence_stores_a_tuple() {
    let FirstnameAndSurname { value, value2, span: _ } = typed!(FirstnameAndSurname, "Ada King");
    assert_eq!(texts(&[value, value2]), ["Ada", "King"]);
    let InitialAndSurname { value: Char { text: initial, .. }, value2: Text { text: surname, .. }, span: _ } =
        typed!(InitialAndSurname, "A. King");
    assert_eq!([initial, surname], ["A", "King"]);
}

#[test]
fn an_inner_tuple_is_flattened() {
    assert_tree!(
        it::TypedVariableDefinition,
        "int x = 1",
        "[#TypedVariableDefinition $identifier=[#Text 'int'] $identifier2=[#Text 'x'] $value=[#Text '1']]"
    );
    let TwoDefinitions { identifier, value, identifier2, value2, span: _ } = typed!(TwoDefinitions, "a=1 b=2");
    assert_eq!(texts(&[identifier, value, identifier2, value2]), ["a", "1", "b", "2"]);
}

#[test]
fn a_tuple_rule_that_is_an_entry_has_its_own_labels() {
    assert_tree!(it::VariableDefinition, "x = 1", "[# $identifier=[#Text 'x'] $value=[#Text '1']]");
}

#[test]
fn a_spaced_constant_keeps_joined_strings_apart() {
    let FunctionDeclaration { identifier, identifier2, span: _ } = typed!(FunctionDeclaration, "f() ->int");
    assert_eq!(texts(&[identifier, identifier2]), ["f", "int"]);
}

#[test]
fn a_longer_constant_beside_a_storing_alternative_is_void() {
    let stored = |input| -> Option<Text> { typed!(VariablePrefix, input).identifier };
    assert_eq!(["var", "val", "x"].map(|input| stored(input).map(|it| it.text)), [None, None, Some("x")]);
}

#[test]
fn an_inner_variant_is_flattened_and_a_constant_character_is_stored() {
    let kind = |input| match typed!(FunctionPrefix, input).value {
        None => "void",
        Some(FunctionPrefixValue::Char(_)) => "character",
        Some(FunctionPrefixValue::Text(_)) => "string",
    };
    assert_eq!(["var", "f", "x"].map(kind), ["void", "character", "string"]);
}

#[test]
fn a_variant_can_hold_a_tuple() {
    let stored = |input| match typed!(Expression, input) {
        Expression::ExpressionTuple(pair) => texts(&[pair.identifier, pair.identifier2]),
        Expression::Text(single) => texts(&[single]),
    };
    assert_eq!([stored("a, b"), stored("a")], [vec!["a", "b"], vec!["a"]]);
}

#[test]
fn alternatives_of_one_type_store_that_type() {
    for (input, expected) in [("1:a", ["1", "a"]), ("a=1", ["a", "1"])] {
        let SameType { value, identifier, span: _ } = typed!(SameType, input);
        assert_eq!(texts(&[value, identifier]), expected);
        match typed!(SameInVariant, input) {
            SameInVariant::SameInVariantTuple(pair) => assert_eq!(texts(&[pair.value, pair.identifier]), expected),
            SameInVariant::Char(other) => panic!("{other:?}"),
        }
    }
}

#[test]
fn a_choice_of_only_constants_stores_which_it_was() {
    assert_tree!(it::Boolean, "false", "[#Text 'false']");
}

#[test]
fn an_option_stores_an_option() {
    assert_eq!(["", "ab"].map(|input| typed!(Prefix, input).value.map(|it| it.text)), [None, Some("ab")]);
}

#[test]
fn other_loops_store_lists() {
    assert_eq!(texts(&typed!(Arguments, "a b").identifiers), ["a", "b"]);
    let pair = |TypedArgumentsItem { identifier, identifier2, span: _ }| texts(&[identifier, identifier2]);
    let pairs: Vec<_> = typed!(TypedArguments, "int a char b").values.into_iter().map(pair).collect();
    assert_eq!(pairs, [["int", "a"], ["char", "b"]]);
    assert_tree!(it::Letters, ",a , b", "[#Letters $values=[#Char 'a'] $values=[#Char 'b']]");
}

#[test]
fn a_list_of_options_keeps_the_empty_ones() {
    let items = typed!(Prefixes, "var; x;").values;
    let stored: Vec<_> = items.into_iter().map(|item| item.variable_prefix.map(|it| it.text)).collect();
    assert_eq!(stored, [None, Some("x")]);
}

#[test]
fn a_join_stores_a_list_and_its_separators() {
    let Separated { identifiers, span: _ } = typed!(Separated, "a, b");
    assert_eq!(texts(&identifiers), ["a", "b"]);
    let Binaries { identifiers, values, span: _ } = typed!(Binaries, "a + b - c");
    assert_eq!(texts(&identifiers), ["a", "b", "c"]);
    assert_eq!(values.iter().map(|Char { text, .. }| *text).collect::<String>(), "+-");
}

#[test]
fn an_optional_join_is_a_list_that_may_be_empty() {
    let Call { identifier, identifiers, arguments, span: _ } = typed!(Call, "f()");
    assert_eq!((identifier.text, identifiers, arguments), ("f", vec![], None));
    let call = typed!(Call, "f(a, b) c");
    assert_eq!([texts(&call.identifiers), texts(&call.arguments.unwrap().identifiers)], [vec!["a", "b"], vec!["c"]]);
}
