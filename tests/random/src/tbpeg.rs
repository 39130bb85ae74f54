//! Grammars in the TBPEG dialect. Its operators are not those of the model, so these are only text.

use fastrand::Rng;

// Each `@` stands for a term.
const RULES: &[&str] = &["<- @", "<- @", "<- @ / @", "<= @", "<= (@) |% (@)", "<= (@)|+", "<= @ (@)|?"];
const TERMS: &[&str] =
    &["(@ @)", "(@ ^ @)", "(@ / @)", "(@ / @)", "(@?)", "(@*)", "(@^+)", "(@ % @)", "(&!@)", "@", "@"];
const LEAVES: &[&str] = &["[a]", "[ab]+", "\"a\"", "\"ab\"", "\"\"", "!\"a\"", "B", "C", "(\"b\" A)"];

/// Three TBPEG rules over the letters `a` and `b`. Some of these grammars are refused.
pub fn tbpeg(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    ["A", "B", "C"].map(|name| format!("{name} {}\n", fill(&mut rng, RULES, 2))).concat()
}

/// One of the `forms`, with terms that nest `depth` deep.
fn fill(rng: &mut Rng, forms: &[&str], depth: usize) -> String {
    let mut pieces = forms[rng.usize(..forms.len())].split('@');
    let start = pieces.next().unwrap_or_default().to_owned();
    let terms = if depth == 0 { LEAVES } else { TERMS };
    pieces.fold(start, |text, piece| text + &fill(rng, terms, depth.saturating_sub(1)) + piece)
}
