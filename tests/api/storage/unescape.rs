use std::borrow::Cow;

use nez::{Arena, unescape, unescape_in};

#[test]
fn it_decodes_the_escapes_of_json_and_rust() {
    let arena = Arena::new();
    for (text, expected) in [
        (r#"\"\'\\\/"#, r#""'\/"#),
        (r"\0\b\f\n\r\t", "\0\u{8}\u{C}\n\r\t"),
        (r"é\x41\u00e9\u00E9日", "éAéé日"),
        (r"\uD83D\uDE00 \u{1F600} \u{1_f600} \u{0}", "😀 😀 😀 \0"),
        ("a\\\n \t\r\n b\\\r\n  c", "abc"),
        (r"a long run before the only escape\\n", r"a long run before the only escape\n"),
    ] {
        assert_eq!(unescape(text).unwrap(), expected);
        assert_eq!(unescape_in(text, &arena).unwrap(), expected);
    }
}

#[test]
fn it_borrows_a_text_without_escapes() {
    let arena = Arena::new();
    for text in ["", "plain é", "a text that is longer than one vector"] {
        assert!(matches!(unescape(text), Ok(Cow::Borrowed(same)) if std::ptr::eq(same, text)));
        assert!(std::ptr::eq(unescape_in(text, &arena).unwrap(), text));
    }
    assert_eq!(arena.allocated_bytes(), 0);
}

#[test]
fn it_says_which_escape_is_wrong_and_where() {
    for (text, offset, expected) in [
        (r"é\日", 2, r"unknown escape `\日`"),
        ("\\\x1b", 0, r"unknown escape `\\u{1B}`"),
        ("\\\r", 0, r"unknown escape `\\r`"),
        (r"a\n\", 3, r"malformed escape `\`"),
        (r"\u12", 0, r"malformed escape `\u12`"),
        (r"\u+123", 0, r"malformed escape `\u+`"),
        (r"\x4é", 0, r"malformed escape `\x4é`"),
        (r"\u{}", 0, r"malformed escape `\u{}`"),
        (r"\u{_1}", 0, r"malformed escape `\u{_`"),
        (r"\u{0000001}", 0, r"malformed escape `\u{0000001`"),
        (r"\u{1", 0, r"malformed escape `\u{1`"),
        (r"\x80", 0, r"the escape `\x80` is above `\x7F`"),
        (r"\u{110000}", 0, r"the escape `\u{110000}` is no character"),
        (r"\u{D800}", 0, r"the escape `\u{D800}` is no character"),
        (r"\uD83D", 0, r"the escape `\uD83D` is half of a surrogate pair"),
        (r"\uD83D\u0041", 0, r"the escape `\uD83D` is half of a surrogate pair"),
        (r"\uDE00\uD83D", 0, r"the escape `\uDE00` is half of a surrogate pair"),
    ] {
        let error = unescape(text).unwrap_err();
        assert_eq!((error.offset(), &*error.to_string()), (offset, expected));
    }
}
