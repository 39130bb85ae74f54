//! Reads the texts that a grammar parses.

use std::cell::OnceCell;
use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use nez_compiler::Interpreter;
use nez_compiler::grammar::RuleId;
use nez_runtime::__private::machine::{Extent, Options};
use nez_runtime::{Error, ErrorKind};

use super::encoding::{Decoding, Malformed};
use super::grammar::Loaded;
use super::line_ends::{LineEnds, Reach};
use crate::failure::{Failure, Result};
use crate::output::Shown;

/// The options of every subcommand that parses inputs.
#[derive(Debug, clap::Args)]
pub(crate) struct ParseOptions {
    /// Parse from this rule, and not from the grammar's first
    #[arg(short, long, value_name = "RULE")]
    pub(crate) start: Option<String>,
    /// Let the parse stop before the end of the input
    #[arg(long)]
    prefix: bool,
    #[command(flatten)]
    pub(crate) decoding: Decoding,
    /// What to do with CRLF in an input
    #[arg(long, value_enum, default_value_t, value_name = "MODE")]
    line_ends: LineEnds,
    /// How many bytes the machine's stack may take on deeply nested input
    #[arg(long, value_name = "BYTES", default_value_t = Options::DEFAULT.max_stack)]
    max_stack: usize,
}

/// Where an input comes from.
pub(crate) enum Origin<'a> {
    File(&'a Path),
    StandardInput,
    Argument(&'a str),
}

/// A text to parse.
pub(crate) struct Input<'a> {
    pub(crate) name: &'a Path,
    pub(crate) text: String,
}

/// Why an input gave no text.
pub(crate) enum Unreadable {
    Io(io::Error),
    Malformed(Malformed),
}

/// Reads inputs for one rule of a grammar.
pub(crate) struct Reader<'a> {
    loaded: &'a Loaded,
    arguments: &'a ParseOptions,
    interpreter: OnceCell<Interpreter>,
    pub(crate) rule: RuleId,
    pub(crate) options: Options,
}

impl<'a> Origin<'a> {
    /// The files, where `-` is standard input.
    pub(crate) fn files(files: &'a [PathBuf]) -> Vec<Self> {
        files.iter().map(|path| if path.as_os_str() == "-" { Self::StandardInput } else { Self::File(path) }).collect()
    }

    /// The text of `--input`, or else the files, or else standard input.
    pub(crate) fn all(text: Option<&'a str>, files: &'a [PathBuf]) -> Vec<Self> {
        match text {
            Some(text) => vec![Self::Argument(text)],
            None if files.is_empty() => vec![Self::StandardInput],
            None => Self::files(files),
        }
    }

    pub(crate) fn name(&self) -> &'a Path {
        match self {
            Self::File(path) => path,
            Self::StandardInput => Path::new("<stdin>"),
            Self::Argument(_) => Path::new("<input>"),
        }
    }

    fn text(&self, decoding: Decoding) -> Result<String, Unreadable> {
        let bytes = match *self {
            Self::Argument(text) => return Ok(text.into()),
            Self::File(path) => read_file(path),
            Self::StandardInput => read_standard_input(),
        };
        decoding.input(&bytes.map_err(Unreadable::Io)?).map_err(Unreadable::Malformed)
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    if fs::metadata(path)?.len() > u32::MAX.into() {
        return Err(too_large());
    }
    read_to_limit(fs::File::open(path)?)
}

fn read_standard_input() -> io::Result<Vec<u8>> {
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        eprintln!("reading standard input; end it with {}", if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" });
    }
    read_to_limit(io::stdin())
}

fn read_to_limit(source: impl Read) -> io::Result<Vec<u8>> {
    let (mut source, mut bytes) = (source.take(1 << 32), Vec::new());
    source.read_to_end(&mut bytes)?;
    if source.limit() == 0 { Err(too_large()) } else { Ok(bytes) }
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "an input must be smaller than 4 GiB")
}

impl Failure {
    pub(crate) fn malformed(path: &Path, bad: &Malformed) -> Self {
        Self::rejected(format!("{}:{}: error: {}", Shown(path), bad.location, bad.reason))
    }
}

impl Unreadable {
    /// The failure for the input of this name.
    pub(crate) fn failure(&self, name: &Path) -> Failure {
        match self {
            Self::Io(cause) => Failure::io("read", name, cause),
            Self::Malformed(bad) => Failure::malformed(name, bad),
        }
    }
}

impl Input<'_> {
    /// The failure for a parse error: its place, its message, its line with a caret, and its notes.
    pub(crate) fn rejected(&self, error: &Error) -> Failure {
        let report = error.report(self.name.display(), &self.text).to_string();
        Failure::rejected(match error.kind() {
            // The library's message names its method.
            ErrorKind::StackLimit => {
                let message = "the input is nested too deeply for the machine's stack; raise --max-stack";
                report.replacen(&error.message().to_string(), message, 1)
            }
            _ => report,
        })
    }
}

impl ParseOptions {
    pub(crate) fn machine(&self) -> Options {
        Options { extent: if self.prefix { Extent::Prefix } else { Extent::Whole }, max_stack: self.max_stack }
    }

    /// Reads an input where there is no grammar that could need a CR.
    pub(crate) fn read_without_grammar(&self, origin: &Origin<'_>) -> Result<String> {
        let text = origin.text(self.decoding).map_err(|why| why.failure(origin.name()))?;
        Ok(if self.line_ends == LineEnds::Keep { text } else { text.replace("\r\n", "\n") })
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(loaded: &'a Loaded, arguments: &'a ParseOptions) -> Result<Self> {
        let rule = arguments.start.as_ref().map_or(Ok(loaded.grammar.start()), |name| loaded.rule(name))?;
        Ok(Self { loaded, arguments, interpreter: OnceCell::new(), rule, options: arguments.machine() })
    }

    /// The optimised grammar. It is compiled when it is first needed.
    pub(crate) fn interpreter(&self) -> Result<&Interpreter> {
        if let Some(interpreter) = self.interpreter.get() {
            return Ok(interpreter);
        }
        let interpreter = Interpreter::new(&self.loaded.grammar).map_err(|error| self.loaded.refuse(error))?;
        Ok(self.interpreter.get_or_init(|| interpreter))
    }

    /// Reads and decodes an input, and settles its line ends.
    pub(crate) fn read<'o>(&self, origin: &Origin<'o>) -> Result<Input<'o>> {
        self.try_read(origin)?.map_err(|why| why.failure(origin.name()))
    }

    /// As [`Self::read`], but leaves an input without a text for the caller to report.
    pub(crate) fn try_read<'o>(&self, origin: &Origin<'o>) -> Result<Result<Input<'o>, Unreadable>> {
        let attempt = |text: &str| -> Result<Reach> {
            let interpreter = self.interpreter()?;
            let end = match self.options.extent {
                Extent::Whole => interpreter.validate(self.rule, text, self.options).map(|()| text.len()),
                Extent::Prefix => interpreter.parse_tree(self.rule, text, self.options).map(|tree| tree.consumed()),
            };
            Ok(end.map_or_else(|error| Reach::FailedAt(error.offset()), Reach::MatchedTo))
        };
        let text = match origin.text(self.arguments.decoding) {
            Ok(saved) => self.arguments.line_ends.apply(saved, &self.loaded.grammar, attempt)?,
            Err(why) => return Ok(Err(why)),
        };
        Ok(Ok(Input { name: origin.name(), text }))
    }
}
