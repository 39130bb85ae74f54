//! Finds and reads grammar files, and has Cargo watch them.

use std::io;
use std::path::{Path, PathBuf};

use nez_compiler::source::{FileId, Loader, Sources, location_after};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::error::{Error, Result};
use crate::options::Input;
use crate::text::{Form, Text};

const MARKS: [(&[u8], &str); 4] = [
    (b"\xFF\xFE\0\0", "UTF-32LE"),
    (b"\0\0\xFE\xFF", "UTF-32BE"),
    (b"\xFF\xFE", "UTF-16LE"),
    (b"\xFE\xFF", "UTF-16BE"),
];

/// Paths start at the crate's root, so that messages and code do not depend on where it is.
pub(crate) struct Files {
    root: PathBuf,
    read: Vec<PathBuf>,
    /// The environment variables that were read.
    variables: Vec<String>,
}

impl Files {
    pub(crate) fn new() -> Self {
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).or_else(|| std::env::current_dir().ok());
        Self { root: root.unwrap_or_default(), read: Vec::new(), variables: Vec::new() }
    }

    /// Adds the main file to `sources`.
    pub(crate) fn open(&mut self, input: &Input, sources: &mut Sources) -> Result<FileId> {
        let path = match input {
            // As a file, it has a name in messages, a dialect, and a folder for its imports.
            Input::File(Text { form: Form::Included(path), .. })
            | Input::Source(Text { form: Form::Included(path), .. }) => self.included(path)?,
            Input::File(path) => self.find(path)?,
            Input::Source(text) => return Ok(sources.add("<source>", &self.value(text)?)),
        };
        let text = self.read_grammar(&path, input.span())?;
        Ok(sources.add(&path, &text))
    }

    fn find(&mut self, path: &Text) -> Result<PathBuf> {
        let written = self.value(path)?;
        let mut places = vec![PathBuf::from(&written), Path::new("src").join(&written)];
        places.dedup();
        places.iter().find(|place| self.root.join(place).is_file()).cloned().ok_or_else(|| {
            let tried: String =
                places.iter().map(|place| format!("\ntried {}", self.root.join(place).display())).collect();
            Error::new(path.span, format!("cannot find the grammar {written:?}{tried}"))
        })
    }

    /// The file of `include_str!(path)`, whose path starts at the Rust file's folder.
    fn included(&mut self, path: &Text) -> Result<PathBuf> {
        let folder = path.folder().unwrap_or_else(|| self.root.join("src"));
        let file = folder.join(self.value(path)?);
        Ok(file.strip_prefix(&self.root).unwrap_or(&file).to_owned())
    }

    fn read_grammar(&mut self, path: &Path, span: Span) -> Result<String> {
        self.load(path).map_err(|cause| Error::new(span, format!("cannot read the grammar {path:?}: {cause}")))
    }

    fn value(&mut self, text: &Text) -> Result<String> {
        match &text.form {
            Form::Literal(value) => Ok(value.clone()),
            Form::Joined(pieces) => pieces.iter().map(|piece| self.value(piece)).collect(),
            Form::Included(path) => self.included(path).and_then(|path| self.read_grammar(&path, text.span)),
            Form::Variable(name, message) => {
                let name = self.value(name)?;
                let Ok(value) = std::env::var(&name) else {
                    let unset = || Ok(format!("the environment variable `{name}` is not set at compile time"));
                    return Err(Error::new(text.span, message.as_ref().map_or_else(unset, |it| self.value(it))?));
                };
                self.variables.push(name);
                Ok(value)
            }
        }
    }

    /// Items that make a change of any file or variable that was read rebuild the crate.
    pub(crate) fn tracking(&self) -> TokenStream {
        let paths = self.read.iter().filter_map(|path| path.to_str());
        let variables = &self.variables;
        quote! {
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
            #(const _: &::core::primitive::str = ::core::env!(#variables);)*
        }
    }
}

impl Loader for Files {
    fn load(&mut self, path: &Path) -> io::Result<String> {
        let path = self.root.join(path);
        if !std::fs::metadata(&path)?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let bytes = std::fs::read(&path)?;
        self.read.push(path);
        decode(bytes).map_err(|problem| io::Error::other(format!("{problem}; save it as UTF-8")))
    }

    fn real_folder(&self, folder: &Path) -> Option<PathBuf> {
        self.root.join(folder).canonicalize().ok()
    }
}

fn decode(bytes: Vec<u8>) -> std::result::Result<String, String> {
    if let Some((_, encoding)) = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark)) {
        return Err(format!("it is in {encoding}"));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (good, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let location = location_after(&String::from_utf8_lossy(good));
        format!("the byte 0x{:02X} at {location} is not UTF-8", rest[0])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open(path: &str) -> Result<PathBuf> {
        let (mut sources, literal) =
            (Sources::default(), Text { form: Form::Literal(path.into()), span: Span::call_site() });
        Files::new().open(&Input::File(literal), &mut sources).map(|file| sources[file].path.clone())
    }

    #[test]
    fn a_path_starts_at_the_root_or_else_at_src() {
        assert_eq!(open("Cargo.toml").unwrap(), Path::new("Cargo.toml"));
        assert_eq!(open("lib.rs").unwrap(), Path::new("src").join("lib.rs"));
    }

    #[test]
    fn a_missing_file_lists_the_paths_tried() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let (first, second) = (root.join("gone.nez"), root.join("src").join("gone.nez"));
        let expected =
            format!("cannot find the grammar \"gone.nez\"\ntried {}\ntried {}", first.display(), second.display());
        assert_eq!(open("gone.nez").unwrap_err().message, expected);
    }

    #[test]
    fn a_folder_starts_at_the_root() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize().unwrap();
        let files = Files { root: root.join("src"), ..Files::new() };
        assert_eq!(files.real_folder(Path::new("..")), Some(root));
    }

    #[test]
    fn a_mark_names_the_encoding() {
        assert_eq!(decode(b"\xFF\xFEA\0".into()).unwrap_err(), "it is in UTF-16LE");
        assert_eq!(decode(b"\xFE\xFF\0A".into()).unwrap_err(), "it is in UTF-16BE");
        assert_eq!(decode(b"\xFF\xFE\0\0A\0\0\0".into()).unwrap_err(), "it is in UTF-32LE");
    }

    #[test]
    fn a_bad_byte_is_located() {
        assert_eq!(decode(b"A = B\nB = '\xC3\xA9\xE9'".into()).unwrap_err(), "the byte 0xE9 at 2:7 is not UTF-8");
    }
}
