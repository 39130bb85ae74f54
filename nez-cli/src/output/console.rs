//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};
use indicatif::ProgressBar;
use nez_compiler::diagnostic::{Diagnostic, Severity, Style};
use nez_compiler::source::Sources;

use crate::failure::{Failure, Result, Status};

/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Results are written to it; messages go through its methods.
///
/// Once the reader of the results has gone, writes succeed and do nothing, so that the command
/// ends quietly and with its true status.
pub(crate) struct Console {
    out: BufWriter<Screen>,
    status: Status,
}

struct Screen {
    stdout: Stdout,
    is_closed: bool,
    progress: Option<ProgressBar>,
}

/// How diagnostics look on standard error.
pub(crate) fn message_style() -> Style {
    style(AutoStream::choice(&io::stderr()))
}

/// How diagnostics look on standard output.
pub(crate) fn result_style() -> Style {
    style(AutoStream::choice(&io::stdout()))
}

fn style(choice: ColorChoice) -> Style {
    if choice == ColorChoice::Never { Style::Plain } else { Style::Colour }
}

impl Console {
    pub(crate) fn new() -> Self {
        let screen = Screen { stdout: io::stdout(), is_closed: false, progress: None };
        Self { out: BufWriter::with_capacity(1 << 16, screen), status: Status::Success }
    }

    pub(crate) fn status(&self) -> Status {
        self.status
    }

    /// Whether nobody reads the results any more.
    pub(crate) fn is_closed(&self) -> bool {
        self.out.get_ref().is_closed
    }

    /// Makes the exit status at least 1, for a reason that is among the results.
    pub(crate) fn reject(&mut self) {
        self.status = self.status.max(Status::Rejected);
    }

    /// Writes a message and a line end, after all results so far.
    pub(crate) fn say(&mut self, message: impl Display) {
        // A failed flush keeps its bytes, so the last flush reports it.
        let _ = self.flush();
        self.out.get_mut().hide_progress();
        // There is nowhere to report that standard error is gone.
        let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
    }

    /// Reports a failure, and keeps its status.
    pub(crate) fn fail(&mut self, failure: &Failure) {
        self.say(&failure.message);
        self.status = self.status.max(failure.status);
    }

    /// Reports findings about a grammar. An error among them rejects it.
    pub(crate) fn diagnose(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.say(format_args!("{}\n", diagnostic.render(sources, message_style())));
            if diagnostic.severity == Severity::Error {
                self.reject();
            }
        }
    }

    /// Works on each item, and reports a failure without stopping for it. If that takes long, a
    /// terminal shows a progress bar.
    pub(crate) fn for_each<T>(&mut self, items: &[T], mut work: impl FnMut(&mut Self, &T) -> Result) -> Result {
        let (start, is_watched) = (Instant::now(), io::stderr().is_terminal());
        for (done, item) in (0..).zip(items) {
            if is_watched && start.elapsed() > PATIENCE {
                let bar = self.out.get_mut().progress.get_or_insert_with(|| ProgressBar::new(items.len() as u64));
                bar.set_position(done);
            }
            if let Err(failure) = work(self, item) {
                self.fail(&failure);
            }
            if self.flush().is_err() || self.is_closed() {
                break;
            }
        }
        self.out.get_mut().hide_progress();
        Ok(self.flush()?)
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Screen {
    fn hide_progress(&mut self) {
        if let Some(bar) = self.progress.take() {
            bar.finish_and_clear();
        }
    }

    fn unless_closed<T>(&mut self, otherwise: T, act: impl FnOnce(&mut Stdout) -> io::Result<T>) -> io::Result<T> {
        if !self.is_closed {
            match act(&mut self.stdout) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                result => return result,
            }
        }
        Ok(otherwise)
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.progress.is_some() && self.stdout.is_terminal() {
            self.hide_progress();
        }
        self.unless_closed(bytes.len(), |stdout| stdout.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed((), Stdout::flush)
    }
}
