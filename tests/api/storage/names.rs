//! The types and functions of `values` mean what they do beside the macro.

use std::collections::BTreeMap;
use std::num::ParseIntError;

type Pairs = BTreeMap<u8, u8>;

/// Named like what generated code has, or might have.
fn text(text: &str) -> Result<usize, &'static str> {
    Ok(text.len())
}

fn pair<K: From<u8> + Ord, V: From<u8>>(text: &str) -> Result<BTreeMap<K, V>, ParseIntError> {
    Ok(BTreeMap::from([(text.parse::<u8>()?.into(), 0.into())]))
}

mod inner {
    use std::collections::BTreeMap;

    use super::text as length;

    #[derive(Clone, Debug, PartialEq)]
    struct Int(u8);

    impl std::str::FromStr for Int {
        type Err = std::num::ParseIntError;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            text.parse().map(Self)
        }
    }

    grammar!(
        Shadows = "
            S = { D(#String) D(#Int) D(#Option) D(#A) D(#B) D(#C) D(#E) D(#F) D(#G) #Result }
            D(Tag) = { [0-9] Tag }",
        no_spans,
        values(
            String: String,
            Int: Int,
            Option: Option<usize> = |text| length(text).map(Some),
            A: usize = self::length,
            B: usize = super::text,
            C: super::Pairs = crate::storage::names::pair::<u8, u8>,
        ),
        values(
            E: BTreeMap<u8, u16> = self::super::pair,
            F: i8 = str::parse,
            G: u8 = |text| -> Result<u8, &str> { <u8 as std::str::FromStr>::from_str(text).or(Err("no")) }
        )
    );

    #[test]
    fn the_grammars_names_do_not_hide_the_users() {
        let shown = format!("{:?}", crate::typed(shadows::rules::S, "123456789"));
        let values: Vec<_> = shown.split("value: ").skip(1).map(|rest| rest.split(" }").next().unwrap()).collect();
        assert_eq!(values, ["\"1\"", "Int(2)", "Some(1)", "1", "1", "{6: 0}", "{7: 0}", "8", "9"]);
    }
}

#[test]
fn a_comma_between_a_closures_parameters_does_not_end_it() {
    grammar!(
        Closures = "S = { { [0-9] #A } { [0-9] #B } #S }",
        arena,
        values(A: u8 = move |text, _| text.parse(), B: u8 = |text, _| text.parse())
    );
    let arena = nez::Arena::new();
    let tree = super::parsed_in(closures::rules::S, &arena, "12").unwrap();
    assert_eq!((tree.a.value, tree.b.value), (1, 2));
}

macro_rules! forwarded {
    ($name:ident: $ty:ty = $function:expr) => {
        grammar!(Forwarded = "S = { [a-z]+ #Word }", values($name: $ty = $function));
    };
}

forwarded!(Word: std::borrow::Cow<'i, str> = nez::unescape);

#[test]
fn they_may_be_fragments_of_a_macro() {
    assert_eq!(Forwarded::parse("abc").unwrap().value, "abc");
}
