//! The outside data that nez is tested on. Whatever is missing is a panic, never a skipped test.
//!
//! `NEZ_SHARED` names the data's folder, as an absolute path; the default is `shared`, beside the
//! checkout. The script `fetch-inputs` gets the real files from npm, and the pest grammars from crates.io.

pub mod damage;
pub mod pest;
pub mod small;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The folder of the outside data.
pub fn shared() -> PathBuf {
    let folder = std::env::var_os("NEZ_SHARED").map_or_else(|| package().join("../../../shared"), PathBuf::from);
    folder.canonicalize().unwrap_or_else(|error| panic!("{}: {error}; set NEZ_SHARED", folder.display()))
}

/// The text of a file that must be there.
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files of a folder that have this extension, sorted.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths
}

/// The Lua files of Debian's `lua-penlight`, `luarocks` and `nmap-common`, sorted, each with its text.
pub fn lua_files() -> Vec<(PathBuf, String)> {
    let folders = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks", "/usr/share/nmap"];
    texts_below(folders.map(PathBuf::from).into(), &["lua", "nse"])
}

/// The modules that the npm package `three` is built from, sorted, each with its text.
pub fn javascript_modules() -> Vec<(PathBuf, String)> {
    texts_below(vec![fetched("three@0.160.0", "src")], &["js"])
}

fn texts_below(mut folders: Vec<PathBuf>, extensions: &[&str]) -> Vec<(PathBuf, String)> {
    let mut paths = Vec::new();
    while let Some(folder) = folders.pop() {
        paths.extend(extensions.iter().flat_map(|extension| files(&folder, extension)));
        let entries = folder.read_dir().expect("a readable folder").map(|entry| entry.expect("an entry").path());
        folders.extend(entries.filter(|path| path.is_dir()));
    }
    paths.sort();
    let text = |path: &Path| String::from_utf8_lossy(&std::fs::read(path).expect("a readable file")).into_owned();
    paths.into_iter().map(|path| (path.clone(), text(&path))).collect()
}

/// The paths of the public grammars, sorted.
pub fn public_grammars() -> Vec<PathBuf> {
    files(&shared().join("nez-grammars"), "nez")
}

/// The path of the public grammar with this file name.
pub fn public_grammar(name: &str) -> PathBuf {
    shared().join("nez-grammars").join(name)
}

/// The paths of the first release's grammars, in all dialects, sorted.
pub fn released_grammars() -> Vec<PathBuf> {
    let mut paths = ["nez", "peg", "tbpeg"].map(|extension| files(&released_grammar(""), extension)).concat();
    paths.sort();
    paths
}

/// The path of the first release's grammar with this file name.
pub fn released_grammar(name: &str) -> PathBuf {
    shared().join("released/grammars").join(name)
}

/// An input for a public grammar, and the result of a prefix parse.
#[derive(Clone, Debug, Deserialize)]
pub struct Case {
    /// The grammar's file name.
    pub grammar: String,
    /// The grammar's line that the input comes from.
    pub line: usize,
    /// The rule to start from.
    pub rule: String,
    /// The text to parse.
    pub input: String,
    /// How many bytes the rule matches.
    pub consumed: usize,
    /// The tree, in printed form.
    pub tree: String,
    /// The tree's digest.
    pub digest: String,
}

/// The cases of all public grammars.
pub fn cases() -> Vec<Case> {
    json_lines("nez-grammars/cases.jsonl")
}

/// A real Java or JavaScript file.
#[derive(Clone, Debug)]
pub struct RealInput {
    /// The file name of the public grammar that parses it.
    pub grammar: String,
    /// Where `fetch-inputs` has put it.
    pub path: PathBuf,
    /// The digest that the original Nez gives.
    pub digest: String,
}

/// The real files.
pub fn real_inputs() -> Vec<RealInput> {
    let row = |line: &str| {
        let [grammar, npm_package, file, digest] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four columns: {line}");
        };
        RealInput { grammar: grammar.into(), path: fetched(npm_package, file), digest: digest.into() }
    };
    read(shared().join("nez-grammars/real-inputs.tsv")).lines().skip(1).map(row).collect()
}

/// The path of a file or folder in an npm package that `fetch-inputs` gets.
pub fn fetched(npm_package: &str, file: &str) -> PathBuf {
    let path = package().join("inputs").join(npm_package).join(file);
    assert!(path.exists(), "{} is missing; run tests/conformance/fetch-inputs", path.display());
    path
}

/// Files of today's JavaScript, plain and minified. Those with `.module.` in their names are modules.
pub fn javascript_files() -> Vec<PathBuf> {
    let packages: [(&str, &[&str]); 4] = [
        ("react-dom@18.3.1", &["cjs/react-dom.development.js", "cjs/react-dom.production.min.js"]),
        ("three@0.160.0", &["build/three.js", "build/three.min.js", "build/three.module.js"]),
        ("lodash@4.17.21", &["lodash.js", "lodash.min.js"]),
        ("typescript@5.4.5", &["lib/typescript.js"]),
    ];
    packages.iter().flat_map(|(package, files)| files.iter().map(|file| fetched(package, file))).collect()
}

/// The `nez` command, which is built when it is first needed.
pub fn command() -> Command {
    static PATH: LazyLock<PathBuf> = LazyLock::new(|| tested_program("nez"));
    Command::new(&*PATH)
}

/// Builds `nez` and the example `json`, and gives the path of one. The features and the profile are as in
/// `cargo test --workspace`, so nothing is built twice.
pub fn tested_program(name: &str) -> PathBuf {
    program(name, &["--workspace", "--profile=test", "--bin=nez", "--example=json"])
}

/// Builds what these arguments of Cargo select in the workspace, and gives the path of the named program.
pub fn program(name: &str, selection: &[&str]) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--message-format", "json-render-diagnostics"]).args(selection);
    let output = cargo.current_dir(package().join("../..")).stderr(Stdio::inherit()).output().expect("cargo runs");
    assert!(output.status.success(), "{selection:?} does not build");
    let path = |line| Some(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?.into());
    let is_named = |path: &PathBuf| path.file_stem().is_some_and(|stem| stem == name);
    String::from_utf8_lossy(&output.stdout).lines().filter_map(path).find(is_named).expect("cargo names the program")
}

/// The folder of this package, even where `tests/targets` includes this file.
fn package() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("conformance")
}

fn json_lines<T: DeserializeOwned>(file: &str) -> Vec<T> {
    let parse = |line| serde_json::from_str(line).unwrap_or_else(|error| panic!("{file}: {error}"));
    read(shared().join(file)).lines().map(parse).collect()
}
