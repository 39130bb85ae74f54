//! The limits that `docs/limits.md` states.

use std::fmt::Write;
use std::path::Path;

use nez::__private::one_engine;
use nez::{ErrorKind, Tree};
use nez_codegen::Compiled;
use nez_compiler::diagnostic::Style;
use nez_compiler::grammar;
use nez_compiler::source::Sources;

use crate::engines::levels;
use crate::grammars::{json, math, outline, xml};

nez::include_grammar!(mod wide = "tests/robustness/wide.nez");

nez::include_grammar!(mod language = "grammars/nez.nez");
nez::include_grammar!(mod lua = "grammars/lua.nez");
nez::include_grammar!(mod toml = "grammars/toml.nez");

#[derive(nez::Parser)]
#[nez(source = "Nest = { '[' $(Nest)? ']' #N }")]
struct Brackets;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_input_of_4_gib_is_refused() {
    // Zeroed pages that are only read take no memory.
    let input = String::from_utf8(vec![0; 1 << 32]).unwrap();
    let error = Brackets::validate(&input).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    assert!(error.to_string().contains("4 GiB"));
    assert_eq!(Brackets::parse(&input).unwrap_err(), error);
    assert_eq!(brackets::rules::Nest.parse_tree_recovering(&input).errors, std::slice::from_ref(&error));
    assert_eq!(nez::Grammar::from_source("S = .*").unwrap().parse_tree(&input).unwrap_err(), error);
    assert_eq!(one_engine::parse_on_machine(brackets::rules::Nest, &input).unwrap_err(), error);
    assert_eq!(Brackets::validate(&input[1..]).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_tree_a_million_deep_is_built_printed_compared_and_dropped() {
    on_small_stack(|| {
        let input = nested("[", "", "]", 1_000_000);
        let tree = Brackets::parse_tree(&input).unwrap();
        assert_eq!(levels(&tree), 1_000_000);
        assert!(tree.to_string() == nested("[#N ", "[#N '[]']", "]", 999_999));
        assert!(tree == tree.clone());
    });
}

#[test]
fn a_million_brackets_are_validated_and_their_error_is_found() {
    on_small_stack(|| {
        let input = nested("[", "", "]", 1_000_000);
        assert_eq!(Brackets::validate(&input), Ok(()));
        let error = Brackets::validate(&input[..input.len() - 1]).unwrap_err();
        assert_eq!(error.to_string(), "1:2000000: expected ']', found end of input");
    });
}

#[test]
fn giving_up_below_a_fold_leaves_it_to_the_machine() {
    #[derive(nez::Parser)]
    #[nez(source = "A = { '(' $(A+ {$ #F })? #A }")]
    struct Folded;

    on_small_stack(|| {
        let input = "(".repeat(100_000);
        assert_eq!(levels(&Folded::parse_tree(&input).unwrap()), 199_999);
    });
}

#[test]
fn deep_trees_differ_in_their_last_level() {
    on_small_stack(|| {
        let [one, two] = ["1", "2"].map(|first| first.to_owned() + &"-0".repeat(100_000));
        let [one, two] = [&one, &two].map(|input| math::parse_tree(input).unwrap());
        assert!(one != two && format!("{one:?}") != format!("{two:?}"));
    });
}

#[test]
fn max_stack_caps_the_machine() {
    let input = nested("[", "", "]", 100_000);
    let capped = brackets::rules::Nest.max_stack(64 << 10);
    for error in [capped.validate(&input).unwrap_err(), capped.parse_tree(&input).unwrap_err()] {
        assert_eq!(error.kind(), ErrorKind::StackLimit);
        assert!(error.to_string().contains("`max_stack`") && (1..100_000).contains(&error.offset()), "{error}");
    }
    assert_eq!(capped.max_stack(64 << 20).validate(&input), Ok(()));
}

#[test]
fn a_typed_tree_has_at_most_max_depth_levels() {
    on_small_stack(|| {
        let input = nested("[", "", "]", 1001);
        assert!(Brackets::parse(&input[1..2001]).is_ok());
        let error = Brackets::parse(&input).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::TooDeep, 1000));
        assert!(error.to_string().contains("`max_depth`"));
        assert!(brackets::rules::Nest.max_depth(1001).parse(&input).is_ok());
        assert_eq!(brackets::rules::Nest.max_depth(2).parse("[[[]]]").unwrap_err().kind(), ErrorKind::TooDeep);
    });
}

