//! What each lint finds, and what it leaves alone.

use nez_compiler::diagnostic::Lint;
use nez_compiler::lint;

use crate::{load_with, render, repository};

/// The text that each finding of `lint` underlines.
fn found(lint: Lint, text: &str) -> Vec<String> {
    let (sources, grammar) = load_with(text, "");
    let findings = lint::check(&sources, &grammar).into_iter().filter(|finding| finding.lint == Some(lint));
    findings.map(|finding| sources.text(finding.primary.span).to_owned()).collect()
}

#[track_caller]
fn finds(lint: Lint, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        assert_eq!(found(lint, text), *expected, "in {text}");
    }
}

fn warnings(text: &str, library: &str) -> String {
    let (sources, grammar) = load_with(text, library);
    render(&sources, &lint::check(&sources, &grammar))
}

/// Each section of the page has a grammar with that lint's fault alone, then a fixed one, and then any file that they import.
#[test]
fn the_manual_shows_each_lint_and_its_fix() {
    let page = std::fs::read_to_string(repository().join("docs/lints.md")).unwrap().replace("\r\n", "\n");
    for &lint in Lint::ALL {
        let section = page.split("\n## ").find(|section| section.starts_with(&format!("`{}`", lint.name()))).unwrap();
        let grammars: Vec<_> = section.split("```nez\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
        let library = grammars.get(2).copied().unwrap_or_default();
        let (sources, grammar) = load_with(grammars[0], library);
        let findings = lint::check(&sources, &grammar);
        assert!(!findings.is_empty() && findings.iter().all(|finding| finding.lint == Some(lint)), "{findings:#?}");
        insta::assert_snapshot!(lint.name(), render(&sources, &findings));
        assert_eq!(warnings(grammars[1], library), "");
    }
    let shown = page.split("```text\n").nth(1).and_then(|rest| rest.split("\n```").next()).unwrap();
    assert_eq!(shown, warnings("Op = '+' / '++'", "").trim_end());
}

#[test]
fn our_grammars_are_clean() {
    for entry in repository().join("grammars").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "nez") {
            assert_eq!(warnings(&std::fs::read_to_string(&path).unwrap(), ""), "", "in {}", path.display());
        }
    }
}

#[test]
fn prefix_capture() {
    finds(
        Lint::PrefixCapture,
        &[
            ("A = \"+\" / \"++\"\n\"+\" = '+' ' '*\n\"++\" = '++' ' '*", &["\"++\""]),
            ("A = { [a-z]+ #Name } / 'if' / [a-z0-9]", &["'if'"]),
            ("A = [a-m] / [n-z] / [a-z] '!'", &["[a-z] '!'"]),
            ("A = 'in'i / 'INTO' / 'é' / [\\p{Ll}] / 'ß'", &["'INTO'", "'ß'"]),
            ("A = If / IfElse / '.'\nIf = { 'i' A }\nIfElse = { 'i' $(A) 'e' A }", &["IfElse"]),
            ("A = 'a'{2} / 'a'{3,} / 'a'+", &["'a'{3,}"]),
            ("A = A '+' 'x' / A '+' 'xy' / 'x'", &["A '+' 'xy'"]),
            ("A = '<' / B\nB = { ('>=' / '<=') ' '* }", &["B"]),
            ("A = 'x' / B\nB = 'x' / 'y'", &[]),
            ("A = '++' / '+'", &[]),
            ("A = '+' !'+' / '++'", &[]),
            ("A = !'if' [a-z]+ / 'if'", &[]),
            ("A = '0' / [0-9]+", &[]),
            ("A = 'é' / 'è'", &[]),
            ("A = <if F> 'a' / 'ab'", &[]),
            ("A = <on F B> / B 'x'\nB = <if F> 'a' / <if !F> 'b'", &[]),
            ("A = <is B> / 'bb'\nB = 'b'", &[]),
        ],
    );
}

