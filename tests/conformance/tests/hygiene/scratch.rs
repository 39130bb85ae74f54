//! Throwaway crates that use nez as a user's crate does.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Scratch(PathBuf);

impl Scratch {
    /// A crate that depends on nez under the name `dependency`, with `awkward.nez` at its root.
    pub fn new(name: &str, edition: &str, dependency: &str) -> Self {
        let scratch = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene").join(name));
        if scratch.0.exists() {
            fs::remove_dir_all(&scratch.0).unwrap();
        }
        let package = Path::new(env!("CARGO_MANIFEST_DIR"));
        // It has this package's versions, so it builds offline. nez is unoptimised, as users have it.
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\nresolver = '3'\n\
             [dependencies]\n{dependency} = {{ package = 'nez', path = {:?} }}\n\
             [profile.dev]\ndebug = false\n",
            package.join("../..")
        );
        scratch.write("Cargo.toml", &manifest);
        scratch.write("Cargo.lock", &conformance::read(package.join("Cargo.lock")));
        scratch.write("awkward.nez", include_str!("awkward.nez"));
        scratch
    }

    /// The same crate, with this feature of nez.
    pub fn with_feature(self, feature: &str) -> Self {
        let manifest = conformance::read(self.0.join("Cargo.toml"));
        self.write(
            "Cargo.toml",
            &manifest.replace("package = 'nez'", &format!("package = 'nez', features = [{feature:?}]")),
        );
        self
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// A page that `cargo doc` has written.
    pub fn page(&self, path: &str) -> String {
        conformance::read(self.target().join("doc").join(path))
    }

    /// Runs Cargo, which must succeed without a warning, and gives its standard output.
    pub fn cargo(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(output.status.success() && !stderr.contains("warning"), "cargo {arguments}:\n{stdout}{stderr}");
        stdout.into_owned()
    }

    /// The errors of a build, one on each line.
    pub fn errors(&self) -> Vec<String> {
        let stderr = String::from_utf8(self.run("check --message-format short").stderr).unwrap();
        stderr.lines().filter(|line| line.starts_with("src/")).map(str::to_owned).collect()
    }

    /// These crates share a folder of their own, so that they wait for no other build.
    fn target(&self) -> PathBuf {
        self.0.with_file_name("target")
    }

    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO"))
            .args(["--offline", "--quiet"])
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.target())
            .env("CARGO_NET_OFFLINE", "true")
            .output()
            .unwrap()
    }
}
