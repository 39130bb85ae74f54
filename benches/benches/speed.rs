//! Times every workload with criterion, then prints the table of ratios.
//!
//! `cargo bench -- '^json/'` runs one workload.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use nez_benches::{Comparison, Input, PEST_FILES, Workload, workloads};

/// A shared machine's speed drifts within seconds, so everything is timed this many times in
/// turn, and each benchmark's best median counts.
const PASSES: usize = 6;

/// Names the one workload that a process is to time. What a process has freed decides how its allocator treats later
/// parses, so in a shared one, each row would depend on the rows before it.
const ONLY: &str = "NEZ_BENCH_WORKLOAD";

/// The names of a workload, a contender and an input.
type Benchmark<'w> = [&'w str; 3];

fn main() {
    let results = Path::new(env!("CARGO_TARGET_TMPDIR")).join("criterion");
    let workloads = workloads();
    if let Ok(name) = std::env::var(ONLY) {
        return time(workloads.iter().find(|it| it.name == name).expect("a workload's name"), &results);
    }
    workloads.iter().for_each(Workload::check);
    let workloads: Vec<_> = workloads.iter().map(|workload| (workload, (workload.inputs)())).collect();
    let mut best = HashMap::new();
    for (workload, inputs) in workloads.iter().cycle().take(PASSES * workloads.len()) {
        for (benchmark, nanoseconds) in pass(workload, inputs, &results) {
            best.entry(benchmark).and_modify(|best| *best = nanoseconds.min(*best)).or_insert(nanoseconds);
        }
    }

    println!("\n| workload | nez | against | nez, MB/s | peer, MB/s | ratio |");
    println!("| --- | --- | --- | ---: | ---: | ---: |");
    let mut pest_ratios = Vec::new();
    for (workload, inputs) in &workloads {
        let geometric_mean = |contender| {
            let speed =
                |input: &Input| Some(input.bytes() as f64 * 1e3 / best.get(&[workload.name, contender, &input.name])?);
            let product = inputs.iter().map(speed).product::<Option<f64>>()?;
            Some(product.powf(1.0 / inputs.len() as f64))
        };
        for &Comparison(ours, peer) in &workload.comparisons {
            if let Some((a, b)) = geometric_mean(ours).zip(geometric_mean(peer)) {
                println!("| {} | {ours} | {peer} | {a:.0} | {b:.0} | {:.2} |", workload.name, a / b);
                pest_ratios.extend((workload.name.starts_with(PEST_FILES) && ours == "parse_tree").then_some(a / b));
            }
        }
    }
    if !pest_ratios.is_empty() {
        let mean = pest_ratios.iter().product::<f64>().powf(1.0 / pest_ratios.len() as f64);
        println!("| {PEST_FILES}* | parse_tree | pest | | | {mean:.2} |");
    }
}

/// Times `workload` in a new process, and gives each benchmark's median in nanoseconds.
fn pass<'w>(workload: &'w Workload, inputs: &'w [Input], results: &Path) -> Vec<(Benchmark<'w>, f64)> {
    let (started, program) = (SystemTime::now(), std::env::current_exe().expect("this program's path"));
    let status = Command::new(program).args(std::env::args_os().skip(1)).env(ONLY, workload.name).status();
    assert!(status.expect("a new process").success(), "{} has failed", workload.name);
    let benchmarks =
        inputs.iter().flat_map(|input| workload.contenders.iter().map(|it| [workload.name, it.name, &input.name]));
    benchmarks.filter_map(|benchmark| Some((benchmark, median(results, benchmark, started)?))).collect()
}

/// Runs each benchmark of `workload` that the command line selects.
fn time(workload: &Workload, results: &Path) {
    let mut criterion = Criterion::default()
        .output_directory(results)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(300))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    let mut group = criterion.benchmark_group(workload.name);
    group.sampling_mode(SamplingMode::Flat);
    for input in &(workload.inputs)() {
        group.throughput(Throughput::Bytes(input.bytes() as u64));
        for contender in &workload.contenders {
            let parse_all = || input.texts.iter().for_each(|text| (contender.run)(text));
            group.bench_function(BenchmarkId::new(contender.name, &input.name), |bencher| bencher.iter(parse_all));
        }
    }
}

/// What criterion recorded for `benchmark`, if it did so after `started`.
fn median(results: &Path, benchmark: Benchmark<'_>, started: SystemTime) -> Option<f64> {
    let path = results.join(benchmark.join("/")).join("new/estimates.json");
    path.metadata().ok()?.modified().ok().filter(|&written| written >= started)?;
    let estimates: serde_json::Value = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
    estimates["median"]["point_estimate"].as_f64()
}