#[test]
fn a_long_left_fold_counts_as_depth() {
    let chain = |operators| "1".to_owned() + &"-1".repeat(operators);
    assert!(math::parse(&chain(999)).is_ok());
    assert_eq!(math::parse(&chain(1000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

/// The most deeply nested input whose tree has at most 1,000 levels.
fn at_the_limit(parse_tree: fn(&str) -> Result<Tree<'_>, nez::Error>, input: impl Fn(usize) -> String) -> String {
    let [few, more] = [2, 3].map(|depth| levels(&parse_tree(&input(depth)).unwrap()));
    input(2 + (1000 - few) / (more - few))
}

#[test]
fn our_grammars_typed_trees_are_cloned_compared_and_printed_at_the_limit() {
    macro_rules! check {
        ($module:ident, $input:expr) => {
            on_small_stack(|| {
                let input = at_the_limit($module::parse_tree, $input);
                let ast = $module::parse(&input).unwrap();
                assert!(ast == ast.clone());
                assert!(format!("{ast:?}").matches("span: ").count() > 990);
            });
        };
    }
    check!(json, |depth| nested("[", "1", "]", depth));
    check!(json, |depth| nested("{\"a\":", "1", "}", depth));
    check!(math, |depth| nested("1+(", "1", ")", depth));
    check!(math, |depth| nested("", "1", "*1", depth));
    check!(xml, |depth| nested("<a>", "text", "</a>", depth));
    check!(toml, |depth| format!("x = {}", nested("[", "1", "]", depth)));
    check!(lua, |depth| nested("do ", "", "end ", depth));
    check!(lua, |depth| nested("if a then ", "", "end ", depth));
    check!(lua, |depth| format!("x = {}", nested("{", "1", "}", depth)));
    check!(lua, |depth| format!("x = {}", nested("f(", "1", ")", depth)));
    check!(lua, |depth| format!("x = {}", nested("a .. ", "1", "", depth)));
    check!(lua, |depth| format!("x = {}", nested("function() return ", "1", " end", depth)));
    check!(language, |depth| format!("S = {}", nested("{ ", "A", " }", depth)));
    check!(outline, |depth| (0..depth).map(|level| " ".repeat(level) + "item\n").collect());
}

#[test]
fn very_wide_types_are_built_and_dropped_at_the_limit() {
    on_small_stack(|| {
        assert!(wide::rules::Fields.parse(&nested("(", "", "xx)", 999)).is_ok());
        assert!(wide::rules::Variants.parse(&nested("(", "x", "x149;", 999)).is_ok());
    });
}

#[test]
fn very_large_structs_are_built_and_dropped_at_the_limit() {
    on_small_stack(|| {
        let input = nested("(", &"x".repeat(512), ")", 996);
        assert!(wide::rules::Heavy.parse(&input).is_ok());
        assert!(wide::rules::Lists.parse(&input).is_ok());
    });
}

#[test]
fn backtracking_under_ever_new_symbols_ends_with_an_error() {
    #[derive(nez::Parser)]
    #[nez(source = "S = (<symbol A> S / <symbol B> S) '!' / <isa A> <isa B> '?'  A = 'a'  B = 'a'", allow(warnings))]
    struct Runaway;

    assert_eq!(Runaway::validate(&"a".repeat(60)).unwrap_err().kind(), ErrorKind::BacktrackLimit);
}

/// Each of these would take hours if time were quadratic.
#[test]
fn a_loop_that_rescans_is_linear() {
    macro_rules! check {
        ($source:literal, $input:expr, $nodes:expr) => {{
            #[derive(nez::Parser)]
            #[nez(source = $source, allow(warnings))]
            struct Rescans;

            let input = $input;
            let tree = Rescans::parse_tree(&input);
            assert!(tree == nez::Grammar::from_source($source).unwrap().parse_tree(&input));
            assert_eq!(tree.map(|tree| tree.walk().count()).map_err(|error| error.offset()), $nodes);
        }};
    }
    check!("S = (Comment / .)*  Comment = '/*' (!'*/' .)* '*/'", "/* ".repeat(30_000), Ok(1));
    check!("S = { ($({ [a-z]+ '!' }) / [a-z])* }", "a".repeat(100_000), Ok(1));
    check!("S = { ($({ $({ 'a' })+ '!' }) / $({ 'a' }))* }", "a".repeat(50_000), Ok(50_001));
    check!("S = (&('ab'* '?') 'ab')* '!'", "ab".repeat(50_000) + "?", Err(100_000));
}

#[test]
fn looks_past_layout_from_ever_new_places_spend_the_fuel() {
    #[derive(nez::Parser)]
    #[nez(source = r##"S = ("x" / .)*  layout _ = '#' [^\n]*"##, allow(warnings))]
    struct Looks;

    let input = "#".repeat(5000);
    assert!(one_engine::parse_without_machine(looks::rules::S, &input).is_none());
    assert!(Looks::validate(&input).is_ok());
}

#[test]
fn the_pages_grammar_takes_an_unclosed_comment_as_text() {
    let page = include_str!("../../docs/limits.md").split("```nez").nth(1).unwrap();
    let grammar = nez::Grammar::from_source(page.split("```").next().unwrap()).unwrap();
    assert_eq!(["a /* b */ c", "/* /* /* "].map(|input| grammar.validate(input)), [Ok(()), Ok(())]);
}

/// It runs itself again with 400 MB of address space.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn under_a_cap_on_memory_deep_nesting_is_an_error() {
    if std::env::var_os("NEZ_CAPPED").is_some() {
        let input = "[".repeat(40_000_000);
        let machine = nez::Grammar::from_source("Nest = { '[' $(Nest)? ']' #N }").unwrap();
        let errors =
            [Brackets::validate(&input).err(), Brackets::parse(&input).err(), machine.parse_tree(&input).err()];
        return assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::StackLimit); 3]);
    }
    let script = r#"ulimit -v 400000 && exec "$0" under_a_cap_on_memory --test-threads 1"#;
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", script]).arg(std::env::current_exe().unwrap()).env("NEZ_CAPPED", "1").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
}

