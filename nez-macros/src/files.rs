//! Finds and reads grammar files, and has Cargo watch them.

use std::io;
use std::path::{Path, PathBuf};

use nez_compiler::source::{FileId, Loader, Sources, location_after};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Result};

use crate::options::Input;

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
}

impl Files {
    pub(crate) fn new() -> Self {
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).or_else(|| std::env::current_dir().ok());
        Self { root: root.unwrap_or_default(), read: Vec::new() }
    }

    /// Adds the main file to `sources`.
    pub(crate) fn open(&mut self, input: &Input, sources: &mut Sources) -> Result<FileId> {
        let written = match input {
            Input::Text(text) => return Ok(sources.add("<source>", &text.value())),
            Input::File(path) => path.value(),
        };
        let mut places = vec![PathBuf::from(&written), Path::new("src").join(&written)];
        places.dedup();
        let Some(path) = places.iter().find(|path| self.root.join(path).is_file()) else {
            let tried: String =
                places.iter().map(|path| format!("\ntried {}", self.root.join(path).display())).collect();
            return Err(Error::new(input.span(), format!("cannot find the grammar {written:?}{tried}")));
        };
        match self.load(path) {
            Ok(text) => Ok(sources.add(path, &text)),
            Err(cause) => Err(Error::new(input.span(), format!("cannot read the grammar {path:?}: {cause}"))),
        }
    }

    /// Items that make an edit of any file that was read rebuild the crate.
    pub(crate) fn tracking(&self) -> TokenStream {
        let paths = self.read.iter().filter_map(|path| path.to_str());
        quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* }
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
        let (mut sources, literal) = (Sources::default(), syn::LitStr::new(path, proc_macro2::Span::call_site()));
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
        assert_eq!(open("gone.nez").unwrap_err().to_string(), expected);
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
