//! The traces a_p: their values, shards, saved files, and the command that prints them.

mod common;

use std::{
    fs,
    io::{BufRead, BufReader},
    ops::ControlFlow,
    path::Path,
    process::Stdio,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use common::*;
use hhcert::{Curve, ErrorKind, Monitor, Options, Shard, Trace};

const GENUS_TWO: &str = "y^2 + (x^3 + 1)*y = x^2 + x";

/// In genus 1 the forest has taken over by `FOREST_BOUND`.
const ELLIPTIC: &str = "y^2 = x^3 - x";
const FOREST_BOUND: u64 = 120_000;

fn traces(curve: &str, bound: u64, shard: Shard, options: &Options) -> hhcert::Result<Vec<Trace>> {
    let mut all = Vec::new();
    hhcert::traces(&curve.parse()?, bound, shard, options, |block| {
        all.extend_from_slice(block);
        ControlFlow::Continue(())
    })?;
    Ok(all)
}

fn plain(curve: &str, bound: u64) -> Vec<Trace> {
    traces(curve, bound, Shard::ALL, &Options::default()).unwrap()
}

/// The traces from a run with a saved file, and the time that it expected to need for those that were missing.
fn resumed(curve: &str, bound: u64, file: &Path) -> (Vec<Trace>, f64) {
    let expected = Arc::new(Mutex::new(0.0));
    let heard = expected.clone();
    let monitor = Monitor::default().on_progress(move |p| *heard.lock().unwrap() += p.expected_seconds.unwrap_or(0.0));
    let found = traces(curve, bound, Shard::ALL, &Options::default().monitor(monitor).saved_traces(file)).unwrap();
    (found, *expected.lock().unwrap())
}

/// Gauss: on y² = x³ − x, a_p = 2a if p = a² + b² with b even and a + b ≡ 1 modulo 4, and otherwise 0.
fn by_gauss(p: u32) -> i32 {
    for b in (2..=p.isqrt()).step_by(2) {
        let a = (p - b * b).isqrt();
        if a * a + b * b == p {
            return if (a + b) % 4 == 1 { 2 * a as i32 } else { -2 * a as i32 };
        }
    }
    0
}

#[test]
fn a_curve_with_complex_multiplication_has_the_traces_of_gauss() {
    let found = plain(ELLIPTIC, FOREST_BOUND);
    assert_eq!(found.len(), 11_301);
    for Trace { p, a } in found {
        assert_eq!(a, by_gauss(p), "at {p}");
    }
}

#[test]
fn traces_are_those_of_the_euler_factors_on_any_equation() {
    // The second is bad at 3, 5 and 7, where the curve is not.
    let awkward = "(7*y/5)^2 = (9*x + 1)^6 + 2*(9*x + 1)^3 + 4*(9*x + 1)^2 + 4*(9*x + 1) + 1";
    assert_eq!(plain(awkward, 500), plain(GENUS_TWO, 500));
    for equation in [GENUS_TWO, "y^2 = 3*x^6 + x^5 + 9*x + 45", "y^2 = 5*(x^7 + x^2 + 25)"] {
        let curve: Curve = equation.parse().unwrap();
        for Trace { p, a } in plain(equation, 90) {
            let data = hhcert::local_data(&curve, &p.into(), &Options::default()).unwrap().remove(0);
            assert_eq!(data.euler_factor.unwrap().get(1).cloned().unwrap_or_default(), -a, "{equation} at {p}");
        }
    }
}

#[test]
fn the_discriminant_is_not_factored() {
    let equation = format!("y^2 = x^5 + {}*x + 1", "1234567891".repeat(30));
    assert_eq!(plain(&equation, 1000).len(), 168);
}

#[test]
fn shards_take_the_primes_in_turn_and_their_files_can_be_joined() {
    let folder = tempfile::tempdir().unwrap();
    let all = plain(GENUS_TWO, 2000);
    let mut texts = Vec::new();
    for i in 1..=3 {
        let file = folder.path().join(i.to_string());
        let share = traces(GENUS_TWO, 2000, Shard::new(i, 3).unwrap(), &Options::default().saved_traces(&file));
        assert!(share.unwrap().iter().eq(all.iter().skip(i as usize - 1).step_by(3)));
        texts.push(fs::read_to_string(file).unwrap());
    }
    let sorted = |text: &str| {
        let mut lines: Vec<&str> = text.lines().collect();
        lines.sort_by_key(|line| line.split(' ').next().unwrap().parse().unwrap_or(0));
        lines.join("\n") + "\n"
    };
    let joined = folder.path().join("joined");
    for text in [texts.concat(), sorted(&texts.concat())] {
        fs::write(&joined, &text).unwrap();
        assert_eq!(resumed(GENUS_TWO, 2000, &joined), (all.clone(), 0.0));
        assert_eq!(fs::read_to_string(&joined).unwrap(), text);
    }
    for torn in 2..14 {
        let text = texts[0][..texts[0].len() - torn].to_owned();
        for text in [text.clone() + &texts[1], sorted(&(text + "\n" + &texts[1]))] {
            fs::write(&joined, text).unwrap();
            assert_eq!(resumed(GENUS_TWO, 2000, &joined).0, all);
        }
    }
}

#[test]
fn a_file_that_was_cut_anywhere_is_completed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (all, _) = resumed(GENUS_TWO, 20, file.path());
    let whole = fs::read(file.path()).unwrap();
    for length in 0..whole.len() {
        fs::write(file.path(), &whole[..length]).unwrap();
        assert_eq!(resumed(GENUS_TWO, 20, file.path()).0, all);
        assert_eq!(fs::read(file.path()).unwrap(), whole);
    }
}

