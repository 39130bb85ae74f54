//! The errors of the dialects, as snapshots. `NEZ_BLESS=1` rewrites them.

use crate::subject::{check, in_checkout, read};

pub(crate) fn assert_snapshot(name: &str) {
    let path = format!("tests/dialects/errors/{name}");
    let actual = check(name, &read(&path)).iter().map(|error| error.trim_end()).collect::<Vec<_>>().join("\n\n") + "\n";
    let snapshot = format!("{path}.stderr");
    if std::env::var_os("NEZ_BLESS").is_some() {
        std::fs::write(in_checkout(&snapshot), &actual).unwrap();
    }
    assert_eq!(check(name, &read(&path).replace('\n', "\r")), check(name, &read(&path)), "with CR line ends");
    assert!(actual == read(&snapshot), "{snapshot} differs from:\n{actual}");
}

#[test]
fn each_broken_mouse_rule_gets_one_error() {
    assert_snapshot("syntax.peg");
}

#[test]
fn each_broken_tbpeg_rule_gets_one_error() {
    assert_snapshot("syntax.tbpeg");
}

#[test]
fn errors_of_meaning_point_into_the_tbpeg() {
    assert_snapshot("meaning.tbpeg");
}
