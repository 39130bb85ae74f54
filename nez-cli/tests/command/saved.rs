//! Grammars and inputs as people save them.

use crate::folder::{Folder, LINES, utf16};

/// The text with a byte-order mark, with CRLF, and in UTF-16.
pub(crate) fn forms(text: &str) -> [Vec<u8>; 4] {
    let (marked, crlf) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    let windows = utf16(&format!("\u{FEFF}{crlf}"), u16::to_le_bytes);
    [utf16(&marked, u16::to_be_bytes), marked.into(), crlf.into(), windows]
}

#[test]
fn marks_crlf_and_utf16_change_no_result() {
    const PARSE: &str = "parse g.nez --format json";
    let (main, input) = ("import File from 'lines.nez'\n// é\nMain = File\n", "é😀\nb\n");
    let clean = Folder::new(main).with("lines.nez", LINES).pipe(PARSE, input).ok();
    assert!(clean.contains(r#""span":{"start":7,"end":8},"text":"b""#), "{clean}");
    for ((main, lines), input) in forms(main).iter().zip(forms(LINES)).zip(forms(input)) {
        assert_eq!(Folder::new(main).with("lines.nez", lines).pipe(PARSE, input).ok(), clean);
    }
}

#[test]
fn only_one_mark_of_an_input_is_skipped() {
    for input in forms("\u{FEFF}a").into_iter().filter(|input| input != "\u{FEFF}a".as_bytes()) {
        let folder = Folder::new("S = { 'a' #S }").with("in", &input);
        for command in ["parse", "test", "profile", "trace"] {
            folder.run(&format!("{command} g.nez in")).exits(1, "in:1:1: error");
            folder.pipe(&format!("{command} g.nez -"), &input).exits(1, "<stdin>:1:1: error");
        }
        assert_eq!(Folder::new("S = 0xFEFF { 'a' #S }").pipe("parse g.nez", &input).ok(), "#S 'a'\n");
    }
    let folder = Folder::new("S = { 'a' #S }");
    folder.run("parse g.nez --input \u{FEFF}a").ok();
    folder.run("parse g.nez --input \u{FEFF}\u{FEFF}a").exits(1, "<input>:1:1: error");
    folder.pipe("parse g.nez", b"\xEF\xBB\xBF\xEF\xBB\xBFa\xE9").exits(1, "<stdin>:1:3: error: the byte 0xE9");
}

#[test]
fn only_one_mark_of_a_grammar_is_skipped() {
    const TWICE: &str = "\u{FEFF}\u{FEFF}S = 'a'\n";
    for grammar in [TWICE.into(), utf16(TWICE, u16::to_le_bytes)] {
        let folder = Folder::new(&grammar).with("main.nez", "import S from 'g.nez'\nMain = S");
        for command in ["check", "parse", "test", "types", "profile", "trace", "generate", "fmt", "convert --to nez"] {
            folder.run(&format!("{command} g.nez")).exits(1, "g.nez:1:1");
        }
        folder.run("check main.nez").exits(1, "g.nez:1:1");
        assert_eq!(folder.bytes("g.nez"), grammar);
    }
}

#[test]
fn an_error_in_a_crlf_file_is_that_of_the_clean_file() {
    for grammar in ["A = ('a' '\\n')*", "A = ('a' '\\r'? '\\n')*"] {
        let error = |input| Folder::new(grammar).pipe("parse g.nez", input).exits(1, "<stdin>:2:1: error").err;
        assert_eq!(error("a\r\nb\r\n"), error("a\nb\n"));
    }
}

#[test]
fn a_grammar_that_needs_the_cr_gets_it() {
    let http = Folder::new("Head = { ({ [a-z]+ #Line } CR LF)+ #Head } CR LF\nCR = '\\r'\nLF = '\\n'");
    let lines = "[#Head [#Line 'a'] [#Line 'b']]\n";
    assert_eq!(http.pipe("parse g.nez --format sexp", "a\r\nb\r\n\r\n").ok(), lines);
    http.pipe("parse g.nez", "a\r\nb\r\n1").exits(1, "<stdin>:3:1: error");
    http.pipe("parse g.nez --line-ends lf", "a\r\n\r\n").exits(1, "<stdin>:1:2: error");

    // This one also accepts the LF text, as one line.
    let csv = Folder::new("Head = { { [^\\r]* #Line } % '\\r\\n' #Head }");
    assert_eq!(csv.pipe("parse g.nez --format sexp", "a\r\nb").ok(), lines);

    let prefix = Folder::new("Head = { ({ [a-z]+ #Line } [\\r] [\\n])* #Head }");
    assert_eq!(prefix.pipe("parse g.nez --format sexp --prefix", "a\r\nb\r\n.").exits(0, "3:1: note").out, lines);
}

#[test]
fn crlf_can_be_kept() {
    let out = Folder::new(LINES).pipe("parse g.nez --line-ends keep --format sexp", "a\r\n").ok();
    assert_eq!(out, "[#File [#Line 'a\\r']]\n");
}

#[test]
fn other_encodings_must_be_named() {
    let folder = Folder::new("A = { '日本' .* #A }").with("latin.nez", b"A = { '\xE9' #A }");
    let japanese = b"\x93\xFA\x96\x7B";
    assert_eq!(folder.pipe("parse g.nez --encoding shift_jis", japanese).ok(), "#A '日本'\n");
    let message = "<stdin>:2:3: error: the byte 0xE9 is not valid UTF-8; name the encoding with --encoding";
    folder.pipe("parse g.nez", b"a\n\xC3\xA9b\xE9c").exits(1, message);
    folder
        .pipe("parse g.nez --encoding shift_jis", b"ab\x93")
        .exits(1, "1:3: error: the byte 0x93 is not valid Shift_JIS");
    folder.run("parse g.nez --encoding klingon").exits(2, "no such encoding");

    folder.run("check latin.nez").exits(1, "latin.nez:1:8: error: the byte 0xE9");
    Folder::new(b"// a\rA = '\xE9'\r").run("check g.nez").exits(1, "g.nez:2:6: error: the byte 0xE9");
    assert_eq!(folder.pipe("parse latin.nez --encoding latin-1", b"\xE9").ok(), "#A 'é'\n");
}

#[test]
fn wide_encodings_are_never_misread() {
    let (folder, unmarked) = (Folder::new(LINES), utf16("abcd\n", u16::to_le_bytes));
    folder.pipe("parse g.nez", &unmarked).exits(1, "pass --encoding utf-16le");
    assert_eq!(folder.pipe("parse g.nez --encoding utf-16le", &unmarked).ok(), "#File\n  #Line 'abcd'\n");
    folder.pipe("parse g.nez", b"\xFF\xFE\0\0a\0\0\0").exits(1, "UTF-32");
    folder.pipe("parse g.nez", b"\xFF\xFEa\0\0\xD8").exits(1, "<stdin>:1:2: error");
}
