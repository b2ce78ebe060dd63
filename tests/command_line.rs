//! The commands, their exit statuses, and the manual's examples.

mod common;

use std::process::{Command, Stdio};

use common::*;
use serde_json::Value;

#[test]
fn bad_input_gets_one_line_and_status_2_and_limits_status_3() {
    for (arguments, status) in [
        (&["height", "y^2 = x^5 + x^2", "(0,0)"][..], 2),
        (&["height", "y^2 = x^5 + 3", "(1,1)"], 2),
        (&["height", "y^2 = x^5 +", "(1,2)"], 2),
        (&["height", "x^5 + 3"], 2),
        (&["height", "x^5 + 3", "(1,2)", "--digits", "many"], 2),
        (&["local", "x^5 + 3", "--prime", "91"], 2),
        (&["local", "x^5 + a", "--field", "a^2 - 9"], 2),
        (&["verify", "no such file"], 2),
        (&["prove", "x^5 + 3", "(1,2)", "-o", "no such folder/c.json"], 2),
        (&["height", "x^5 + 3", "(1,2)", "--digits", "99999999999"], 3),
        (&["periods", "x^999999999"], 3),
        (&["local", "x^5 + (2^4253 - 1)*x + 1"], 3),
    ] {
        let run = run(arguments);
        assert_eq!((run.status, run.err.lines().count(), &*run.out), (status, 1, ""), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn an_obstacle_names_the_flag_that_gets_past_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("c.json").display().to_string();
    for (arguments, flag) in [
        (&["local", "x^5 + (2^4253 - 1)*x + 1"][..], "--known-primes"),
        (&["periods", "x^5 + (2^4253 - 1)*x^3 + (2^4253 - 1)^2", "--digits", "5"], "--known-primes"),
        (&["local", "x^5 + a"], "--field"),
        (&["height", "x^5 + 3", "(a, 2)"], "--field"),
        (&["height", "x^41 + 3", "(1,2)", "--method", "theta"], "--method integrals"),
        (&["prove", "x^5 + 1234*x + 99991", "--bsd", "-o", &file], "supply L(1) with --l-value"),
    ] {
        let err = run(arguments).err;
        assert_eq!(err.matches(flag).count(), 1, "{arguments:?}: {err}");
    }
    let costly = ["local", "x^5 + 3", "--prime", "101", "--count-limit", "1"];
    assert!(run(&costly).out.contains("with --count-limit"));
    assert!(run(&[&costly[..], &["--json"]].concat()).out.contains("with --count-limit"));
}

#[test]
fn arguments_may_begin_with_a_minus_sign_and_json_has_its_fields() {
    for (arguments, pointers) in [
        (
            &["height", "-x^5 + 5", "-(1,2)", "--json"][..],
            "/genus /height/mid /height/rad /relative_height /finite_terms/0/coefficient",
        ),
        (&["regulator", "-x^5 + x + 1", "-(0,1)", "-2*(1,1)", "--json"], "/regulator/mid /matrix/1/0/rad /independent"),
        (
            &["local", "--json", "-x^5 + 5"],
            "/conductor /primes/0/p /primes/0/conductor_exponent /primes/0/tamagawa /primes/0/euler_factor/0",
        ),
        (&["periods", "-x^5 + 5", "--json"], "/real_period/mid /tau/1/1/im/mid /big_period_matrix/1/3/re/rad"),
        (&["periods", "x^5 + a", "--field", "-a^2 + 5", "--json"], "/embeddings/1/tau/0/0/re/mid"),
    ] {
        let value: Value = serde_json::from_str(&run(arguments).out).unwrap();
        for pointer in pointers.split(' ') {
            assert!(value.pointer(pointer).is_some(), "{pointer}");
        }
    }
}

#[test]
fn verify_exits_0_only_if_every_file_holds() {
    let good = path("certificates/paper/example-d.json");
    let forged = read("certificates/paper/example-d.json").replace("1.7766", "1.7767");
    let run = run_with_input(&["verify", good.to_str().unwrap(), "-"], forged.as_bytes());
    assert!(run.status == 1 && run.out.contains("independently") && run.err.contains("rejected"));
    assert!(common::run(&["verify", good.to_str().unwrap(), "--digits", "5"]).out.contains("weaker check"));
}

#[test]
fn a_failed_proof_leaves_the_old_file_and_a_large_conductor_is_still_certified() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("c.json").display().to_string();
    std::fs::write(&file, "old").unwrap();
    assert_eq!(run(&["prove", "x^5 + 1", "--bsd", "--torsion", "7", "-o", &file]).status, 2);
    assert_eq!((std::fs::read_to_string(&file).unwrap(), folder.path().read_dir().unwrap().count()), ("old".into(), 1));
    let large = run(&["prove", "x^5 + 1234*x + 99991", "--bsd", "-o", &file]);
    assert!(large.status == 3 && large.out.contains("real period") && large.err.contains("Dirichlet coefficients"));
    assert_eq!(run(&["verify", &file]).status, 0);
}

#[test]
fn the_checker_runs_on_a_proof_unless_told_not_to_and_on_a_height_if_told_to() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("c.json").display().to_string();
    let extent = |arguments: &[&str]| {
        let output = run(&[arguments, &["x^5 + 3", "(1,2)", "--json"]].concat());
        serde_json::from_str::<Value>(&output.out).unwrap()["check"]["extent"].as_str().map(String::from)
    };
    assert_eq!(extent(&["prove", "-o", &file]).as_deref(), Some("full"));
    assert_eq!(extent(&["prove", "-o", &file, "--no-check"]).as_deref(), Some("skipped"));
    assert_eq!(extent(&["height", "--check"]).as_deref(), Some("full"));
    assert_eq!(extent(&["regulator", "--check"]).as_deref(), Some("full"));
    assert_eq!(extent(&["height"]), None);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child =
        hhcert().args(["periods", "x^41 + x + 1"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn each_format_assigns_the_height() {
    for (format, expected) in [
        ("gp", "height = 0.0511114"),
        ("sage", "height = Reals_(\"[0.0511114"),
        ("magma", "height := Reals_!(0.0511114"),
        ("latex", "\\text{height} = 0.0511114"),
    ] {
        assert!(run(&["height", "[0,0,1,-1,0]", "(0,0)", "--format", format]).out.contains(expected));
    }
    assert!(
        run(&["periods", "x^11/2 - 3/4", "--format", "latex"])
            .out
            .contains(r"y^{2} = \frac{1}{2} x^{11} - \frac{3}{4}")
    );
}

#[test]
fn the_dual_graph_has_a_node_for_each_component_and_bench_writes_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name).display().to_string();
    let data: Value =
        serde_json::from_str(&run(&["local", "x^5 - 4*x + 16", "--prime", "2", "--json", "--svg", &file("g.svg")]).out)
            .unwrap();
    let text = |name| std::fs::read_to_string(file(name)).unwrap();
    assert_eq!(text("g.svg").matches("<circle").count(), data["primes"][0]["components"].as_array().unwrap().len());
    assert_eq!(run(&["bench", "--max-seconds", "0.000001", "-o", &file("")]).status, 0);
    assert!(text("bench.csv").contains("genus,paper,9,,57600") && text("bench.csv").contains("digits,checker,3,10,"));
    assert!(text("bench.svg").contains("Holmes"));
}

/// A `$` line of the manual, and the lines below it.
struct Example {
    command: String,
    shown: String,
}

fn console_examples(page: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    for rest in page.split("```console").skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        for step in block.split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            examples.push(Example { command: command.into(), shown: shown.into() });
        }
    }
    examples
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_hhcert")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let chapters = ["tutorial", "bsd", "batch", "commands", "l-function"].map(|name| format!("docs/{name}.md"));
    let pages: Vec<String> = chapters.iter().map(|page| read(page)).chain([read("README.md")]).collect();
    let examples: Vec<Example> = pages.iter().flat_map(|page| console_examples(page)).collect();
    assert!(examples.len() >= 10);
    for Example { command, shown } in examples {
        let mut shell = Command::new("sh");
        shell.args(["-c", &command]).current_dir(&folder).env("HOME", folder.path()).env("PATH", &search_path);
        let output = shell.output().unwrap();
        assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
        let out = String::from_utf8(output.stdout).unwrap();
        for line in shown.lines() {
            assert!(line.trim() == "..." || out.contains(line), "{command}: {line}\n{out}");
        }
    }
}
