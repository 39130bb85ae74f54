//! What changes the Rust types of a grammar with tables and layout, and what has no type.

use nez_codegen::{Compiled, rust};

use crate::support::{errors, loaded, types};

fn language(primary: &str, layout: &str) -> String {
    format!(
        r#"
        Let = {{ "let" $(Name) "=" $value(Expr) #Let }}
        Expr = <operators Primary <left "+" #Add> <prefix "-" #Neg>>
        Primary = Literal / Name {primary}
        token Literal = {{ [0-9]+ #Int }} / {{ '"' [a-z]* '"' #Str }}
        word Name = {{ [a-z]+ #Name }}
        layout _ = ' ' {layout}
        "#
    )
}

#[test]
fn a_node_for_parentheses_adds_one_variant_and_its_struct() {
    let (before, after) = (types(&language("", "")), types(&language(r#"/ { "(" $(Expr) ")" #Paren }"#, "")));
    let added = after.difference(&before).cloned().collect::<Vec<_>>().join("\n");
    assert!(added.contains("Paren (Box < Paren < 'i > >)") && added.contains("pub struct Paren"), "{added}");
    assert!(after.difference(&before).all(|item| item.contains("Paren")), "{added}");
    assert!(before.difference(&after).all(|item| item.contains("pub enum Expr")), "{added}");
}

#[test]
fn nodes_that_only_layout_builds_have_no_type() {
    let comments =
        "/ { '#' #Name } / Comment\nComment = { '//' $(Kind) $doc?('!') #Comment }\nenum Kind = 'a' #A / 'b' #B";
    assert_eq!(types(&language("", comments)), types(&language("", "")));
}

#[test]
fn a_rule_of_both_the_layout_and_the_tree_has_its_type() {
    let found = types("S = { 'a' $(Comment) \"b\" _ #S }  Comment = { '#' #Comment }  layout _ = ' ' / Comment");
    assert!(found.iter().any(|item| item.contains("pub struct S < 'i > { pub comment : Comment < 'i > , pub span")));
    assert!(found.iter().any(|item| item.contains("pub struct Comment")));
}

#[test]
fn only_an_enum_of_single_literals_has_as_str() {
    let has_as_str = |body: &str| {
        let (sources, grammar) = loaded(&format!("enum E = {body}"));
        Compiled::new(&grammar).unwrap().to_rust(&sources, &rust::Options::default()).to_string().contains("fn as_str")
    };
    assert!(has_as_str("'a' #A / 'b' #B"));
    for body in ["'a' #A / [b] #B", "'a' #A / 'b' 'c' #B", "'a' #A / 'b' #A", "('a' / 'b') #A", "'a'+ #A"] {
        assert!(!has_as_str(body), "{body}");
    }
}

#[test]
fn a_plain_enum_as_a_variant() {
    let rules = "\nenum Mode = 'r' #Read / 'w' #Write\nName = { [a-z] #Name }";
    let shown = [
        "S = Mode / Name",
        "S = { $value(Name / Mode) #S }",
        "S = { $first(Mode) Item* #S }\nItem = Name / Mode",
        "S = <operators (Name / Mode) <left '+' #Add>>",
        "S = <operators Name <left '+' #Add / {$left $op(Name) $right(<operand>) #Binary }>>",
    ];
    insta::assert_snapshot!(shown.map(|start| errors(&format!("{start}{rules}"))).join("\n"));
}

#[test]
fn a_presence_that_is_no_bool() {
    let shown = [
        "S = { $on?('a') $on?('b') #S }",
        "S = { (Flag ',')* #S }\nFlag = $on?('a')",
        "S = { '1' $on?('a') #S / '2' $on({ 'b' #B }) #S }",
    ];
    insta::assert_snapshot!(shown.map(errors).join("\n"));
}
