//! How a grammar's words are spelt in Rust.

use crate::typed;

#[test]
fn type_names_are_in_upper_camel_case_unless_they_already_are() {
    grammar!(G = "top = { $a({ 'a' #key_word }) $b({ 'b' #JSON }) #top_level }");
    use g::ast::*;
    fields!(TopLevel { a: KeyWord, b: JSON });
    assert_eq!(typed(g::rules::top, "ab").b.text, "b");
}

#[test]
fn an_enum_whose_name_a_struct_has_starts_with_any() {
    grammar!(G = "Value = { 'a' #Value } / { 'b' #Other }");
    use g::ast::*;
    variants!(AnyValue { Value(Value), Other(Other) });
    assert!(matches!(typed(g::rules::Value, "a"), AnyValue::Value(_)));
}

#[test]
fn labels_that_rust_or_the_struct_has_taken_are_escaped() {
    grammar!(G = "S = { $type(N) $self(N) $crate(N) $span(N) $text(N) #S }  N = { [0-9] #N }");
    let g::ast::S { r#type, self_, crate_, span_, text_, span: _ } = typed(g::rules::S, "12345");
    assert_eq!([r#type, self_, crate_, span_, text_].map(|n| n.text), ["1", "2", "3", "4", "5"]);
}

#[test]
fn a_clash_that_remains_gets_a_number() {
    grammar!(G = "S = { $a({ 'a' #key_word }) $b({ 'b' #KeyWord }) #S }");
    use g::ast::*;
    fields!(S { a: KeyWord, b: KeyWord2 });
    assert_eq!(typed(g::rules::S, "ab").b.text, "b");
}

#[test]
fn rules_and_tags_may_have_the_names_of_the_prelude() {
    grammar!(
        G = "
        Result = { $(Option)? $(Box)* $(Vec) $(String) $(Span) $(Self) #Result }
        Option = { 'o' #Option }  Box = { 'b' $(Box)? '.' #Box }  Vec = { 'v' #Vec }
        String = { 's' #String }  Span = { 'p' #Span }  Self = { 'f' #Self }
    "
    );
    use g::ast;
    let ast::Result { option, boxes, vec, string, span_, self_, span } = typed(g::rules::Result, "obb..vspf");
    let _: (Option<ast::Option>, ast::Vec, ast::String, ast::Span, ast::Self_) = (option, vec, string, span_, self_);
    assert_eq!((boxes[0].r#box.as_ref().unwrap().text, span), ("b.", nez::Span::new(0, 9)));
}

#[test]
fn the_use_of_a_template_takes_no_name() {
    grammar!(G = "S = { Quoted(Word) #S }  Quoted(X) = '<' X '>'  Word = { [a-z]+ #Word }");
    mod other {
        pub(super) struct QuotedWord;
    }
    use {g::ast::*, other::*};
    // This would be ambiguous if `ast` had the name too.
    let _: QuotedWord = QuotedWord;
    let S { word, span: _ } = typed(g::rules::S, "<a>");
    assert_eq!(word.text, "a");
}
