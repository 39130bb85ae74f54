use crate::folder::Folder;
use crate::saved::forms;

const UNTIDY: &str = "// é\nA   =   'a'/'b'\n\nexample A '''\na\n'''\n";
const TIDY: &str = "// é\nA = 'a' / 'b'\n\nexample A '''\na\n'''\n";

#[test]
fn keeps_comments_examples_the_encoding_and_line_ends() {
    for (untidy, tidy) in forms(UNTIDY).iter().zip(forms(TIDY)) {
        let folder = Folder::new(untidy);
        folder.run("fmt g.nez --check").exits(1, "g.nez:2:3: error: not formatted");
        assert_eq!(folder.bytes("g.nez"), *untidy);
        assert_eq!(folder.run("fmt g.nez").ok(), "");
        assert_eq!(folder.bytes("g.nez"), tidy);
        folder.run("fmt g.nez --check").ok();
    }
    let folder = Folder::new(b"A  =  '\xE9'\n");
    folder.run("fmt g.nez --encoding windows-1252").ok();
    assert_eq!(folder.bytes("g.nez"), b"A = '\xE9'\n");
}

#[test]
fn keeps_cr_line_ends_and_a_cr_that_ends_no_line() {
    let folder = Folder::new(UNTIDY.replace('\n', "\r"));
    folder.run("fmt g.nez --check").exits(1, "g.nez:2:3: error: not formatted");
    folder.run("fmt g.nez").ok();
    assert_eq!(folder.text("g.nez"), TIDY.replace('\n', "\r"));
    folder.run("fmt g.nez --check").ok();

    let folder = Folder::new("A  =  '\r\r' // a\rb\n");
    folder.run("fmt g.nez").ok();
    assert_eq!(folder.text("g.nez"), "A = '\r\r' // a\rb\n");
}

#[test]
fn leaves_alone_what_it_cannot_format_and_goes_on() {
    let (broken, mouse) = ("A  =  ('a'\n", "A  =  \"a\" ;\n");
    let folder = Folder::new(UNTIDY).with("broken.nez", broken).with("mouse.peg", mouse);
    folder.run("fmt broken.nez mouse.peg g.nez").exits(2, "broken.nez:1:").exits(2, "mouse.peg is in another dialect");
    assert_eq!(["broken.nez", "mouse.peg", "g.nez"].map(|name| folder.text(name)), [broken, mouse, TIDY]);
}

#[test]
#[cfg(unix)]
fn replaces_the_file_behind_a_link_and_keeps_its_permissions() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new(UNTIDY);
    symlink("g.nez", folder.path("link.nez")).unwrap();
    fs::set_permissions(folder.path("g.nez"), Permissions::from_mode(0o440)).unwrap();
    folder.run("fmt link.nez").exits(2, "read-only");

    fs::set_permissions(folder.path("g.nez"), Permissions::from_mode(0o640)).unwrap();
    let old = fs::File::open(folder.path("g.nez")).unwrap();
    folder.run("fmt link.nez").ok();
    assert_eq!([std::io::read_to_string(old).unwrap(), folder.text("g.nez")], [UNTIDY, TIDY]);
    assert_eq!(folder.path("g.nez").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(folder.path("link.nez").is_symlink());
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn an_imported_rule_is_not_taken_for_a_modifier() {
    let text = "import * from 'lib.nez'\nA = word\nB = !word\nC = 'c'\n";
    let folder = Folder::new(text).with("lib.nez", "word = [a-z]+\n");
    folder.run("fmt g.nez --check").ok();

    // A missing import is no syntax error.
    let folder = Folder::new("import * from 'lib.nez'\nA = B word\nB = 'b'\n");
    folder.run("fmt g.nez").ok();
    assert_eq!(folder.text("g.nez"), "import * from 'lib.nez'\nA      = B\nword B = 'b'\n");
}
