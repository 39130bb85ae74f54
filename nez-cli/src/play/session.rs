//! The page's files and requests.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use nez_compiler::grammar;
use nez_compiler::syntax::Dialect;
use serde::{Deserialize, Serialize};

use super::Setup;
use super::http::{LARGEST_BODY, Request, Response, Status};
use super::worker::{self, Job};
use crate::document::THEME;
use crate::failure::{Failure, Result};
use crate::input::{GrammarFile, Origin, Reader};

const FILES: [(&str, &str, &str); 9] = [
    ("", "text/html", include_str!("page/index.html")),
    ("theme.css", "text/css", THEME),
    ("play.css", "text/css", include_str!("page/play.css")),
    ("main.js", "text/javascript", include_str!("page/main.js")),
    ("dom.js", "text/javascript", include_str!("page/dom.js")),
    ("editor.js", "text/javascript", include_str!("page/editor.js")),
    ("panels.js", "text/javascript", include_str!("page/panels.js")),
    ("server.js", "text/javascript", include_str!("page/server.js")),
    ("tree.js", "text/javascript", include_str!("page/tree.js")),
];
const SAMPLE: &str = include_str!("page/sample.nez");
const SAMPLE_INPUT: &str = "let area = width * (height + 2);\nprint area - 1;\n";

pub(super) struct Session<'a> {
    setup: &'a Setup<'a>,
    input: String,
    /// What the grammar imported, or tried to, when the command started.
    imports: Vec<PathBuf>,
    /// Held from the comparison to the end of the write.
    saving: Mutex<()>,
}

/// What the page starts with.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Start<'a> {
    name: &'a str,
    grammar: &'a str,
    input: &'a str,
    rule: Option<&'a str>,
    has_file: bool,
    has_examples: bool,
}

#[derive(Deserialize)]
struct Save {
    /// The file's text when the page last read or wrote it.
    base: String,
    grammar: String,
}

impl From<Failure> for Response {
    fn from(failure: Failure) -> Self {
        Self::error(Status::Failed, failure.message)
    }
}

impl From<serde_json::Error> for Response {
    fn from(error: serde_json::Error) -> Self {
        Self::error(Status::BadRequest, error)
    }
}

impl<'a> Session<'a> {
    /// Reads the grammar, which may have errors, and the input.
    pub(super) fn open(setup: &'a Setup<'a>) -> Result<Self> {
        let (mut imports, file) = (Vec::new(), read(setup)?);
        let size = file.text().len();
        let loaded = file.load(&grammar::Options::default(), |path| imports.push(path));
        let reader = loaded.as_ref().ok().map(|loaded| Reader::new(loaded, setup.options)).transpose()?;
        let input = match (Origin::files(setup.input.map_or(&[], std::slice::from_ref)).first(), reader) {
            (Some(origin), Some(reader)) if reader.interpreter().is_ok() => reader.read(origin)?.text,
            (Some(origin), _) => setup.options.read_without_grammar(origin)?,
            (None, _) if setup.grammar.is_none() => SAMPLE_INPUT.into(),
            (None, _) => String::new(),
        };
        // A save brings the grammar twice, and JSON makes both texts longer.
        if size + input.len() > LARGEST_BODY / 4 {
            let most = LARGEST_BODY >> 22;
            return Err(Failure::usage(format!(
                "the page takes at most {most} MiB of grammar and input; use `nez parse`"
            )));
        }
        Ok(Self { setup, input, imports, saving: Mutex::new(()) })
    }

    pub(super) fn answer(&self, request: &Request<'_>) -> Response {
        let json = match (request.method, request.path) {
            ("GET", "start") => self.start(),
            ("POST", "save") => self.save(request.body),
            ("POST", "job") => serde_json::from_slice::<Job>(request.body)
                .map_err(Response::from)
                .and_then(|job| worker::run(self.setup, job, &self.imports)),
            (method, path) => match FILES.iter().find(|it| it.0 == path && method == "GET") {
                Some(&(_, kind, text)) => return Response::new(kind, text),
                None => Err(Response::error(Status::NotFound, "there is no such page")),
            },
        };
        json.map_or_else(|error| error, |json| Response::new("application/json", json))
    }

    fn start(&self) -> Result<Vec<u8>, Response> {
        let file = read(self.setup)?;
        Ok(serde_json::to_vec(&Start {
            name: &file.path().file_name().unwrap_or_default().to_string_lossy(),
            grammar: file.text(),
            input: &self.input,
            rule: self.setup.options.start.as_deref(),
            has_file: self.setup.grammar.is_some(),
            has_examples: Dialect::of(file.path()) == Dialect::Nez,
        })?)
    }

    /// Gives the text that the file now reads as.
    fn save(&self, body: &[u8]) -> Result<Vec<u8>, Response> {
        let Save { base, grammar } = serde_json::from_slice(body)?;
        if self.setup.grammar.is_none() {
            return Err(Response::error(Status::NotFound, "the sample has no file"));
        }
        let _turn = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let conflict = |reason: &str| Response::error(Status::Conflict, reason);
        let file = read(self.setup).map_err(|failure| conflict(&failure.message))?;
        if file.text() != grammar {
            if file.text() != base {
                return Err(conflict("the file was changed elsewhere"));
            }
            file.rewrite(&grammar)?;
        }
        Ok(serde_json::to_vec(GrammarFile::unsaved(file.path(), &grammar).text())?)
    }
}

fn read(setup: &Setup<'_>) -> Result<GrammarFile> {
    match setup.grammar {
        Some(path) if path.exists() && !path.is_file() => {
            Err(Failure::usage(format!("{} is not a file", path.display())))
        }
        Some(path) => GrammarFile::open(path, setup.options.decoding),
        None => Ok(GrammarFile::unsaved(setup.path(), SAMPLE)),
    }
}