#[test]
fn a_file_serves_the_minimal_equation_too() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (all, _) = resumed("y^2 = x^3 - 1296*x + 11664", 100, file.path());
    assert_eq!(resumed("y^2 + y = x^3 - x", 100, file.path()), (all, 0.0));
}

#[test]
fn a_foreign_or_damaged_file_is_refused_and_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    resumed(ELLIPTIC, 100, file.path());
    let elliptic = fs::read_to_string(file.path()).unwrap();
    fs::write(file.path(), "").unwrap();
    resumed(GENUS_TWO, 100, file.path());
    let ours = fs::read_to_string(file.path()).unwrap();
    let cases = [
        (elliptic.clone(), "another curve"),
        (ours.clone() + &elliptic, "another curve"),
        (ours.replacen("\n2 -2", "\n2 -1", 1), "line 2 is damaged"),
        (ours + "a note", "damaged"),
        ("2 -2\n3 -2\n".into(), "not a file of saved traces"),
        ("# a note".into(), "not a file of saved traces"),
        ("7".repeat(100_000), "not a file of saved traces"),
    ];
    for (text, reason) in cases {
        fs::write(file.path(), &text).unwrap();
        let error = traces(GENUS_TWO, 200, Shard::ALL, &Options::default().saved_traces(file.path())).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(reason), "{error}");
        assert_eq!(fs::read_to_string(file.path()).unwrap(), text);
    }
}

#[test]
fn two_runs_cannot_share_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let options = Options::default().saved_traces(file.path());
    let mut second = None;
    hhcert::traces(&ELLIPTIC.parse().unwrap(), 10, Shard::ALL, &options, |_| {
        second = Some(traces(ELLIPTIC, 10, Shard::ALL, &options));
        ControlFlow::Break(())
    })
    .unwrap();
    assert!(second.unwrap().unwrap_err().to_string().contains("in use"));
}

#[test]
fn a_stopped_forest_goes_on_from_its_checkpoint() {
    let folder = tempfile::tempdir().unwrap();
    let [file, copy, checkpoint] = ["a", "b", "a.forest"].map(|name| folder.path().join(name));
    let options = Options::default().saved_traces(&file);
    hhcert::traces(&ELLIPTIC.parse().unwrap(), FOREST_BOUND, Shard::ALL, &options, |block| {
        if block[0].p > 90_000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
    .unwrap();
    assert!(checkpoint.exists());
    fs::copy(&file, &copy).unwrap();

    let (found, seconds) = resumed(ELLIPTIC, FOREST_BOUND, &file);
    let (found_again, seconds_without_checkpoint) = resumed(ELLIPTIC, FOREST_BOUND, &copy);
    assert!(seconds < 0.7 * seconds_without_checkpoint && !checkpoint.exists());
    assert!(found == found_again && found.iter().all(|trace| trace.a == by_gauss(trace.p)));
    assert_eq!(fs::read_to_string(file).unwrap().lines().count(), 1 + 11_301);
}

#[test]
fn a_cancel_ends_a_long_run() {
    let monitor = Monitor::default();
    let options = Options::default().monitor(monitor.clone());
    let run = std::thread::spawn(move || traces(ELLIPTIC, 5_000_000, Shard::ALL, &options));
    std::thread::sleep(Duration::from_secs(2));
    monitor.cancel();
    let cancelled = Instant::now();
    assert_eq!(run.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(cancelled.elapsed() < Duration::from_secs(2));
}

#[test]
fn the_command_prints_a_line_for_each_prime() {
    let lines = |flags: &[&str]| run(&[&["lfunction", "[0,-1,1,-10,-20]", "--traces"], flags].concat());
    assert_eq!(lines(&["11"]).out, "2 -2\n3 -1\n5 1\n7 -2\n11 1\n");
    assert_eq!(lines(&["11", "--shard", "2/3", "--json"]).out, "{\"p\":3,\"a_p\":-1}\n{\"p\":11,\"a_p\":1}\n");
    let folder = tempfile::tempdir().unwrap();
    let refused: [(&[&str], i32); 7] = [
        (&["1"], 0),
        (&["-5"], 2),
        (&["9", "--shard", "4/3"], 2),
        (&["9", "--format", "gp"], 2),
        (&["9", "--save", folder.path().to_str().unwrap()], 2),
        (&["2147483648"], 3),
        (&["9", "--field", "a^2 - 5"], 3),
    ];
    for (flags, status) in refused {
        let run = lines(flags);
        assert_eq!((run.status, run.out.as_str()), (status, ""), "{flags:?}: {}", run.err);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = hhcert();
    command.args(["lfunction", ELLIPTIC, "--traces", "500000"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first.as_str(), output.status.code(), &output.stderr[..]), ("2 0", Some(0), &b""[..]));
}
