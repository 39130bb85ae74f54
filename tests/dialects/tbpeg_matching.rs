//! What a TBPEG accepts: section 2 of its paper.

subject!(
    it = "tests/dialects/grammars/matching.tbpeg",
    entries(VariableDeclaration, NonPVariable, NonKeyword, Words, Glued, String, Arguments, Addition, Consonants),
    entries(Apart)
);

macro_rules! assert_language {
    ($rule:ident, accepts $good:expr, rejects $bad:expr) => {
        for input in $good {
            assert!(run!(it::$rule, input).is_ok(), "rejected {input:?}");
        }
        for input in $bad {
            assert!(run!(it::$rule, input).is_err(), "accepted {input:?}");
        }
    };
}

#[test]
fn not_consumes_a_character_also_through_a_rule() {
    assert_language!(Consonants, accepts ["x", "xyz", "é ß"], rejects ["", "xay"]);
    assert_tree!(it::Consonants, "xyz", "[#Text 'xyz']");
}

#[test]
fn not_is_a_predicate_after_and_or_before_longer_text() {
    assert_language!(NonPVariable, accepts ["q", "qp"], rejects ["p", "pq", " p", " q"]);
    assert_language!(NonKeyword, accepts ["v", "val"], rejects ["var", " var"]);
    assert_tree!(it::NonPVariable, "qp", "[#Text 'qp']");
}

#[test]
fn spacing_is_optional_required_or_forbidden_between_items() {
    assert_language!(
        VariableDeclaration,
        accepts ["var ab", "var ab=1", "var \n ab = 12"],
        rejects ["varab", "var a b", "var ab = 1 2", " var ab", "var ab "]
    );
}

#[test]
fn spacing_can_hold_nested_comments_and_stores_nothing() {
    assert_tree!(
        it::VariableDeclaration,
        "var/* a /* b */ */ x /**/= 1",
        "[#VariableDeclaration $identifier=[#Text 'x'] $assignment=[#Text '1']]"
    );
}

#[test]
fn loops_allow_spacing_unless_they_are_joined() {
    assert_language!(Words, accepts ["a", "a b  c"], rejects ["", "a ", " a"]);
    assert_language!(Glued, accepts ["<a>", "<a><b>"], rejects ["<a> <b>", "< a>"]);
}

#[test]
fn a_string_with_escapes_is_one_text() {
    assert_language!(String, accepts [r#""""#, r#""a b\\""#], rejects [r#""a\""#, r#""a"b""#]);
    assert_tree!(
        it::String,
        r#""a \"b""#,
        r#"[#String $value=[#Char '"'] $value2=[#Text 'a \\"b'] $value3=[#Char '"']]"#
    );
}

#[test]
fn a_join_allows_spacing_around_its_separator() {
    assert_language!(Arguments, accepts ["a", "a,b", "a , b ,c"], rejects ["", "a,", "a b", "a "]);
}

#[test]
fn a_joined_join_allows_only_what_its_separator_matches() {
    assert_language!(Addition, accepts ["a", "a + b", "a+ b  +/**/c"], rejects ["a+b", "a +b", "a + b "]);
}

#[test]
fn spacing_that_is_written_out_is_not_taken_by_the_implicit_one() {
    assert_language!(Apart, accepts ["a b", "a! \n b"], rejects ["ab", "a!b"]);
}

#[test]
fn empty_texts_let_spacing_surround_the_input() {
    assert_language!(Padded, accepts ["", "\n", " a b\n"], rejects ["1"]);
}
