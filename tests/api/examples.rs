//! Runs the programs in `examples/`.

use std::process::Command;

/// The exit status, the standard output and the standard error.
pub(crate) fn run(example: &str, arguments: &[&str]) -> (i32, String, String) {
    // The features and the profile are as in `cargo test --workspace`, so nothing is built twice.
    let build = ["build", "--workspace", "--profile=test", "--offline", "--message-format=json", "--example", example];
    let built = Command::new(env!("CARGO")).args(build).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let program = messages.flatten().find_map(|message| Some(message["executable"].as_str()?.to_owned())).unwrap();

    let output = Command::new(program).args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn check_lua(name: &str, text: &str) -> (i32, String, String) {
    std::fs::write(std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), text).unwrap();
    run("lua_check", &[name])
}

#[test]
fn the_lua_checker_respects_scopes() {
    let text = "
        local a; a, g1, a.b = 1
        do local g2 end g2 = 1
        local g3 = function() g3 = 1 end
        local function f(p) f, p, g4 = 1 end
        function a() end function g5() self = 1 end function t.x() end function t:m() self = 1 end
        for i = 1, 2 do i = 1 end i = 1
        for k, v in function() k = 1 end do k, v = 1 end
        repeat local r until function() r = 1 end
        do local _ENV = {}; hidden = 1 end
        local z return function() z = 1 end";
    let (status, output, errors) = check_lua("scopes.lua", text);
    let names: Vec<_> = output.lines().map(|line| line.split('`').nth(1).unwrap()).collect();
    assert_eq!((status, names, &*errors), (0, vec!["g1", "g2", "g3", "g4", "g5", "self", "i", "k"], ""));
}

#[test]
fn the_lua_checker_prints_every_error_and_still_finds_globals() {
    let (status, output, errors) = check_lua("broken.lua", "a = = 1\nb = 2\ngoto 3\n");
    assert_eq!(
        (status, &*output),
        (1, "broken.lua:1:1: assigns the global `a`\nbroken.lua:2:1: assigns the global `b`\n")
    );
    let errors: Vec<_> = errors.lines().filter(|line| line.contains(": error: ")).collect();
    assert_eq!(
        errors,
        [
            "broken.lua:1:5: error: expected an expression, found '='",
            "broken.lua:3:6: error: expected a name, found '3'"
        ]
    );
    assert_eq!(run("lua_check", &["missing.lua"]).0, 2);
}

#[test]
fn a_typedef_name_is_a_type_until_its_block_ends() {
    let (status, output, _) = run("typedef", &["{ typedef int T; T * x; TT * x; } T * x;"]);
    assert_eq!((status, &*output), (0, "names the type T\ndeclares x\nmultiplies TT by x\nmultiplies T by x\n"));
}

#[test]
fn a_here_document_ends_at_its_own_word() {
    let (status, output, _) = run("heredoc", &["cat <<A\nB\nAA\nA\nwc <<B\nA\nB\ndate"]);
    assert_eq!((status, &*output), (0, "cat reads \"B\\nAA\\n\"\nwc reads \"A\\n\"\ndate reads nothing\n"));
    assert_eq!(run("heredoc", &["cat <<A\nB\n"]).0, 1);
}

#[test]
fn the_calculator_evaluates_or_points_at_the_error() {
    assert_eq!(run("calculator", &["1 + 2 * 3"]), (0, "7\n".into(), String::new()));
    assert_eq!(run("calculator", &["-(8", "- 4 - 1) / 2"]).1, "-1.5\n");
    let (status, output, errors) = run("calculator", &["1 + * 2"]);
    assert_eq!((status, output.as_str()), (1, ""));
    assert!(errors.starts_with("1:5: expected Number, '(' or '-', found '*'\n") && errors.contains('^'), "{errors}");
}

#[test]
fn the_json_example_indents_a_file() {
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/flat.json"), r#"{"a":[1,{}],"b\n":null}"#).unwrap();
    let indented = "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\\n\": null\n}\n";
    assert_eq!(run("json", &["flat.json"]), (0, indented.into(), String::new()));
    assert_eq!(run("json", &["missing.json"]).0, 1);
}

#[test]
fn the_json_example_decodes_values_or_points_at_one() {
    let print = |text| {
        std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/values.json"), text).unwrap();
        run("json", &["values.json"])
    };
    assert_eq!(print(r#"[1E2,"\u00e9\/\u001b",-1e400]"#).1, "[\n  100,\n  \"é/\\u001b\",\n  -1e999\n]\n");
    assert!(print(r#"["\ud800"]"#).2.starts_with("1:3: the escape `\\ud800` is half of a surrogate pair\n"));
}

#[test]
fn the_simplifier_matches_nested_patterns() {
    assert_eq!(run("simplify", &["(x + 0) * (3 - 2)"]), (0, "x\n".into(), String::new()));
    assert_eq!(run("simplify", &["f(a + b*c - (b * c), max(y) - y) * 2"]).1, "(f(a, 0) * 2)\n");
    assert_eq!(run("simplify", &["9223372036854775807 + 1"]).1, "(9223372036854775807 + 1)\n");
}

#[test]
fn the_settings_are_returned_or_an_integer_is_too_large() {
    let load = |text| {
        std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/settings.toml"), text).unwrap();
        run("settings", &["settings.toml"])
    };
    let listed = "port = 8080\nmasks = 255\nmasks = -1\n";
    assert_eq!(load("[server]\nport = 8_080\na.masks = [0xFF, -1, 'x']"), (0, listed.into(), String::new()));
    let (status, _, errors) = load("a = 1\nsize = 9223372036854775808\n");
    assert_eq!(
        (status, errors.lines().next()),
        (1, Some("settings.toml:2:8: error: number too large to fit in target type"))
    );
}

#[test]
fn a_filter_in_pests_notation_becomes_sql() {
    let sql = "\"age\" BETWEEN 18 AND 65 AND NOT (\"name\" = 'O''Hara' OR NOT \"id\" = -1)\n";
    assert_eq!(
        run("filter", &[r#"age = [18..65] and !(name = "O'Hara" or id != -1)"#]),
        (0, sql.into(), String::new())
    );
    let (status, _, errors) = run("filter", &["age = ?"]);
    assert!(status == 1 && errors.starts_with("1:7: expected "), "{errors}");
}
