//! The language server in Neovim, the page in Chromium, and the extension for VS Code. The steps
//! are in `workbench/`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use conformance::{command, public_grammars, released_grammars};

/// An empty folder for one test.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("workbench").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn script(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("workbench");
    assert!(folder.join("node_modules").is_dir(), "run tests/conformance/workbench/install");
    folder.join(name)
}

/// Runs a tool with `nez` on its path, and gives what it printed.
fn run(tool: &mut Command, folder: &Path) -> String {
    let nez = PathBuf::from(command().get_program());
    let old = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths(nez.parent().map(PathBuf::from).into_iter().chain(std::env::split_paths(&old)));
    let output = tool.env("PATH", path.unwrap()).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("{tool:?}: {error}; run .ci/install"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn neovim_works_with_the_lines_that_we_publish() {
    let (folder, mut nvim) = (folder("neovim"), Command::new("nvim"));
    nvim.args(["--headless", "--clean", "-n", "-u"]).arg(script("../../../editors/neovim/nez.lua"));
    nvim.arg("-S").arg(script("neovim.lua")).args(["-c", "cquit"]);
    nvim.envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, folder.join(".home"))));
    assert!(run(&mut nvim, &folder).contains("all steps passed"));
}

#[test]
fn the_pages_work_in_chromium() {
    run(Command::new("node").arg("--test").arg(script("pages.mjs")), &folder("pages"));
}

#[test]
fn the_extension_is_packaged_and_colours_grammars() {
    run(Command::new("node").arg("--test").arg(script("extension.mjs")), &folder("extension"));
}

#[test]
fn every_public_grammar_has_a_page_whose_links_lead_somewhere() {
    for grammar in public_grammars().into_iter().chain(released_grammars()) {
        let page = run(command().arg("doc").arg(&grammar), Path::new("."));
        let values = |start| page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap());
        let ids: BTreeSet<_> = values("<section id=\"").collect();
        assert_eq!(values("href=\"#").collect::<BTreeSet<_>>(), ids, "{}", grammar.display());
        assert_eq!(page.matches("<svg ").count(), ids.len());
    }
}
