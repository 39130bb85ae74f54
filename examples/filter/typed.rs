//! A filter as SQL, from nez's typed tree.

use super::filter::ast::{All, Any, Comparison, Term, Value};

pub(crate) fn sql(any: &Any) -> String {
    let all = |all: &All| all.terms.iter().map(term).collect::<Vec<_>>().join(" AND ");
    any.alls.iter().map(all).collect::<Vec<_>>().join(" OR ")
}

fn term(it: &Term) -> String {
    match it {
        Term::Any(any) => format!("({})", sql(any)),
        Term::Not(not) => format!("NOT {}", term(&not.term)),
        Term::Comparison(comparison) => {
            let Comparison { field, operator, value, .. } = &**comparison;
            let test = match value {
                Value::Number(number) => format!("= {}", number.text),
                Value::Range(range) => format!("BETWEEN {} AND {}", range.low.text, range.high.text),
                Value::String(string) => format!("= '{}'", string.content.text.replace('\'', "''")),
            };
            format!("{}\"{}\" {test}", if operator.text == "=" { "" } else { "NOT " }, field.text)
        }
    }
}
