use super::Value;

pub(crate) use json::file as parse;

peg::parser! {
    grammar json() for str {
        pub rule file() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input> = value:bare() _ { value }

        rule bare() -> Value<'input>
            = "{" _ members:(member() ** ("," _)) "}" { Value::Object(members) }
            / "[" _ values:(value() ** ("," _)) "]" { Value::Array(values) }
            / text:string() { Value::String(text) }
            / text:$(number()) { Value::Number(text) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule member() -> (&'input str, Value<'input>) = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = "\"" text:$(([^ '"' | '\\' | '\0'..='\x1F'] / escape())*) "\"" { text }

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() = "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
