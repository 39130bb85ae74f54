//! What an error's text lists.

use crate::Both;

grammar!(
    Setting = "
    Setting = '-' Key '=' (Value / <expect 'a list' ('[' Value ']')>)
    Key     = <expect 'a key' [a-z]+>
    Value   = [0-9]+
"
);

#[test]
fn a_rule_that_is_an_expect_shows_the_description_and_not_its_name() {
    let parser = Both::new(setting::rules::Setting, Setting::SOURCE);
    assert_eq!(parser.error("-=1"), "1:2: expected a key, found '='");
    assert_eq!(parser.error("-a=?"), "1:4: expected Value or a list, found '?'");
}

#[test]
fn an_expect_keeps_the_details_of_a_later_failure() {
    let parser = Both::new(setting::rules::Setting, Setting::SOURCE);
    assert_eq!(parser.error("-a=[1"), "1:6: expected ']', found end of input");
}
