//! What each lint finds, and what it leaves alone.

use nez_compiler::diagnostic::Lint;

use crate::{load_with, render, repository};

/// The text that each finding of `lint` underlines.
pub(crate) fn found(lint: Lint, text: &str) -> Vec<String> {
    let (sources, grammar) = load_with(text, "");
    let findings = nez_lints::check(&sources, &grammar).into_iter().filter(|finding| finding.lint == Some(lint));
    findings.map(|finding| sources.text(finding.primary.span).to_owned()).collect()
}

#[track_caller]
pub(crate) fn finds(lint: Lint, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        assert_eq!(found(lint, text), *expected, "in {text}");
    }
}

pub(crate) fn warnings(text: &str, library: &str) -> String {
    let (sources, grammar) = load_with(text, library);
    render(&sources, &nez_lints::check(&sources, &grammar))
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
        let findings = nez_lints::check(&sources, &grammar);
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
