//! A here-document ends at a word that the input itself chooses: `<symbol>` remembers the word,
//! and `<match>` looks for it.
//!
//! `cargo run --example heredoc -- $'cat <<END\nhello\nEND'`

use std::process::ExitCode;

#[derive(nez::Parser)]
#[nez(source = r"
    Script  = { (Newline / $(Command))* #Script }
    Command = { $program({ (!'<<' [^\r\n])+ #Program }) ($input(Document) / LineEnd) #Command }

    Document = <block '<<' <symbol Word> Newline { (!Closing [^\n]* '\n')* #Document } Closing>
    Closing  = <match Word> LineEnd

    Word    = [A-Za-z0-9_]+
    LineEnd = Newline / !.
    Newline = '\r'? '\n'
")]
struct Shell;

const SAMPLE: &str = "cat <<END\nEOF is only text here,\nEND is too.\nEND\ndate\n";

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    let script = match Shell::parse(&text) {
        Ok(script) => script,
        Err(error) => {
            eprintln!("{error}\n{}", error.snippet(&text));
            return ExitCode::FAILURE;
        }
    };
    for command in script.commands {
        match command.input {
            Some(input) => println!("{} reads {:?}", command.program.text.trim(), input.text),
            None => println!("{} reads nothing", command.program.text.trim()),
        }
    }
    ExitCode::SUCCESS
}
