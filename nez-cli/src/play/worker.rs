//! Runs one job in a process of its own. A thread could not be stopped, and a parse may take
//! quadratic time.
//!
//! The worker is the same command with the same arguments, told apart by a variable. It reads an
//! [`Order`] from standard input, and writes the answer's JSON.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, thread};

use nez_tools::editing;
use serde::{Deserialize, Serialize};

use super::http::{Response, Status};
use super::{Setup, report, trial};
use crate::failure::{Failure, Result};
use crate::input::GrammarFile;
use crate::output::Console;
use crate::workbench::{Analysis, is_grammar, read_file};

const VARIABLE: &str = "NEZ_PLAY_WORKER";
/// The exit status of a worker whose time is up.
const LATE: i32 = 3;

#[derive(Deserialize, Serialize)]
pub(super) struct Job {
    grammar: String,
    #[serde(flatten)]
    task: Task,
}

#[derive(Deserialize, Serialize)]
#[serde(tag = "task", rename_all = "lowercase")]
enum Task {
    /// All that does not depend on the input.
    Check,
    Parse {
        rule: Option<String>,
        input: String,
    },
    /// The text that adds an example to the grammar's end.
    Keep {
        rule: String,
        input: String,
        accepted: bool,
    },
}

#[derive(Deserialize, Serialize)]
struct Order {
    job: Job,
    imports: Vec<OsString>,
}

pub(super) fn run(setup: &Setup<'_>, job: Job, imports: &[PathBuf]) -> Result<Vec<u8>, Response> {
    let order = serde_json::to_vec(&Order { job, imports: imports.iter().map(Into::into).collect() })?;
    let start = || {
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(VARIABLE, "1");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // If it has ended already, its status says why.
        let _ = child.stdin.take().map(|mut stdin| stdin.write_all(&order));
        child.wait_with_output()
    };
    let output = start().map_err(|cause| Response::error(Status::Failed, format!("cannot run nez again: {cause}")))?;
    let message = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => Ok(output.stdout),
        Some(1) => Err(Response::error(Status::BadRequest, message.trim())),
        Some(LATE) => {
            let reason = format!("stopped after {} s; --time-limit allows more", setup.time_limit.as_secs());
            Err(Response::error(Status::Unavailable, reason))
        }
        _ => Err(Response::error(Status::Failed, format!("nez has failed ({}): {}", output.status, message.trim()))),
    }
}

pub(crate) fn is_worker() -> bool {
    env::var_os(VARIABLE).is_some()
}

pub(crate) fn work(setup: &Setup<'_>, console: &mut Console) -> Result {
    // It ends itself, so it does even if the server is gone.
    let limit = setup.time_limit;
    thread::spawn(move || {
        thread::sleep(limit);
        process::exit(LATE);
    });
    let Order { job, imports } =
        serde_json::from_reader(io::stdin().lock()).map_err(|it| Failure::usage(it.to_string()))?;
    let analysis = Analysis::new(GrammarFile::unsaved(setup.path(), &job.grammar), setup.settings, |path| {
        if !imports.iter().any(|it| it == path) {
            may_add_import(setup, path)?;
        }
        read_file(path, setup.options.decoding)
    });
    let written = match job.task {
        Task::Check => serde_json::to_writer(console, &report::of(&analysis)),
        Task::Parse { rule, input } => serde_json::to_writer(console, &trial::of(&analysis, setup, rule, &input)),
        Task::Keep { rule, input, accepted } => {
            let edit = editing::new_example(&analysis.index, &rule, &input, accepted).map_err(Failure::rejected)?;
            serde_json::to_writer(console, &edit.text)
        }
    };
    Ok(written.map_err(io::Error::from)?)
}

/// Errors quote what they are about, so an import that was typed in the page must not name just any file.
fn may_add_import(setup: &Setup<'_>, path: &Path) -> io::Result<()> {
    let Some(grammar) = setup.grammar else { return Err(io::Error::other("the sample can import nothing")) };
    let folder = Path::new(".").join(grammar).with_file_name(".").canonicalize()?;
    match path.canonicalize() {
        Ok(real) if real.starts_with(folder) && is_grammar(&real) => Ok(()),
        _ => Err(io::Error::other(
            "there is no such grammar in or below this one's folder; for a file elsewhere, save and start `nez play` again",
        )),
    }
}
