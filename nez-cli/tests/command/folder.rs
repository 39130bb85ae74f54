//! A folder of files to run the command in.

use std::fs;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub(crate) const SUM: &str = "Sum = Int {$left '+' $right(Int) #Add }*\nInt = { [0-9]+ #Int }\n";
pub(crate) const LINES: &str = "File = { ({ [^\\n]+ #Line } '\\n')* #File }\n";
pub(crate) const TABLE: &str = r#"
Expr = <operators Primary
    <none    "<" #Less>
    <left    "+" #Add / "-" #Sub>
    <prefix  "-" #Neg>
    <postfix {$callee "(" ")" #Call }>
>
Primary = Int / Name
token Int = { [0-9]+ #Int }
word Name = { [a-z]+ #Name }
layout _ = ' ' / { '/*' { [a-z]* #Text } '*/' #Comment }
"#;
pub(crate) const NESTED: &str = "A = { '(' A? ')' #A }\n";

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    /// A folder with `grammar` in `g.nez`.
    pub(crate) fn new(grammar: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).with("g.nez", grammar)
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// `arguments` are parted by spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nez"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    /// Runs the command with `input` on standard input.
    pub(crate) fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).unwrap();
        Run::of(self.command(arguments).stdin(stdin))
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().unwrap();
        Self { status: status.code(), out: String::from_utf8(stdout).unwrap(), err: String::from_utf8(stderr).unwrap() }
    }

    /// The results of a run that must succeed without a message.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (Some(0), ""));
        self.out
    }

    /// Checks the exit status, and a part of the messages.
    #[track_caller]
    pub(crate) fn exits(self, status: i32, message: &str) -> Self {
        assert!(
            self.status == Some(status) && self.err.contains(message),
            "{:?}\n{}{}",
            self.status,
            self.out,
            self.err
        );
        self
    }
}

/// The cells after `name` in a table's row, parted by one space.
#[track_caller]
pub(crate) fn row(table: &str, name: &str) -> String {
    let cells = table.lines().rev().find_map(|line| line.strip_prefix(name)?.strip_prefix("  "));
    cells.unwrap_or_else(|| panic!("no row {name} in\n{table}")).split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(crate) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}