/// The first error of a grammar that passes a cap.
fn cap_error(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("large.nez", text);
    let error = match grammar::load(&mut sources, file, &mut |_: &Path| unreachable!(), &grammar::Options::default()) {
        Ok(grammar) => Compiled::new(&grammar).map(drop).unwrap_err(),
        Err(mut errors) => errors.remove(0),
    };
    error.render(&sources, Style::Plain)
}

fn rule_of(count: usize, item: fn(usize) -> String) -> String {
    format!("S = {}", (0..count).map(item).collect::<Vec<_>>().join(" "))
}

#[test]
fn each_cap_on_a_grammar_is_a_located_error() {
    on_small_stack(|| {
        let mut flags = String::new();
        for index in 0..24 {
            writeln!(flags, "R{index} = <on F{index} R{0}> / R{0}", index + 1).unwrap();
        }
        flags += "R24 =";
        (0..24).for_each(|index| write!(flags, " (<if F{index}> 'a' / 'b')").unwrap());
        for (text, word) in [
            (format!("S = {}", nested("(", "'a'", ")", 100_000)), "nest"),
            (flags, "flag"),
            (rule_of(16_384, |index| format!("#T{index}")), "16384 kinds"),
            (rule_of(4096, |index| format!("$x{index}(.)")), "4096 names"),
            ("S = T('a')\nT(X) = X / 'b' T((X X))".to_owned(), "expan"),
        ] {
            let error = cap_error(&text);
            assert!(error.contains("large.nez:") && error.contains(word), "{error}");
        }
    });
}
