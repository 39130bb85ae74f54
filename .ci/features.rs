//! Uses each feature of `nez`. `.ci/packages` builds it in a crate whose features are those of `nez`.

#[cfg(feature = "arena")]
nez::include_grammar!(mod borrowed = "grammars/formula.nez", arena, values(Name: &'i str = nez::unescape_in));
nez::include_grammar!(mod owned = "grammars/formula.nez", owned, values(Number: i64));
#[cfg(feature = "pest")]
nez::include_grammar!(mod filter = "grammars/filter.pest");

fn main() {
    assert!(matches!("7".parse(), Ok(owned::ast::Expr::Number(number)) if number.value == 7));

    #[cfg(feature = "arena")]
    {
        let arena = nez::Arena::new();
        assert!(matches!(borrowed::parse_in(&arena, "x"), Ok(borrowed::ast::Expr::Name(name)) if name.value == "x"));
    }

    #[cfg(feature = "dynamic")]
    {
        let grammar = nez::Grammar::load("grammars/formula.nez").unwrap();
        assert_eq!(grammar.parse_tree("7").unwrap().to_string(), "[#Number '7']");
        match nez::Grammar::load("grammars/filter.pest") {
            Ok(filter) => assert!(cfg!(feature = "pest") && filter.validate("age = 18").is_ok()),
            Err(error) => assert!(!cfg!(feature = "pest") && error.to_string().contains("feature `pest`"), "{error}"),
        }
    }

    #[cfg(feature = "miette")]
    {
        let report = miette::Report::from(owned::validate("1 + )").unwrap_err());
        assert_eq!(report.labels().unwrap().next().unwrap().offset(), 4);
    }

    #[cfg(feature = "pest")]
    assert_eq!(filter::parse("age = 18").unwrap().span.range(), 0..8);
}
