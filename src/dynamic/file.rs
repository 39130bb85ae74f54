//! Reads a grammar file.

use std::path::{Path, PathBuf};
use std::string::String;
use std::{format, fs, io};

use nez_compiler::source::{Loader, location_after};

/// Reads imports from the file system.
pub(super) struct Disk;

impl Loader for Disk {
    fn load(&mut self, path: &Path) -> io::Result<String> {
        read(path)
    }

    fn real_folder(&self, folder: &Path) -> Option<PathBuf> {
        folder.canonicalize().ok()
    }
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
pub(super) fn read(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            malformed("UTF-8", &String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]))
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> io::Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| malformed("UTF-16", &text))?);
    }
    if rest.is_empty() { Ok(text) } else { Err(malformed("UTF-16", &text)) }
}

fn malformed(encoding: &str, before: &str) -> io::Error {
    let location = location_after(before);
    io::Error::new(io::ErrorKind::InvalidData, format!("not valid {encoding} at {location}; save the file as UTF-8"))
}
