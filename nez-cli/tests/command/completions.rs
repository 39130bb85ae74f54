use crate::folder::Folder;

#[test]
fn each_shell_gets_the_subcommands_and_their_flags() {
    let folder = Folder::new("");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).ok();
        assert!(["profile", "min-coverage", "detail"].iter().all(|word| script.contains(word)), "{shell}");
    }
    folder.run("completions sh").exits(2, "possible values: bash");
}

#[test]
#[cfg(target_os = "linux")]
fn bash_completes_subcommands_flags_and_values() {
    let script = Folder::new("").run("completions bash").ok();
    let folder = Folder::new("").with("nez.bash", script);
    for (line, completed) in [("prof", "profile"), ("profile --det", "--detail"), ("parse --format se", "sexp")] {
        let ask = r#"source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _nez nez "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", ask]).arg(folder.path("nez.bash")).arg("nez").args(line.split(' '));
        assert_eq!(crate::folder::Run::of(&mut bash).ok().trim_end(), completed);
    }
}
