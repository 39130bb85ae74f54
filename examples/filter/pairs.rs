//! The same as `typed.rs`, from pest's pairs. The example does not use it; the outside tests run it.

use pest::iterators::Pair;

use super::Rule;

pub(crate) fn sql(any: Pair<Rule>) -> String {
    let all = |all: Pair<Rule>| all.into_inner().map(term).collect::<Vec<_>>().join(" AND ");
    any.into_inner().map(all).collect::<Vec<_>>().join(" OR ")
}

fn term(pair: Pair<Rule>) -> String {
    match pair.as_rule() {
        Rule::any => format!("({})", sql(pair)),
        Rule::not => format!("NOT {}", term(pair.into_inner().next().unwrap())),
        Rule::comparison => {
            let mut parts = pair.into_inner();
            let field = parts.next().unwrap();
            let operator = parts.next().unwrap();
            let value = parts.next().unwrap();
            let test = match value.as_rule() {
                Rule::number => format!("= {}", value.as_str()),
                Rule::range => {
                    let mut bounds = value.into_inner();
                    let low = bounds.next().unwrap();
                    let high = bounds.next().unwrap();
                    format!("BETWEEN {} AND {}", low.as_str(), high.as_str())
                }
                Rule::string => {
                    let content = value.into_inner().next().unwrap();
                    format!("= '{}'", content.as_str().replace('\'', "''"))
                }
                _ => unreachable!(),
            };
            format!("{}\"{}\" {test}", if operator.as_str() == "=" { "" } else { "NOT " }, field.as_str())
        }
        _ => unreachable!(),
    }
}