#[test]
fn foreign_escape() {
    finds(
        Lint::ForeignEscape,
        &[
            (r"A = [\d\W] '\s' `\0` '\033\1' [\1]", &[r"\d", r"\W", r"\s", r"\0", r"\033", r"\1", r"\1"]),
            (r"A = '\p{Lu}' [\pL\P{L}] '\U0001F600\cA' [\xD]", &[r"\p{Lu}", r"\pL", r"\U0001F600", r"\cA", r"\xD"]),
            (r"A = '\bif\b' '\A\z' '\k<a>' '\N{BULLET}'", &[r"\b", r"\b", r"\A", r"\z", r"\k", r"\N{BULLET}"]),
            (r#"A = <exists A '\d'> "\w"  "\w" = 'é\S'"#, &[r"\d", r"\w", r"\w", r"\S"]),
            (r"A = '\b' [a\b] '\t\b' 'a\bc' `a\b` '\\d' '\q\é\.\'' [\z\-\]] '\x41\u0041\e\v' '\pé\U\c'", &[]),
            ("A [\\d] = /* \\d */ 'a' // \\\n 'd'\nexample !A \\d", &[]),
        ],
    );
}

#[test]
fn a_foreign_escape_gets_its_right_spelling() {
    let fixes = [
        (r"[\w]", "`a-zA-Z0-9_`"),
        (r"'\d'", "`[0-9]`"),
        (r"[\D]", "`[^0-9]`"),
        (r"'\033'", r"`\x1B`"),
        (r"'\U0001F600'", r"`\u{1F600}`"),
        (r"'\pL'", r"`[\p{L}]`"),
        (r"[\xD]", r"`\x0D`"),
        (r"'if\b'", "`![a-zA-Z0-9_]`"),
        (r"'\z'", "`!.`"),
    ];
    for (expression, fix) in fixes {
        assert!(warnings(&format!("A = {expression}"), "").contains(fix), "{expression}");
    }
}

#[test]
fn missing_token_rule() {
    finds(
        Lint::MissingTokenRule,
        &[
            (r#"A = "(" A? ")" "%" ")"  "(" = '(' ' '*"#, &[r#"")""#, r#""%""#]),
            (r#"A = "+" "-" B  B = "%"  "+" = '+' ' '*  "-" = '-' ' '*"#, &[r#""%""#]),
            (r#"A = "+" B  B = "/*" "*/"  "+" = '+' ' '*"#, &[]),
            (r#"A = "+" !"=" '%' "%"i "e" " " ""  "+" = '+' "_"?"#, &[]),
            (r#"A = "+" / "%""#, &[]),
        ],
    );
    let library = r#""+" = '+' ' '*  "%" = '%' ' '*"#;
    assert_eq!(warnings(r#"import * from 'lib.nez'  A = "+" "%" "-"  "-" = '-'"#, library), "");
    assert!(warnings(r#"import "+" from 'lib.nez'  A = "+" "%""#, library).contains(r#"`"%"` has no token rule"#));
}

#[test]
fn missing_token_rule_leaves_lexical_rules_alone() {
    let tokens = r#"Op = "+" / "*" / "/" / "(" / ")"  "+" = '+' Skip  "*" = '*' Skip  "/" = '/' Skip
        "(" = '(' Skip  ")" = ')' !Op Skip  Skip = (' ' / Note)*  N = { [0-9]+ #N } Skip"#;
    for (rules, expected) in [
        (r#"Note = "//" 'x'"#, &[][..]),
        (r#"Note = 'x'  Str = "\"" [a-z]* "\"" Skip"#, &[]),
        (r#"Note = 'x'  Str = "\"" (!"\"" .)* "\"""#, &[]),
        (r#"Note = 'x'  Num = [0-9]+ ("." [0-9]+)? Skip"#, &[]),
        (r#"Note = 'x'  A = "[" __ N  __ = (' ' / "--")*"#, &[]),
        (r#"Note = 'x'  A = { ("[" / "<") #A } Gap N  Gap = [ \n]*"#, &[]),
        (r#"Note = 'x'  A = N Skip "%" N"#, &[r#""%""#]),
        (r#"Note = 'x'  A = "%" Op"#, &[r#""%""#]),
        (r#"Note = 'x'  A = "%" Skip N "%" { [0-9] #D }"#, &[r#""%""#]),
        (r#"Note = 'x'  S = { $(N) (("+" / "%") $(N))* #S }"#, &[r#""%""#]),
    ] {
        assert_eq!(found(Lint::MissingTokenRule, &format!("{tokens}\n{rules}")), expected, "in {rules}");
    }
}

#[test]
fn unreachable_alternative() {
    finds(
        Lint::UnreachableAlternative,
        &[
            ("A = B / 'c' / 'd'\nB = { 'a'? 'b'* #B }", &["'c'"]),
            ("A = 'a' / ''", &[]),
            ("A = !'a' / <if F> / <match A> / 'a'", &[]),
        ],
    );
}

#[test]
fn greedy_loop() {
    finds(
        Lint::GreedyLoop,
        &[
            ("A = '\"' .* '\"'", &["'\"'"]),
            ("A = Name 'end'\nName = { [a-z]+ #Name }", &["'end'"]),
            ("A = B* B\nB = '(' A ')' / 'x'", &["B"]),
            ("A = { [a-z]* #Name '.'? } / [a-z]* #Name 'end'", &["'end'"]),
            ("A = (!'end' [a-z])* 'end'", &[]),
            ("A = [a-z]{0,3} 'end'", &[]),
            ("A = [a-z]* [a-z0-9]", &[]),
            ("A = 'ab'* 'a'", &[]),
            ("A = ('' / 'a')* 'a'", &[]),
        ],
    );
}

#[test]
fn empty_loop() {
    finds(
        Lint::EmptyLoop,
        &[
            ("A = B+\nB = ' '*", &["B"]),
            ("A = (&'a')* ('\\n' / !.){2,}", &["&'a'", "'\\n' / !."]),
            ("A = ('a'?)? ('a'?){3}", &[]),
            ("A = (&. [a-z]* ';'?)*", &[]),
        ],
    );
}

#[test]
fn unused_rule() {
    finds(
        Lint::UnusedRule,
        &[
            ("A = 'a'\nB = 'b' B / C\nC = 'c'\n\"d\" = 'd'\nList(X) = X*", &["B", "C", "\"d\"", "List"]),
            ("A = 'a'\npublic B = 'b'\nC = D\nD = 'd'\nexample C d", &[]),
            ("A = <local B <exists B>> <def C 'c'>\nB = 'b'", &[]),
            ("A = Twice('a')\nTwice(X) = Once(X) X\nOnce(X) = X", &[]),
            ("E = Add / Sub / T\nAdd = { E '+' T #Add }\nSub = { E '-' T #Sub }\nT = { 'x' #X }", &[]),
        ],
    );
}

#[test]
fn symbols_and_flags() {
    finds(
        Lint::UndefinedSymbol,
        &[
            ("A = <match B> <exists B 'b'> <isa B>\nB = 'b'", &["<match B>", "<exists B 'b'>", "<isa B>"]),
            ("A = <def B 'b'> <is B>", &[]),
        ],
    );
    finds(Lint::UnsetFlag, &[("A = <on !F <if !F>>", &["<if !F>"]), ("A = <on F B>\nB = <if F>", &[])]);
}

#[test]
fn stray_tag() {
    finds(
        Lint::StrayTag,
        &[
            ("A = { $(B #Lost) ~`gone` #A }\nB = { 'b' }", &["#Lost", "`gone`"]),
            ("A = { 'a' } B\nB = '!' #Bang", &["#Bang"]),
            ("A = { B } B\nB = '!' #Bang", &[]),
            ("A = { $('a' #Made) &#Kept }", &[]),
            ("A = { 'a' }* #Root", &[]),
            ("A = { Mark('a') } ~Mark('b')\nMark(X) = X #Mark", &[]),
        ],
    );
}

#[test]
fn unpaired_labels() {
    finds(
        Lint::UnpairedLabels,
        &[
            ("A = { Pair+ }\nPair = $key('k') ('=' $value('v'))?", &["Pair+"]),
            ("A = { ($a('a') / $b('b'))* }", &[]),
            ("A = { ($a('a') $b('b'))? }", &[]),
            ("A = { { $a('a') $b('b') }* }", &[]),
            ("A = { $all(($a('a') $b('b'))*) ~($a('a') $b('b'))* }", &[]),
        ],
    );
}

#[test]
fn a_template_is_reported_once_with_the_uses_at_fault() {
    let text = "import * from 'lib.nez'\nA = Many('a'?) Many('b') Many('c'*) Many('d' / 'dd')\n  Either('e', 'ee')";
    insta::assert_snapshot!(warnings(text, "Many(X) = '[' (X ','?)* ']'\nEither(X, Y) = X / Y\nSpare = 'x' / 'xy'"));
}

#[test]
fn rewriting_left_recursion_causes_no_findings() {
    let text = "E = Add / Sub / T\npublic Add = { $left(E) '+' $right(T) #Add }\nSub = { $left(E) '-' $right(T) #Sub }\n\
        T = Call / { [a-z] #Name } / '(' E ')'\nCall = { $callee(T) '(' $(E) % ',' ')' #Call }\n\
        public List = List 'a' / List 'b' / ''\nexample Sub a+b-c";
    assert_eq!(warnings(text, ""), "");
    let entered_aside = "Add = { E '+' T #Add } / { '+' #Plus }\nE = Add / { E '-' T #Sub } / T\nT = { 'x' #X }";
    assert_eq!(warnings(entered_aside, ""), "");
    let through_a_template = "E = Binary('+') / Binary('-') / T\nBinary(Op) = { E Op T #Binary }\nT = { 'x' #X }";
    assert_eq!(warnings(through_a_template, ""), "");
}

#[test]
fn every_way_in_which_an_example_fails() {
    let text = "A = { [0-9]+ #Int }\nexample B 1\nexample !A 1\nexample A ~abcdef 1\nexample A 1\n=> [#Int '2']\nexample A '''\n12\n3\n'''";
    insta::assert_snapshot!(warnings(text, ""));
}

#[test]
fn no_lint_walks_every_path() {
    let mut text = "A = R0 / R0 '!' / (R0 / '')* R0\n".to_owned();
    for level in 0..300 {
        text += &format!("R{level} = R{0} R{0} 'a' / R{0} R{0} 'b' / R{0}\n", level + 1);
    }
    assert_eq!(found(Lint::PrefixCapture, &(text + "R300 = 'x'"))[0], "R0 '!'");
}

#[test]
fn endless_rule() {
    finds(
        Lint::EndlessRule,
        &[
            ("S = A / 'b'\nA = { 'a' $(A) #A }", &["A"]),
            ("S = '(' A ')'\nA = 'a' B / 'c' B+\nB = 'b' &A", &["A"]),
            ("S = '(' S ')' / A\nA = 'a' A S?", &["A"]),
            ("S = T('a') / T('b') / 'c'\nT(X) = X T(X)", &["T"]),
            ("A = 'a' A?", &[]),
            ("A = 'a' !A / 'b' A*", &[]),
            ("A = A 'a' / 'b'", &[]),
        ],
    );
}

#[test]
fn uncertain_operand() {
    let with_leaves = |rules: &str| format!("{rules}\nN = {{ 'n' #N }}\nC = {{ 'c' #C }}");
    for (rules, expected) in [
        ("S = N C? {$ '!' #F }", &["{$ '!' #F }"][..]),
        ("S = Spaced Bang*\nSpaced = N C*\nBang = {$ '!' #F }", &["Bang"]),
        ("S = N ({$ '!' #F } C?)*", &["{$ '!' #F }"]),
        ("S = A {$ '+' A #F }*\nA = B {$ '*' B #G }*\nB = N C?", &["{$ '+' A #F }"]),
        ("S = C? N {$ '!' #F }", &[]),
        ("S = N C {$ '!' #F }", &[]),
        ("S = N ~C? {$ '!' #F }", &[]),
        ("S = { N C? #P } {$ '!' #F }", &[]),
        ("S = C N {$ '?' #G }? {$ '!' #F }", &[]),
        ("S = N (',' N)* {$ '!' #F }", &[]),
        ("S = (N / C)? {$ '!' #F }", &[]),
        ("S = { N (',' M)* {$ '!' #Last }? #S }\nM = N", &[]),
        ("S = L (',' M)* {$ '!' #F }\nL = N\nM = K ' '*\nK = N", &[]),
        ("S = N (',' M)* {$ '!' #F }\nM = C", &["{$ '!' #F }"]),
        ("S = N M? {$ '!' #F }\nM = '(' K ')'\nK = '[' M ']' / C", &["{$ '!' #F }"]),
    ] {
        assert_eq!(found(Lint::UncertainOperand, &with_leaves(rules)), expected, "in {rules}");
    }
}

#[test]
fn right_leaning() {
    for (rules, expected) in [
        ("E = { E '-' <symbol E> #Sub } / N", &["E"][..]),
        ("E = { E '-' Right #Sub } / N\nRight = Alias {$ '!' #Bang }?\nAlias = E", &["E"]),
        ("E = { E '?' E (':' E)? #If } / N", &["E"]),
        ("E = Sub / N\nSub = { E '-' (Sub / N) #Sub }", &["Sub"]),
        ("E = { E '-' E #Sub } / { '-' E #Neg } / N", &[]),
        ("E = { E '-' Right #Sub } / N\nRight = E ' '*", &[]),
        ("E = { E '[' E ']' #At } / N", &[]),
        ("E = { E '-' Atom #Sub } / Atom\nAtom = { 'f' E #Fn } / N", &[]),
        ("E = E ('-' E)+ / 'n'", &[]),
    ] {
        assert_eq!(found(Lint::RightLeaning, &format!("{rules}\nN = {{ 'n' #N }}")), expected, "in {rules}");
    }
}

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
    assert_eq!(render(&sources, &lint::check(&sources, &grammar)), "");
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
