//! `nez_tools::format` and `nez_tools::print`.

use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::{self, Case, Declaration, Expr, ExprKind, File, Name, Repetition, Rule, RuleName};

/// The text as `format` and as `print` write it.
#[track_caller]
fn rewrite(text: &str) -> [String; 2] {
    let mut sources = Sources::default();
    let id = sources.add("test.nez", text);
    let (file, errors) = syntax::read(&sources, id);
    assert_eq!(errors, [], "in:\n{text}");
    [nez_tools::format(&sources, id, &file), nez_tools::print(&file)]
}

#[track_caller]
fn formats(text: &str, expected: &str) {
    assert_eq!(rewrite(text)[0], expected);
    assert_eq!(rewrite(expected)[0], expected, "a second run changes it");
}

#[track_caller]
fn stays(text: &str) {
    formats(text, text);
}

#[test]
fn spaces_and_paragraphs_are_made_regular() {
    formats(
        "\n\nSum=Int{$left ( '+'#Add/'-' #Sub )$right( Int )}* ;Int\n  ={[0-9]+}\n\n\n\npublic   B=Int/",
        "Sum = Int {$left ('+' #Add / '-' #Sub) $right(Int) }*\nInt = { [0-9]+ }\n\npublic B = Int / ''\n",
    );
    formats("A='a'\r\nLonger='b'\r\n", "A      = 'a'\nLonger = 'b'\n");
    stays("");
}

#[test]
fn a_fold_loses_the_space_before_its_label() {
    formats("A = B { $left '+' B } *", "A = B {$left '+' B }*\n");
    formats("A = B { /* c */ $ (B) }", "A = B {$ /* c */ (B) }\n");
    formats("A = B {\n$left B\n}", "A = B\n    {$left\n        B\n    }\n");
}

#[test]
fn the_authors_line_breaks_stay() {
    formats("A = 'a' / 'b' /\n'c'\n'd'", "A = 'a' / 'b'\n  / 'c'\n    'd'\n");
    formats("A =\n'a'\n/ 'b'\nLonger = 'c'", "A =\n    'a'\n  / 'b'\nLonger = 'c'\n");
    formats("A = ('a'\n/ 'b')*", "A = ( 'a'\n    / 'b' )*\n");
    formats("A = {\n'a' <block\n'b'>\n#A }", "A = {\n    'a'\n    <block\n        'b'\n    >\n    #A\n}\n");
}

#[test]
fn long_lines_are_broken() {
    let word = format!("'{}'", "w".repeat(38));
    formats(&format!("A = {word} {word} {word}"), &format!("A = {word} {word}\n    {word}\n"));
    formats(&format!("A = {word} / {word} / {word}"), &format!("A = {word} / {word}\n  / {word}\n"));
    formats(&format!("A = {word} . / {word} / {word}"), &format!("A = {word} .\n  / {word}\n  / {word}\n"));
}

#[test]
fn comments_stay_where_they_are() {
    stays(
        "// top\n\n/// doc\nA = 'a' // one\n  // two\n  / /* three */ 'b'\n  / ('c' // four\n    ) /* five */\n// end\n",
    );
    stays("A = T('a' /* last */) // rule\n");
    formats("A = <if // one\n// two\nF>", "A = <if F> // one\n// two\n");
    stays("A = // first\n    'a'\n");
    formats("A /* head */ = <if /* flag */ F> 'a'", "A = /* head */ <if F> /* flag */ 'a'\n");
    stays("import /* all */ * from 'a.nez' // why\n");
}

#[test]
fn spellings_and_examples_stay() {
    stays("inline A [x] = 0x41 U+3042 '\\x41' \"\\x41\" [\\u0041-] :Tag @A {@ 'a' } 'a'*4 'a'{0,1} <def B 'b'>\n");
    stays("A = .\n\nexample  A ~51adead '''\n  a  \n\n\n// text\n'''\nformat #A[*]   `x`\nexample !A x // y \n");
}

#[test]
fn extensions_are_written_by_both() {
    let text = "import x.* from 'a.nez'\nimport B, \"b\" from 'b.nez'\n\n\
        List(X, S) = X % S\n\
        A          = List(x.A, ',' / ';') 'select'i [^\\p{L}\\P{Lu}a-] 'a'{2} 'a'{2,} 'a'{2,5}\n\
        C          = <expect 'an A' A> <recover A (!';' .)+> <on !F <local A <exists A 'x'>>>\n\n\
        example A&C a\n=> [#A 'a']\n";
    assert_eq!(rewrite(text), [text, text]);
}

#[test]
fn tokens_booleans_and_lists_are_written_by_both() {
    let text = "A = { $mutable?(\"mut\"i) ($(B) %% \",\")? (B %% ',') % ';' }\n";
    assert_eq!(rewrite(text), [text, text]);
    formats("A={$m?( 'a'/'b' )B%%\"\\x2C\"i}", "A = { $m?('a' / 'b') B %% \"\\x2C\"i }\n");
}

#[test]
fn names_after_modifiers_are_lined_up() {
    let text = "Start             = Int\n\
        enum   Visibility = \"pub\" #Public\n\
        token  Int        = [0-9]+\n\
        word   Name       = [a-z]+\n\
        layout _          = ' '\n";
    let crowded = "Start=Int enum Visibility=\"pub\"#Public token Int=[0-9]+ word\nName=[a-z]+;layout _=' '";
    assert_eq!(rewrite(crowded), [text, text]);
    stays(text);
    formats("token public A = 'a'\nword B = 'b'", "public token A = 'a'\nword         B = 'b'\n");
    formats("token /* why */ A =\n'a'", "token A = /* why */\n          'a'\n");
}

