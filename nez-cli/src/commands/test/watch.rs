//! `--watch`: waits for a file to be saved.
//!
//! It polls, which also works where an editor replaces the file, and on network and container mounts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(150);

/// When a file was changed, and its size; `None` while it is missing.
type Stamp = Option<(SystemTime, u64)>;

/// Files, as they were before they were read.
#[derive(Default)]
pub(super) struct Watched(BTreeMap<PathBuf, Stamp>);

impl Watched {
    pub(super) fn add(&mut self, path: PathBuf) {
        let stamp = stamp(&path);
        self.0.insert(path, stamp);
    }

    /// Gives the first file that changes.
    pub(super) fn wait(self) -> PathBuf {
        loop {
            let changed = self.0.iter().find(|&(path, old)| stamp(path) != *old);
            // After a change, this lets the editor finish writing.
            thread::sleep(INTERVAL);
            if let Some((path, _)) = changed {
                return path.clone();
            }
        }
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
