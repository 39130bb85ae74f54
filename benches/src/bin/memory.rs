//! Prints the most heap that each contender holds at once, for each byte of input.

use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    println!("| workload | parser | bytes for each input byte |\n| --- | --- | --- |");
    for workload in nez_benches::workloads().iter().filter(|workload| ["json", "xml"].contains(&workload.name)) {
        for contender in &workload.contenders {
            let peak = |input: &nez_benches::Input| {
                let before = HEAP.current_usage();
                HEAP.reset_peak_usage();
                // A new thread has none of the buffers that some contenders reuse.
                std::thread::scope(|scope| {
                    scope.spawn(|| input.texts.iter().for_each(|text| (contender.run)(text))).join().expect("no panic")
                });
                format!("{:.2}", (HEAP.peak_usage() - before) as f64 / input.bytes() as f64)
            };
            let peaks: Vec<_> = (workload.inputs)().iter().map(peak).collect();
            println!("| {} | {} | {} |", workload.name, contender.name, peaks.join(", "));
        }
    }
}
