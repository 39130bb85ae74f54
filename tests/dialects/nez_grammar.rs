//! `grammars/nez.nez` against the real reader.

use std::path::Path;

use nez_compiler::source::Sources;
use nez_compiler::syntax;

use crate::subject::{convert, in_checkout, read};

subject!(it = "grammars/nez.nez");

/// How many declarations the real reader finds, unless it has an error.
fn really(text: &str) -> Option<usize> {
    let mut sources = Sources::default();
    let file = sources.add("a.nez", text);
    syntax::detect_cr_line_ends(&mut sources, file);
    let (tree, errors) = syntax::read(&sources, file);
    errors.is_empty().then_some(tree.declarations.len())
}

#[track_caller]
fn assert_agreement(text: &str, is_valid: bool) {
    assert_eq!(really(text).is_some(), is_valid, "the reader on {text:?}");
    let found = it::SUBJECT.parse("File", &it::rules::File, text).map(|tree| tree.root().children().len());
    assert_eq!(found.as_ref().ok(), really(text).as_ref(), "{found:?} on {text:?}");
}

fn each_grammar(folder: &Path, visit: &mut impl FnMut(&str)) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            each_grammar(&path, visit);
        } else if path.extension().is_some_and(|it| it == "nez") {
            visit(&std::fs::read_to_string(path).unwrap());
        }
    }
}

#[test]
fn it_accepts_every_grammar_of_ours_with_any_line_end() {
    let mut count = 0;
    for folder in ["grammars", "examples"] {
        each_grammar(&in_checkout(folder), &mut |text| {
            assert_agreement(text, true);
            assert_agreement(&text.replace("\r\n", "\n").replace('\n', "\r"), true);
            assert_eq!(
                it::parser::parse(&text.replace('\n', "\r\n")).ok().map(|it| it.declarations.len()),
                really(text)
            );
            count += 1;
        });
    }
    assert!(count >= 6);
}

#[test]
fn it_accepts_converted_grammars() {
    for name in ["matching.tbpeg", "storage.tbpeg", "nodes.tbpeg", "notation.peg", "sums.peg"] {
        assert_agreement(&convert(name, &read(&format!("tests/dialects/grammars/{name}"))), true);
    }
}

#[test]
fn it_accepts_the_odd_corners() {
    for text in [
        "",
        "A = B { $left (C) } { /* c */ $ C } { $c(C) } { @ C }",
        "A = B = C = / ;; D = ()",
        "inline public A [x] [y\\]] = 'a' public inline \"b\" = \"b\"i",
        "A = {@ B } @C :Tag #$x `\\`` 0x41 U+3042 U+ 'a'*4 'a' ? 'a'{ 1 , 2 }",
        "A = <def B 'b' / 'c'> <exists B 'b'> <local B <match B> <isa B>> <if !F> <on F>",
        "A = <push B / C> <put 'x'> <peek> <peek all> <peek ..> < peek -1 .. 2 > <pop> <pop all> <drop>*",
        "A = <start> <ascii 'k'i> <aside B / C>",
        "A = <expect \"it\" <recover B % ',' C D>> B /* c */ / // d\n C",
        r"A = [] [^] [-a-] [\]\xD] [a-\p{L}\P{Lu}] '\u{1F600}\x41\q'",
        "import * from \"a\" import A, \"b\" from 'c'; import x.* from 'd'\nexample x.A&B ~1f",
        "publicA = importB example_ = formats\nformat #A[1] `anything",
        "  example A ~51adead ```\n    ```\n  ```\nexample !A '''\n'''\nexample A ''' x\nexample A",
        "example A a // b\n  => [#A $b = [# 'c'] [#$ '\\'']]",
    ] {
        assert_agreement(text, true);
    }
}

#[test]
fn it_accepts_layout_tokens_and_tables() {
    for text in [
        "A = \"a\"i B layout _ = ' ' token B = 'b' word C = [c]+ enum D = 'd' #D",
        "public token A = 'a' word public B = 'b' inline enum public C = 'c' public inline layout _ = ' '",
        "token\nA = 'a'\nword /* c */ B = 'b'; enum // c\n C(X) [x] = X token\"d\" = 'd'",
        "token = word [x] = enum(X) = X public layout = tokens words = 'w'",
        "A = B %% ',' C%%D % E %% !F",
        "A = { $a?('a') } {$b?( 'b' / 'c' )* } {$c $d?(D) }",
        "A = <operators B> C = < operators (B / C) % D < left > <right '=' #A / {$a $b(< operand >) }>>",
        "A = <operators B\n  <none '<' #A> // c\n  <prefix '-' #B>\n  <postfix '!' #C>\n>\nleft = operand",
    ] {
        assert_agreement(text, true);
    }
}

