//! `nez profile`

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::PathBuf;

use nez_compiler::grammar::RuleId;
use nez_compiler::ir::Probes;
use nez_compiler::{Memoise, Probed};
use nez_runtime::LineIndex;

use crate::failure::Result;
use crate::input::{Inputs, Loaded, ParseOptions, Reader};
use crate::measure::parts::Parts;
use crate::measure::profile::{Profile, Stats};
use crate::output::layout::{self, Align, Quantity};
use crate::output::{Console, Shown};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    #[command(flatten)]
    inputs: Inputs,
    /// Which rules remember their results
    #[arg(long, value_enum, default_value_t)]
    memo: Memo,
    /// Add a row for each alternative and each terminal, and the mean backtrack
    #[arg(long)]
    detail: bool,
    #[command(flatten)]
    options: ParseOptions,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Memo {
    /// Those that a normal parse would choose
    #[default]
    Auto,
    /// None, until backtracking runs away
    Off,
    /// All
    On,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = Loaded::open(&arguments.grammar, arguments.options.decoding)?;
    let reader = Reader::new(&loaded, &arguments.options)?;
    let memo = match arguments.memo {
        Memo::Auto => Memoise::Selective,
        Memo::Off => Memoise::Off,
        Memo::On => Memoise::Everything,
    };
    let probes = if arguments.detail { Probes::WithTerminals } else { Probes::With };
    let probed = Probed::with(&loaded.grammar, memo, probes).map_err(|error| loaded.refuse(error))?;
    let parts = if arguments.detail { Parts::new(&loaded, &probed) } else { Parts::default() };
    let mut profile = Profile::new(&loaded.grammar, &probed, &parts);
    let mut places = vec![String::new(); profile.stats.len()];
    let (mut inputs, mut bytes) = (0, 0);
    console.for_each(&arguments.inputs.origins(), |_, origin| {
        let input = reader.read(origin)?;
        (inputs, bytes) = (inputs + 1, bytes + input.text.len());
        profile.begin(inputs);
        let result = probed.run(reader.rule, &input.text, reader.options, &mut profile);
        let lines = LineIndex::new(&input.text);
        for (place, stats) in places.iter_mut().zip(&profile.stats) {
            if let Some(longest) = stats.longest.filter(|longest| longest.input == inputs) {
                *place = format!("{}:{}", Shown(input.name), lines.location(longest.to));
            }
        }
        result.map(drop).map_err(|error| input.rejected(&error))
    })?;
    if inputs > 0 {
        writeln!(console, "{}, {}\n", Quantity(inputs, "input"), Quantity(bytes, "byte"))?;
        let rows = rows(&loaded, &parts, &profile.stats, &places);
        if arguments.detail {
            table(console, rows, |row| row)?;
        } else {
            table(console, rows, |[counts @ .., _mean, longest, at]| -> [_; 10] {
                let mut cells = counts.into_iter().chain([longest, at]);
                std::array::from_fn(|_| cells.next().unwrap_or_default())
            })?;
        }
    }
    Ok(())
}

const HEADINGS: [&str; 11] =
    ["rule", "calls", "matches", "failures", "backtracks", "rescans", "reuses", "backtracked", "mean", "longest", "at"];

type Row = [String; HEADINGS.len()];

/// Each rule and then its parts, and at last the total. `places` says where each longest backtrack went back to.
fn rows(loaded: &Loaded, parts: &Parts, stats: &[Stats], places: &[String]) -> Vec<Row> {
    let mut rules: Vec<_> = (0..loaded.grammar.rules.len()).collect();
    let (first_part, mut rows) = (rules.len(), Vec::new());
    rules.sort_by_key(|&rule| Reverse(stats[rule].cost()));
    for rule in rules {
        let parts = parts.of(RuleId(rule)).map(|(index, part)| (first_part + index, part));
        let parts: Vec<_> = parts.filter(|&(index, _)| stats[index].calls() > 0).collect();
        if stats[rule].calls() > 0 || !parts.is_empty() {
            rows.push(row(loaded.name(RuleId(rule)), &stats[rule..=rule], &places[rule]));
        }
        for (index, part) in parts {
            rows.push(row(format!("  {}", part.name(&loaded.file.sources)), &stats[index..=index], &places[index]));
        }
    }
    rows.push(row("total".into(), &stats[..first_part], ""));
    rows
}

fn row(name: String, all: &[Stats], place: &str) -> Row {
    let sum = |count: fn(&Stats) -> u64| all.iter().map(count).sum::<u64>();
    let (backtracks, backtracked) = (sum(|it| it.backtracks), sum(|it| it.backtracked));
    [
        name,
        sum(Stats::calls).to_string(),
        sum(|it| it.matches).to_string(),
        sum(|it| it.failures).to_string(),
        backtracks.to_string(),
        sum(|it| it.rescans).to_string(),
        sum(|it| it.reuses).to_string(),
        backtracked.to_string(),
        format!("{:.1}", backtracked as f64 / backtracks.max(1) as f64),
        all.iter().filter_map(|it| Some(it.longest?.len)).max().unwrap_or(0).to_string(),
        place.to_owned(),
    ]
}

/// Writes the columns that `shown` keeps.
fn table<const N: usize>(console: &mut Console, rows: Vec<Row>, shown: fn(Row) -> [String; N]) -> io::Result<()> {
    let headings = shown(HEADINGS.map(String::from));
    let align = |column| if column == 0 || column == N - 1 { Align::Left } else { Align::Right };
    layout::table(console, std::array::from_fn(|at| (headings[at].as_str(), align(at))), rows.into_iter().map(shown))
}
