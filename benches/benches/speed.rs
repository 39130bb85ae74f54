//! Times every workload with criterion, then prints the table of ratios.
//!
//! `cargo bench -- '^json/'` runs one workload.

use std::path::Path;
use std::time::{Duration, SystemTime};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use nez_benches::{Comparison, Input, Workload, workloads};

fn main() {
    let (results, started) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("criterion"), SystemTime::now());
    let mut criterion = Criterion::default()
        .output_directory(&results)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_millis(1200))
        .sample_size(20)
        .nresamples(2000)
        .configure_from_args();
    let workloads = workloads();
    for workload in &workloads {
        workload.check();
        let mut group = criterion.benchmark_group(workload.name);
        group.sampling_mode(SamplingMode::Flat);
        for input in &workload.inputs {
            group.throughput(Throughput::Bytes(input.bytes() as u64));
            for contender in &workload.contenders {
                let parse_all = || input.texts.iter().for_each(|text| (contender.run)(text));
                group.bench_function(BenchmarkId::new(contender.name, &input.name), |bencher| bencher.iter(parse_all));
            }
        }
    }

    println!(
        "\n| workload | nez | against | nez, MB/s | peer, MB/s | ratio |\n| --- | --- | --- | ---: | ---: | ---: |"
    );
    for workload in &workloads {
        for Comparison(ours, peer) in &workload.comparisons {
            let speed = |contender| throughput(&results, started, workload, contender);
            if let Some((a, b)) = speed(ours).zip(speed(peer)) {
                println!("| {} | {ours} | {peer} | {a:.0} | {b:.0} | {:.2} |", workload.name, a / b);
            }
        }
    }
}

/// The geometric mean over the inputs, in MB/s, if this run measured them all.
fn throughput(results: &Path, started: SystemTime, workload: &Workload, contender: &str) -> Option<f64> {
    let logarithm = |input: &Input| {
        let path = results.join(workload.name).join(contender).join(&input.name).join("new/estimates.json");
        path.metadata().ok()?.modified().ok().filter(|&written| written >= started)?;
        let estimates: serde_json::Value = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
        Some((input.bytes() as f64 * 1000.0 / estimates["median"]["point_estimate"].as_f64()?).ln())
    };
    Some((workload.inputs.iter().map(logarithm).sum::<Option<f64>>()? / workload.inputs.len() as f64).exp())
}