#[test]
fn it_tells_a_modifier_from_a_call_at_the_end_of_a_line() {
    let modified = |text| {
        let declarations = it::parser::parse(text).unwrap().declarations;
        Vec::from_iter(
            declarations.iter().map(|it| matches!(it, it::ast::Declaration::Rule(rule) if rule.modifier.is_some())),
        )
    };
    assert_eq!(modified("A = B\nword B = 'b'\nenum public C = 'c'"), [false, true, true]);
    assert_eq!(modified("A = 'a' word\nB = 'b'\nword = 'w'"), [false, false, false]);
}

#[test]
fn it_rejects_what_the_reader_rejects() {
    let expressions = [
        "'a",
        "\"a",
        "[a",
        "`a",
        "'a\nb'",
        "('a'",
        "'a')",
        "{ 'a'",
        "'a' }",
        "'a' | 'b'",
        "'a', 'b'",
        "* 'a'",
        "!",
        "'a' %",
        "<peek 1>",
        "<peek - 1..>",
        "<pop 'a'>",
        "<put>",
        "<ascii 'a'>",
        "<ascii \"a\"i>",
        "$",
        "$a",
        "$ ('a')",
        "$a ('a')",
        "#",
        "# a",
        "'a'..'z'",
        "'a'{,2}",
        "'a'{1,2,3}",
        "'a' {2}",
        "'a'*2x",
        "12",
        "0x",
        "0x4G",
        "01xx01",
        r"'\x4'",
        r"'\u12'",
        r"'\u{}'",
        r"'\'",
        r"[\p{L]",
        "<>",
        "<scan A>",
        "<iss A>",
        "<is>",
        "<is A B>",
        "<if>",
        "<if F 'a'>",
        "<block 'a'",
        "<expect A>",
        "<recover A>",
        "<exists A B>",
        "'a' %%",
        "'a' %%% 'b'",
        "'a' % % 'b'",
        "$?('a')",
        "$a? ('a')",
        "$a ?('a')",
        "{$a? 'a' }",
        "<operators>",
        "<operators <left '+' #A>>",
        "<operators B C <left '+' #A>>",
        "<operators B / C>",
        "<operators B <left '+' #A>",
        "<operators B <lefty '+' #A>>",
        "<operators B <left '+' #A> C>",
        "<left '+' #A>",
        "<operand B>",
        "B(C",
        "/* a",
        "é",
    ];
    let declarations = [
        "A",
        "= 'a'",
        "A <- 'a'",
        "A ::= 'a'",
        "A => 'a'",
        "1A = 'a'",
        "A() = 'a'",
        "A(X,) = X",
        "\"a\"(X) = X",
        "A [x = 'a'",
        "public",
        "public public A = 'a'",
        "token",
        "token A",
        "token word A = 'a'",
        "A = 'a'\ntoken public token B = 'b'",
        "tokens A = 'a'",
        "; A = 'a'",
        "import A",
        "import * from a",
        "import from 'a'",
        "import x.*, A from 'a'",
        "example",
        "example 1",
        "example A&",
        "example A '''\na",
        "example A '''\na\n  '''",
        "example A '''\na\n```",
        "example A a\n=> a",
        "example A a\n=> [#A 'a'",
    ];
    expressions.iter().for_each(|expression| assert_agreement(&format!("A = {expression}\nZ = 'z'"), false));
    declarations.iter().for_each(|text| assert_agreement(text, false));
}

#[test]
fn its_typed_tree_has_one_enum_for_expressions() {
    use it::ast::{Declaration, Expression, LocalName, RuleName, Terminal};
    let file = it::parser::parse("public Words = Word % ' '").unwrap();
    let [Declaration::Rule(rule)] = &file.declarations[..] else { panic!("{file:?}") };
    assert!(rule.public.is_some() && rule.parameters.is_empty());
    let Expression::Separated(list) = &rule.body else { panic!("{rule:?}") };
    assert!(
        matches!(&list.item, Expression::Call(call) if matches!(&call.rule, RuleName::LocalName(LocalName::Name(it)) if it.text == "Word"))
    );
    assert!(matches!(&list.separator, Expression::Terminal(Terminal::Literal(it)) if it.text == " "));
}
