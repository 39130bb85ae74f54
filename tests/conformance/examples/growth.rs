//! Measures how time and peak memory grow with the input, and prints the table of
//! `docs/limits.md`: `cargo run --release --example growth`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

nez::include_grammar!(mod json = "../../grammars/json.nez");

#[derive(nez::Parser)]
#[nez(source = "File = { ('+' <symbol Name> / '?' <isa Name>)* #File }  Name = { [0-9]+ #Name }")]
struct Symbols;

#[derive(nez::Parser)]
#[nez(source = "Sum = Atom '+' Sum / Atom '-' Sum / Atom  Atom = '(' Sum ')' / 'x'")]
struct Backtracking;

#[derive(nez::Parser)]
#[nez(source = "Text = (Comment / .)*  Comment = '/*' (!'*/' .)* '*/'")]
struct Rescan;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// Counts the bytes that are asked for, whether or not they are touched.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(freed: usize, taken: usize) {
    LIVE.fetch_sub(freed, Relaxed);
    PEAK.fetch_max(LIVE.fetch_add(taken, Relaxed) + taken, Relaxed);
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The processor time used so far. Unlike the wall clock, it leaves out other processes.
fn processor_time() -> Duration {
    // SAFETY: this is POSIX's `clock`, which counts microseconds.
    unsafe extern "C" {
        safe fn clock() -> std::ffi::c_long;
    }
    Duration::from_micros(clock() as u64)
}

/// The best time of several runs, and the peak of the heap in MB.
fn measure(input: &str, check: fn(&str) -> bool) -> (Duration, f64) {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let run = |_| {
        let start = processor_time();
        assert!(check(input), "the parse did not end as it should");
        processor_time() - start
    };
    ((0..5).map(run).min().unwrap(), (PEAK.load(Relaxed) - before) as f64 / 1e6)
}

fn row(name: &str, size: usize, input: impl Fn(usize) -> String, check: fn(&str) -> bool) {
    let [(time, memory), (time10, memory10)] = [size, 10 * size].map(|size| measure(&input(size), check));
    let [ms, ms10] = [time, time10].map(|time| time.as_secs_f64() * 1e3);
    let kilobytes = input(size).len() / 1000;
    println!("| {name} | {kilobytes} kB | {ms:.1} | {ms10:.0} | {:.0}× | {memory:.1} | {memory10:.1} |", ms10 / ms);
}

fn main() {
    let records = |count| format!("[{}0]", r#"{"id": 12345, "tags": ["a", "b"], "ok": true}, "#.repeat(count));
    let unclosed = |count| records(count).replace("0]", "0}");
    let symbols = |count| (0..count).map(|index| format!("+{index}?{}", index / 2)).collect();
    println!("| input | size at 1× | ms at 1× | ms at 10× | growth | MB at 1× | MB at 10× |");
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    row("valid JSON", 100_000, records, |text| json::parse_tree(text).is_ok());
    row("JSON with an error in the last byte", 100_000, unclosed, |text| {
        json::parse_tree(text).is_err_and(|error| error.offset() == text.len() - 1)
    });
    row(
        "JSON, 100,000 arrays deep",
        100_000,
        |n| "[".repeat(n) + &"]".repeat(n),
        |text| json::parse_tree(text).is_ok(),
    );
    row("100,000 symbols, each looked up", 100_000, symbols, |text| Symbols::parse_tree(text).is_ok());
    let brackets = |depth| "(".repeat(depth) + "x" + &")".repeat(depth);
    row("three alternatives with one prefix, 50,000 deep", 50_000, brackets, |text| {
        Backtracking::parse_tree(text).is_ok()
    });
    row("a loop that rescans", 1000, |count| "/* ".repeat(count), |text| Rescan::parse_tree(text).is_ok());
}
