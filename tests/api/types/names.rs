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

/// rustc reads the ohm sign, U+2126, as the Greek letter.
#[test]
fn names_that_normalisation_makes_one_get_a_number() {
    #[derive(nez::Parser)]
    #[nez(visitors, allow(warnings))]
    #[nez(source = "S = { $a(\"Ω\") $b(\"\u{2126}\") #S }  \"Ω\" = { 'a' }  \"\u{2126}\" = { 'b' }")]
    struct G;
    use g::ast::*;
    fields!(S { a: Ω, b: Ω2 });
    assert_eq!(G::parse("ab").unwrap().b.text, "b");
}

/// U+F900 is a second code for U+8C48, and neither has a case.
#[test]
fn fields_entry_points_and_methods_that_normalisation_makes_one_get_a_number() {
    #[derive(nez::Parser)]
    #[nez(visitors, allow(warnings))]
    #[nez(source = "S = { $(\"\u{8C48}\") $(\"\u{F900}\") #S }
        public \"\u{8C48}\" = { 'a' }  public \"\u{F900}\" = { 'b' }")]
    struct G;
    let tree = G::parse("ab").unwrap();
    assert_eq!((tree.豈.text, tree.豈2.text), ("a", "b"));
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
