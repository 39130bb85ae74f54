//! Runs contenders for a profiler: `repeat ROUNDS WORKLOAD[/CONTENDER]…`. It prints the best round.

use std::time::Instant;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let rounds: usize =
        arguments.next().and_then(|it| it.parse().ok()).expect("usage: repeat ROUNDS WORKLOAD[/CONTENDER]…");
    let wanted: Vec<_> = arguments.collect();
    for workload in nez_benches::workloads() {
        for contender in &workload.contenders {
            let name = format!("{}/{}", workload.name, contender.name);
            if !wanted.iter().any(|it| *it == name || it == workload.name) {
                continue;
            }
            print!("{name:24}");
            for input in &(workload.inputs)() {
                let time = |_| {
                    let start = Instant::now();
                    input.texts.iter().for_each(|text| (contender.run)(text));
                    start.elapsed()
                };
                let best = (0..rounds).map(time).min().unwrap_or_default();
                print!(" {} {:6.0} MB/s ", input.name, input.bytes() as f64 / best.as_secs_f64() / 1e6);
            }
            println!();
        }
    }
}
