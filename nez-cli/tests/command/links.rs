//! Imports through symbolic links.

#![cfg(unix)]

use std::os::unix::fs::symlink;

use crate::folder::Folder;

/// `lib` leads to `far/lib`, so `lib/..` is `far`.
fn linked(grammar: &str) -> Folder {
    let folder = Folder::new(grammar).with("a.nez", "A = { 'n' #Near }").with("far/a.nez", "A = { 'f' #Far }");
    folder.write("far/lib/b.nez", "import A from '../a.nez'\nB = A");
    symlink("far/lib", folder.path("lib")).unwrap();
    folder
}

#[test]
fn the_parent_of_a_link_is_that_of_its_target() {
    for import in ["import x.* from 'lib/../a.nez'\nS = { A x.A #S }", "import B from 'lib/b.nez'\nS = { A B #S }"] {
        let folder = linked(&format!("import A from 'a.nez'\n{import}\nexample S nf\n"));
        assert_eq!(folder.pipe("parse g.nez --format sexp", "nf").ok(), "[#S [#Near 'n'] [#Far 'f']]\n");
        assert!(folder.run("test g.nez --coverage").ok().contains("100"));
    }
}

#[test]
fn a_path_that_only_looks_like_a_known_file_is_not_that_file() {
    let folder = linked("import G from 'lib/../g.nez'\nS = G");
    folder.run("check g.nez").exits(1, "cannot import `lib/../g.nez`");
    folder.write("far/g.nez", "G = { 'g' #G }");
    assert_eq!(folder.pipe("parse g.nez --format sexp", "g").ok(), "[#G 'g']\n");
}

#[test]
fn a_cycle_through_a_link_is_a_cycle() {
    let folder = Folder::new("import x.* from 'here/g.nez'\nS = 's'");
    symlink(".", folder.path("here")).unwrap();
    folder.run("check g.nez").exits(1, "the imports form a cycle: g.nez -> g.nez");
}

#[test]
fn two_ways_to_one_file_through_a_plain_folder_share_it() {
    let folder = linked("import * from 'a.nez'\nimport * from 'far/../a.nez'\nS = A");
    assert_eq!(folder.pipe("parse g.nez --format sexp", "n").ok(), "[#Near 'n']\n");
}
