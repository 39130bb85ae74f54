//! The server of `nez play`. It keeps nothing of the page's: each request brings its texts.
//!
//! `http` reads a request, `gate` decides whether it is the page's, and `session` answers it. What
//! runs a grammar does so in a `worker`, a process of its own that ends when its time is up.

mod gate;
mod http;
mod report;
mod session;
mod trial;
mod units;
mod worker;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use self::gate::Gate;
use self::session::Session;
pub(crate) use self::worker::{is_worker, work};
use crate::failure::{Failure, Result};
use crate::input::ParseOptions;
use crate::output::Console;
use crate::workbench::Settings;

/// How many requests are served at once. Others wait their turn.
const THREADS: usize = 16;

/// What the command line says.
pub(crate) struct Setup<'a> {
    /// Without one, the page has a sample.
    pub(crate) grammar: Option<&'a Path>,
    pub(crate) input: Option<&'a PathBuf>,
    pub(crate) time_limit: Duration,
    pub(crate) options: &'a ParseOptions,
    pub(crate) settings: &'a Settings,
}

impl Setup<'_> {
    /// The grammar's path, or the sample's name.
    fn path(&self) -> &Path {
        self.grammar.unwrap_or(Path::new("sample.nez"))
    }
}

/// Prints the page's address, and serves it until the process is ended.
pub(crate) fn serve(setup: &Setup<'_>, port: u16, console: &mut Console) -> Result {
    let session = Session::open(setup)?;
    let refused = |cause| Failure::usage(format!("cannot listen on 127.0.0.1:{port}: {cause}"));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
    let gate = Gate::new(listener.local_addr().map_err(refused)?.port())?;
    let accept = || {
        loop {
            match listener.accept() {
                Ok((stream, _)) => http::serve(&stream, setup.time_limit, &gate, |request| session.answer(request)),
                // The process may be out of descriptors for a while.
                Err(_) => thread::sleep(Duration::from_millis(100)),
            }
        }
    };
    writeln!(console, "{}", gate.address())?;
    console.flush()?;
    console.say("open this address in a browser; Ctrl-C stops");
    thread::scope(|scope| {
        for _ in 1..THREADS {
            // Fewer threads only make the page slower.
            let _ = thread::Builder::new().stack_size(crate::STACK).spawn_scoped(scope, accept);
        }
        accept()
    })
}