#[test]
fn a_word_that_the_file_can_call_is_no_modifier() {
    formats("A = 'a' token B = 'b'\ntoken = 't'", "A     = 'a' token\nB     = 'b'\ntoken = 't'\n");
    let text = "T(word) = word;\nword B  = 'b'\n";
    assert_eq!(rewrite(text), [text, text]);
}

const TABLE: &str = r#"Expr = <operators Primary
    <right   "=" #Assign>
    <right   {$test "?" $yes(Expr) ":" $no(<operand>) #Conditional }>
    <none    "==" #Equal / "<" #Less>
    <left    "+" #Add / "-" #Sub>
    <prefix  "-" #Neg / "!" #Not>
    <postfix {$callee "(" ($arguments(Expr) %% ",")? ")" #Call }>
>
"#;

#[test]
fn a_table_has_one_level_a_line() {
    let one_line = TABLE.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(rewrite(&one_line), [TABLE, TABLE]);
    stays(&format!("S = Expr\n{TABLE}Primary = Int / Name\nInt     = [0-9]+\n"));
    stays("E =\n    <operators P\n        <left  '+' #Add>\n        <right '^' #Pow>\n    >\n");
    formats("E = < operators\nP\n>", "E = <operators P>\n");
    assert_eq!(
        rewrite("E = <operators (A / B) <left '+' #Add>>")[1],
        "E = <operators (A / B)\n    <left '+' #Add>\n>\n"
    );
}

#[test]
fn a_long_level_has_one_alternative_a_line() {
    let word = format!("'{}' #W", "w".repeat(48));
    formats(
        &format!("E = <operators P <left {word} / {word}> <prefix '-' #Neg>>"),
        &format!("E = <operators P\n    <left   {word}\n          / {word}>\n    <prefix '-' #Neg>\n>\n"),
    );
}

#[test]
fn comments_stay_in_a_table() {
    stays(
        "E = <operators /* first */ P // primary\n    // loosest\n    <left  '+' #Add // plus\n         \
         / '-' #Sub> // sums\n    <right /* power */ '^' #Pow> /* a */ /* b */\n    // last\n> // end\n",
    );
    formats("E = <operators P /* a */ <left '+' #A> // b\n>", "E = <operators P /* a */\n    <left '+' #A> // b\n>\n");
    formats("E = <operators P <left '+' #A // a\n>>", "E = <operators P\n    <left '+' #A // a\n    >\n>\n");
}

#[test]
fn a_comment_anywhere_in_the_new_forms_is_kept_and_changes_nothing() {
    let text = "public token A = $m?( \"a\"i ) %% ',' E = < operators A < left '+' #Add / {$l '?' $r( < operand > ) } > \
        < prefix '-' #Neg > > layout _ = '.'";
    let [_, meaning] = rewrite(text);
    for (at, _) in text.match_indices(' ') {
        for comment in [" /* note */ ", " // note\n", "\n// note\n", "\n/* note\n*/ "] {
            let [once, _] = rewrite(&format!("{}{comment}{}", &text[..at], &text[at..]));
            assert_eq!(once.matches("note").count(), 1, "{once}");
            assert_eq!(rewrite(&once), [once.as_str(), meaning.as_str()]);
        }
    }
}

#[test]
fn print_escapes_what_would_end_or_change_a_literal() {
    let [_, printed] = rewrite("A = 0x27 0x5C 0x0A 0x00 [\\x5E\\x5D\\x2Da] `\\x60`");
    assert_eq!(printed, "A = '\\'' '\\\\' '\\n' '\\u{0}' [\\^\\]\\-a] `\\``\n");
}

#[test]
fn print_adds_parentheses_without_looking_at_spans() {
    let span = Span { start: 900, end: 7, ..Span::default() };
    let expr = |kind| Expr { kind, span };
    let a = || expr(ExprKind::Literal("a".into(), Case::Exact));
    let (sequence, choice) = (|items| expr(ExprKind::Sequence(items)), |items| expr(ExprKind::Choice(items)));
    let not = |body: Expr| expr(ExprKind::Not(body.into()));
    let star = |body: Expr| expr(ExprKind::Repeat(body.into(), Repetition::STAR));
    let body = choice(vec![
        sequence(vec![choice(vec![a(), sequence(vec![])]), sequence(vec![a(), a()]), sequence(vec![a()])]),
        sequence(vec![star(not(a())), not(star(a())), not(sequence(vec![a(), a()]))]),
    ]);
    let name = RuleName::Plain(Name { text: "A".into(), span });
    let doc = vec!["One.\nTwo.".into()];
    let rule = Rule {
        doc,
        public: None,
        inline: None,
        modifier: None,
        name,
        copy_of: None,
        parameters: vec![],
        annotations: vec![],
        body,
        span,
    };
    assert_eq!(
        nez_tools::print(&File { declarations: vec![Declaration::Rule(rule)], comments: vec![span] }),
        "/// One.\n/// Two.\nA = ('a' / '') ('a' 'a') 'a' / (!'a')* !'a'* !('a' 'a')\n"
    );
}
