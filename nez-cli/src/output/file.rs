//! Replaces files so that no reader, and no crash, leaves half of one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use nez_compiler::source::Sources;
use nez_runtime::LineIndex;

use super::Shown;
use crate::failure::{Failure, Result};

/// For `--check`: fails with `complaint` at the first place where a file's text is not the wanted one.
pub(crate) fn compare(path: &Path, text: &str, wanted: &str, complaint: &str) -> Result {
    if text == wanted {
        return Ok(());
    }
    let same = text.bytes().zip(wanted.bytes()).take_while(|(a, b)| a == b).count();
    Err(Failure::rejected(format!("{}:{}: error: {complaint}", Shown(path), LineIndex::new(text).location(same))))
}

/// Fails if the file of `--output` is one of the grammar's.
pub(crate) fn spare_grammar(output: &Path, sources: &Sources) -> Result {
    let is_same = |path: &Path| matches!((path.canonicalize(), output.canonicalize()), (Ok(a), Ok(b)) if a == b);
    if sources.iter().any(|(_, source)| is_same(&source.path)) {
        return Err(Failure::usage(format!("--output would overwrite the grammar {}", output.display())));
    }
    Ok(())
}

/// Makes `bytes` the file's contents. The file keeps its permissions, and a link stays a link.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result {
    write(path, bytes).map_err(|cause| Failure::io("write", path, &cause))
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let (path, permissions) = match fs::metadata(path) {
        // A device or a pipe must not be renamed over.
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(old) => (fs::canonicalize(path)?, Some(old.permissions())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (std::path::absolute(path)?, None),
        Err(error) => return Err(error),
    };
    let folder = path.parent().unwrap_or(&path);
    let mut new = tempfile::Builder::new().prefix(".nez-").make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        new.as_file().set_permissions(permissions)?;
    }
    new.write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|error| error.error)
}
