//! Writes the macro lines for the grammars that are not files of this project.

use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-env-changed=NEZ_SHARED");
    println!("cargo::rerun-if-changed=../grammars/xml.nez");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));

    let checked = conformance::read("../grammars/xml.nez");
    let unchecked = checked.replace("<symbol Name>", "Name").replace("<is Name>", "Name");
    assert_ne!(checked, unchecked, "xml.nez no longer has the symbol check that is measured");
    std::fs::write(out.join("xml_unchecked.nez"), unchecked)?;

    let grammars = [
        ("java", conformance::public_grammar("java8.nez")),
        ("es3", conformance::public_grammar("javascript4.nez")),
        ("lua_by_hand", conformance::released_grammar("lua.nez")),
        ("xml_unchecked", out.join("xml_unchecked.nez")),
    ];
    let lines =
        grammars.map(|(name, path)| format!("nez::include_grammar!(pub mod {name} = {path:?}, allow(warnings));\n"));
    std::fs::write(out.join("grammars.rs"), lines.concat())
}
