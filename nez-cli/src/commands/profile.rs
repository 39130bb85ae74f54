//! `nez profile`

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::PathBuf;

use nez_compiler::grammar::RuleId;
use nez_compiler::{Memoise, Probed};
use nez_runtime::LineIndex;

use crate::failure::Result;
use crate::input::{Inputs, Loaded, ParseOptions, Reader};
use crate::measure::profile::{Profile, RuleStats};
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
    let probed = Probed::new(&loaded.grammar, memo).map_err(|error| loaded.refuse(error))?;
    let mut profile = Profile::new(&loaded.grammar, &probed);
    let mut places = vec![String::new(); loaded.grammar.rules.len()];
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
        table(console, &loaded, &profile.stats, &places)?;
    }
    Ok(())
}

/// `places` says where each rule's longest backtrack went back to.
fn table(console: &mut Console, loaded: &Loaded, stats: &[RuleStats], places: &[String]) -> io::Result<()> {
    let mut rules: Vec<_> = (0..stats.len()).filter(|&rule| stats[rule].calls() > 0).collect();
    rules.sort_by_key(|&rule| Reverse(stats[rule].cost()));
    let row = |name: String, rules: &[usize], place: &str| {
        let all = || rules.iter().map(|&rule| &stats[rule]);
        let sum = |count: fn(&RuleStats) -> u64| all().map(count).sum::<u64>().to_string();
        [
            name,
            sum(RuleStats::calls),
            sum(|it| it.matches),
            sum(|it| it.failures),
            sum(|it| it.backtracks),
            sum(|it| it.rescans),
            sum(|it| it.reuses),
            sum(|it| it.backtracked),
            all().filter_map(|it| Some(it.longest?.len)).max().unwrap_or(0).to_string(),
            place.to_owned(),
        ]
    };
    let rows = rules.iter().map(|&rule| row(loaded.name(RuleId(rule)), &[rule], &places[rule]));
    let headings =
        ["rule", "calls", "matches", "failures", "backtracks", "rescans", "reuses", "backtracked", "longest", "at"];
    let columns = headings.map(|it| (it, if matches!(it, "rule" | "at") { Align::Left } else { Align::Right }));
    layout::table(console, columns, rows.chain([row("total".into(), &rules, "")]))
}
