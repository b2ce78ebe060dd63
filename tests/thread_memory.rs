//! A finished thread leaves none of FLINT's caches behind.
//!
//! The test reads the memory of the whole process, so it has this binary to itself.
#![cfg(target_os = "linux")]

use std::{cell::RefCell, thread};

use hhcert::{Curve, Field};

const THREADS: usize = 300;
/// FLINT's cache of integers alone takes about 220 KB a thread.
const MAX_KILOBYTES_A_THREAD: usize = 20;

fn resident_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("VmRSS:")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

/// Its coefficients are past a word, so FLINT takes them from the cache of the thread that makes it.
fn curve() -> Curve {
    let field: Field = "a^3 - 10^40 - 1".parse().unwrap();
    Curve::parse(&field, "y^2 = x^5 + 10^30*a*x + 1").unwrap()
}

/// Uses FLINT while its thread is ending.
struct Straggler(Option<Curve>);

impl Drop for Straggler {
    fn drop(&mut self) {
        assert_eq!(self.0.take().unwrap().to_string(), curve().to_string());
    }
}

thread_local! {
    static STRAGGLER: RefCell<Straggler> = const { RefCell::new(Straggler(None)) };
}

fn assert_no_leak(name: &str, run_one_thread: impl Fn()) {
    // The allocator's own pools settle first.
    for _ in 0..10 {
        run_one_thread();
    }
    let before = resident_kilobytes();
    for _ in 0..THREADS {
        run_one_thread();
    }
    let growth = resident_kilobytes().saturating_sub(before);
    assert!(growth < THREADS * MAX_KILOBYTES_A_THREAD, "{name}: {growth} KB");
}

#[test]
fn finished_threads_leave_no_memory_behind() {
    assert_no_leak("a value that ends in its thread", || thread::spawn(|| drop(curve())).join().unwrap());

    let expected = curve().to_string();
    assert_no_leak("a value that outlives its thread", || {
        assert_eq!(thread::spawn(curve).join().unwrap().to_string(), expected);
    });

    // The thread-local is older than the library's guard, so it is dropped after the first cleanup.
    assert_no_leak("a value in a thread-local", || {
        thread::spawn(|| STRAGGLER.with_borrow_mut(|straggler| straggler.0 = Some(curve()))).join().unwrap();
    });
}
