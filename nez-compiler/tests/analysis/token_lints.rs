//! The lints on layout, tokens, words and operator tables.

use nez_compiler::diagnostic::Lint;

use crate::lints::{finds, found, warnings};
use crate::render;

const LAYOUT: &str = "\nlayout _ = [ \\n] / { '//' [^\\n]* #Comment }";

#[track_caller]
fn finds_with_layout(lint: Lint, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        assert_eq!(found(lint, &format!("{text}{LAYOUT}")), *expected, "in {text}");
    }
}

#[test]
fn unmarked_token() {
    finds_with_layout(
        Lint::UnmarkedToken,
        &[
            (r#"S = "(" N "," N ")"  N = { [0-9]+ }"#, &["N"]),
            (r#"S = N+  N = '-'? [0-9]+"#, &["N"]),
            (r#"S = 'a' "b""#, &["S"]),
            (r#"S = "=" V  V = B / N  B = "t" / 'f'  N = D+  D = [0-9]"#, &["B", "D"]),
            (r#"S = "=" <symbol N> "=" <is N>  N = [a-z]+"#, &["N"]),
            (r#"S = "=" L(N)  L(X) = X % ","  N = [0-9]"#, &["N"]),
            (r#"S = <operators N <left "+" #Add>>  N = { [0-9] }"#, &["N"]),
            (r#"S = { S "+" N } / N  N = { [0-9] }"#, &["N"]),
            (r#"S = "=" N  token N = D+  D = [0-9]"#, &[]),
            (r#"S = "=" '$' N  N = [0-9]+"#, &[]),
            (r#"S = "f" '(' ")""#, &[]),
            (r#"S = "f" !L &L  L = [a-z]"#, &[]),
            (r#"S = ("a" End)*  End = '\r'? '\n'"#, &[]),
            (r#"S = "a" I N  I = ' '*  N = [0-9]"#, &[]),
            (r#"S = "a" A B  A = I [0-9] ";"  B = _* [0-9]  I = ' '*"#, &[]),
            (r#"S = "<" C* '>'  C = [^>\\] / E  E = '\\' ."#, &[]),
            (r#"S = Bang? "a"*  Bang = '#!' [^\n]*"#, &[]),
            (r#"S = <recover "a" Skip>*  Skip = [a-z]+"#, &[]),
            (r#"S = <operators N <postfix '!' #Bang / {$f '(' ")" #Call }>>  token N = { [0-9] }"#, &[]),
        ],
    );
    finds(Lint::UnmarkedToken, &[(r#"S = "(" N ")"  N = [0-9]+"#, &[])]);
}

#[test]
fn an_operator_that_is_written_twice() {
    for (levels, expected) in [
        (r#"<left "+" #Add / "-" #Sub / "+" #Plus>"#, &[r#""+" #Plus"#][..]),
        (r#"<left "not" "in" #Out> <none "not" "in" #NotIn>"#, &[r#""not" "in" #NotIn"#]),
        (r#"<prefix "-" #Neg> <prefix "-" #Minus>"#, &[r#""-" #Minus"#]),
        (r#"<postfix "-" #Less> <left "-" #Sub> <prefix "-" #Neg>"#, &[]),
        (r#"<left "is" #Is / "is" "not" #IsNot / '+' #Tight / "+" #Add>"#, &[]),
        (r#"<left <if F> "+" #Join / "+" #Add>"#, &[]),
    ] {
        let text = format!("S = <operators N {levels}>  token N = {{ [0-9] }}");
        finds_with_layout(Lint::UnreachableAlternative, &[(&text, expected)]);
    }
}

#[test]
fn layout_in_token() {
    finds_with_layout(
        Lint::LayoutInToken,
        &[
            (r#"token S = [0-9] F? F?  F = "." [0-9] "f""#, &[r#"".""#]),
            (r#"S = I F  token F = I E  E = X  X = 'e' I  token I = [0-9]+"#, &["I"]),
            (r#"token S = '"' C* '"'  C = "\\" . / [^"]"#, &[r#""\\""#]),
            (r#"S = W  word W = [a-z] R*  R = "-" / [a-z]"#, &[r#""-""#]),
            (r#"S = T  token T = '"' (H / [^"])* '"'  H = "${" S "}""#, &[r#""${""#]),
            (r#"token S = L('a')  L(X) = X % ",""#, &[r#"",""#]),
            (r#"token S = [0-9] F  token F = "." [0-9]"#, &[]),
            (r#"token S = [0-9] F  F = '.' [0-9]"#, &[]),
            (r#"S = T / "x"  token T = '"' ('$' S ';' / [^"])* '"'"#, &[]),
            (r#"S = T / "x"  token T = '"' (H / [^"])* '"'  H = '$' S ";""#, &[]),
            (r#"token S = '"' (H / [^"])* '"'  H = '${' P "}"  P = "a" % ".""#, &[]),
            (r#"token S = '"' (('{' / '#{') P '}' / [^"])* '"'  P = "a" % ".""#, &[]),
            (r#"token S = '`' E '`'  E = <operators { "1" } <left "+" #Add>>"#, &[]),
            (r#"token S = 'a' !F  F = "(""#, &[]),
        ],
    );
}

#[test]
fn keyword_in_token() {
    finds_with_layout(
        Lint::KeywordInToken,
        &[
            (r#"token F = { "0x" [0-9a-f]+ }"#, &[r#""0x""#]),
            (r#"S = F N  token F = { [0-9]+ ("e" [0-9]+)? }  word N = { [a-z] [a-z0-9]* }"#, &[r#""e""#]),
            (r#"S = F N  token F = "e"i [+\-]? D  D = [0-9]  word N = [a-z] [a-z0-9]* '?'?"#, &[r#""e"i"#]),
            (r#"token F = ("a" / '-')+"#, &[r#""a""#]),
            (r#"S = T('1') T('2')  token T(X) = "v" X"#, &[r#""v""#]),
            (r#"token F = '0x' [0-9]+ "px""#, &[]),
            (r#"token F = [0-9] "." [0-9]"#, &[]),
            (r#"token F = "r" '#' [a-z]+"#, &[]),
            (r#"token F = "rem" [^\n]*"#, &[]),
            (r#"token F = "else" _* "if""#, &[]),
            (r#"token F = !"if" [a-z]+"#, &[]),
            (r#"S = F N  token F = "e" [0-9]+  word N = [a-z]+"#, &[]),
            (r#"S = F N  token F = "0x" [a-f]+  word N = [a-z]+"#, &[]),
        ],
    );
    finds(Lint::KeywordInToken, &[(r#"token F = "0x" [0-9a-f]+"#, &[])]);
}

#[test]
fn keyword_case() {
    finds_with_layout(
        Lint::KeywordCase,
        &[
            (r#"S = "select"i N "from"i N  word N = { [a-z]+ }"#, &[r#""select"i"#]),
            (r#"S = "IF"i N  word N = [A-Z]+"#, &[r#""IF"i"#]),
            (r#"S = "if"i N  word N = [a-z] [a-zA-Z]*"#, &[r#""if"i"#]),
            (r#"S = "if"i N  word N = [a-z]+ '?'?"#, &[r#""if"i"#]),
            (r#"S = "ask"i N  word N = [a-zA-Z]+"#, &[]),
            (r#"S = "ask"i N  word N = [a-zA-Z]+ '?'?"#, &[]),
            (r#"S = "if" "0x"i N  word N = [a-z]+"#, &[]),
            (r#"S = "if"i"#, &[]),
        ],
    );
}

#[test]
fn imported_layout() {
    let count = |text: &str| {
        let library = "word N = { [a-z]+ }\ntoken I = { [0-9]+ }\nlayout _ = ' '";
        warnings(&text.replace('@', "from 'lib.nez'\n"), library).matches("warning[imported_layout]").count()
    };
    assert_eq!(count(r#"import * @ S = "let" N"#), 2);
    assert_eq!(count(r#"import * @ S = "(" N"#), 1);
    assert_eq!(count(r#"import _, I @ S = "let"i I"#), 1);
    assert_eq!(count(r#"import N @ S = "let" N  layout _ = ' '"#), 1);
    assert_eq!(count(r#"import * @ S = "let" Word  word Word = N  layout space = _"#), 0);
    assert_eq!(count(r#"import * @ S = 'let' N"#), 0);
    assert_eq!(count(r#"import * @ S = "(" _* I"#), 0);
    assert_eq!(count(r#"import * @ token S = "(" I"#), 0);
    assert_eq!(count(r#"import I @ S = "let" I"#), 0);
    assert_eq!(count(r#"import x.* @ S = "let" x.N"#), 0);
}

#[test]
fn a_word_rule_can_call_one_that_was_imported_earlier() {
    let mut sources = nez_compiler::source::Sources::default();
    let main = "import * from 'lex.nez'\nimport S from 'let.nez'\nT = S\nexample T let a\nexample !T let let";
    let file = sources.add("test.nez", main);
    let mut loader = |path: &std::path::Path| {
        std::io::Result::Ok(String::from(if path.ends_with("lex.nez") {
            "word N = [a-z]+  layout _ = ' '"
        } else {
            "import * from 'lex.nez'\nS = \"let\" W  word W = N  layout space = _"
        }))
    };
    let grammar = nez_compiler::grammar::load(&mut sources, file, &mut loader, &Default::default()).unwrap();
    assert_eq!(render(&sources, &nez_lints::check(&sources, &grammar)), "");
}

#[test]
fn split_operator() {
    let check = |levels: &str, expected: &[&str]| {
        let text = format!("E = <operators N {levels}>  word N = {{ [a-z]+ #N }}  layout _ = ' '");
        finds(Lint::SplitOperator, &[(&text, expected)]);
    };
    check(r#"<left ("&&" / "and") #A> <left "&" #B> <prefix "&" #R>"#, &[r#""&&""#]);
    check(r#"<prefix "-" #N / ("--" / "++") #S>"#, &[r#""--""#]);
    check(r#"<postfix "!" #F / {$of "~"? "!!" #D }>"#, &[r#""!!""#]);
    check(r#"<left "&&" #A / "and" #A> <left "&" #B> <prefix "&" #R>"#, &[]);
    check(r#"<left ("&&" / "and") #A> <prefix "&" #R>"#, &[]);
    check(r#"<left ("&&" / "and") #A> <left "&" !'&' #B> <prefix "&" #R>"#, &[]);
    check(r#"<left ("<=" / "le") #A> <left "<" #B>"#, &[]);
    check(r#"<left ("into" / "->") #A> <left "in" #B>"#, &[]);
}

#[test]
fn operator_ladder() {
    let rung = |name, next, tag| format!("{name} = {next} {{$left '{name}' $right({next}) #{tag} }}*\n");
    let ladder = |rungs: &[(&'static str, &'static str, &'static str)], rest: &str| {
        let rules: String = rungs.iter().map(|&(name, next, tag)| rung(name, next, tag)).collect();
        let text = format!("{rules}{rest}\nN = {{ [0-9] }}");
        found(Lint::OperatorLadder, &text).len()
    };
    assert_eq!(ladder(&[("A", "B", "Op"), ("B", "C", "Op"), ("C", "D", "Op"), ("D", "N", "Op")], ""), 1);
    assert_eq!(ladder(&[("A", "B", "Op"), ("B", "U", "Op"), ("C", "N", "Op")], "U = { '-' U } / C"), 1);
    assert_eq!(ladder(&[("A", "B", "Op"), ("B", "C", "Op"), ("C", "P", "Op")], "P = N / '(' A ')'"), 1);
    assert_eq!(ladder(&[("A", "B", "Op"), ("B", "P", "Op")], "P = N / '(' A ')'"), 0);
    assert_eq!(ladder(&[("A", "B", "Or"), ("B", "C", "Add"), ("C", "N", "Mul")], ""), 0);
    assert_eq!(ladder(&[("A", "N", "Op"), ("B", "N", "Op"), ("C", "N", "Op")], ""), 0);
    assert_eq!(ladder(&[], "A = B F(B)*\nB = C F(C)*\nC = N F(N)*\nF(X) = {$left '+' $right(X) #Op }"), 0);
}

#[test]
fn layout_words_and_tables_cause_no_findings() {
    let table = r#"
        Program = { Item* !. #Program }
        Item = Let / { $(Expr) ";" #Statement }
        Let  = { $(Visibility)? "let" $mutable?("mut") $(Name) "=" $value(Expr) ";" #Let }
        Expr = <operators Primary
            <right   "=" #Assign>
            <right   {$test "?" $yes(Expr) ":" $no(<operand>) #Conditional }>
            <prefix  "not" #Not>
            <none    "<" #Less / "<=" #AtMost / "in" #In / "not" "in" #NotIn / "is" "not" #IsNot / "is" #Is>
            <left    "&" #And / "&&" #Both / "-" #Sub>
            <prefix  "-" #Neg / "--" #Decrement>
            <postfix "-" #Dash / {$callee "(" ($arguments(Expr) %% ",")? ")" #Call }>
        >
        Primary = Int / Name / { "true" #True } / { "null"i #Null } / { "(" $(Expr) ")" #Paren }
        enum  Visibility = "pub" #Public / "public" #Long
        token Int  = { [0-9]+ #Int }
        word  Name = { [a-zA-Z]+ #Name }"#;
    let others = [
        r#"S = "if" / "iffy"  word W = L+  L = [a-z]"#,
        r#"S = W / "a-b" / "a"  word W = [a-z]+ ('-' [a-z]+)?"#,
        r#"S = W "end" W W  word W = [a-z]+"#,
        r#"S = "a" ("+" / "-" / "%")  "+" = '+' !'+'  "-" = '-' !'-'"#,
        "S = ' '",
    ];
    for text in others.into_iter().chain([table]) {
        assert_eq!(warnings(&format!("{text}{LAYOUT}"), ""), "", "in {text}");
    }
    assert_eq!(warnings("S = \"a\"\nlayout _ = Space*\nSpace = ' '", ""), "");
    assert_eq!(warnings("S = \"+\" \"-\" T\ntoken T = \"%\"\n\"+\" = '+' ' '*\n\"-\" = '-' ' '*", ""), "");
}

#[test]
fn a_fault_in_a_word_or_a_table_is_reported_once() {
    let table =
        |level| format!("S = <operators N <none \"=\" #Is> <left {level}> <prefix \"-\" #Neg>>  token N = {{ '1' }}");
    finds_with_layout(
        Lint::PrefixCapture,
        &[
            (r#"S = "<" / "<=""#, &[r#""<=""#]),
            (r#"S = W "ab"  word W = ('a' / 'ab') 'c'?"#, &["'ab'"]),
            (&table(r#"("<" / "<=") #Less"#), &[r#""<=""#]),
        ],
    );
    finds_with_layout(Lint::UnreachableAlternative, &[(&table(r#""+" ("a"? / "b") #Add"#), &[r#""b""#])]);
    finds_with_layout(Lint::EmptyLoop, &[(r#"S = ("a"?)* %% ",""#, &[r#""a"?"#])]);
    finds_with_layout(Lint::ForeignEscape, &[(r#"S = "\d"i"#, &[r"\d"])]);
    finds_with_layout(Lint::UnusedRule, &[(&format!("A = \"a\"  {}", table(r#""+" #Add"#)), &["S", "N"])]);
    finds_with_layout(Lint::EndlessRule, &[(r#"S = <operators { "(" S ")" } <left "+" #Add>>"#, &["S"])]);
}
