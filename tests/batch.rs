//! `hhcert batch`.

mod common;

use std::{fs, time::Duration};

use common::*;
use serde_json::Value;

const CLEAN: &str = "label,curve,point\nA,x^5 - x + 1,\"(0,1)\"\nB,\"[0,0,1,-1,0]\",\"(0,0)\"\n";

fn records(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn untidy_files_give_the_results_of_a_clean_one() {
    let expected = run_with_input(&["batch", "height"], CLEAN.as_bytes()).out;
    assert!(records(&expected)[1]["height"]["mid"].as_str().unwrap().starts_with("0.05111140823"));
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n\r\n"),
        CLEAN.replace('\n', "\r"),
        format!("```csv\n{CLEAN}# the end\n```\n"),
        format!("My curves, 2026\n\n{}", CLEAN.replace("label,curve,point", "Label, CURVE ,Point")),
        CLEAN.replace('"', ""),
        "label;curve;point\nA;x^5 - x + 1;(0,1)\n;;\nB;[0,0,1,-1,0];(0,0)".into(),
        "point\tlabel\tcurve\n(0,1)\tA\tx^5 - x + 1\n(0,0)\tB\t[0,0,1,-1,0]\n".into(),
        "{\"label\":\"A\",\"Curve\":\"x^5 - x + 1\",\"point\":\"(0,1)\",\"other\":1}\n{\"label\":\"B\",\"curve\":[0,0,1,-1,0],\"points\":[\"(0,0)\"]}".into(),
    ];
    for input in texts.into_iter().map(String::into_bytes).chain([
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ]) {
        assert_eq!(run_with_input(&["batch", "height"], &input).out, expected, "{}", String::from_utf8_lossy(&input));
    }
}

#[test]
fn bad_and_slow_rows_get_error_records_and_the_rest_go_on() {
    let input = "x^5 + 3; (1,2)\nx^5 +; (1,2)\n{broken\nx^19 + 3; (1,2)\nx^3 + 3; (1,2)\n";
    let run =
        run_with_input(&["batch", "height", "--method", "theta", "--digits", "20", "--timeout", "4"], input.as_bytes());
    let records = records(&run.out);
    assert_eq!(records.iter().map(|record| record["status"].as_u64().unwrap()).collect::<Vec<_>>(), [0, 2, 2, 3, 0]);
    assert!(run.status == 2 && records[3]["error"].as_str().unwrap().contains("timeout"));
}

#[test]
fn resuming_after_a_kill_or_a_torn_line_loses_and_repeats_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in", "out"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&input, (1..400).map(|n| format!("x^5 + {n}*x + 1\n")).collect::<String>()).unwrap();
    for format in ["--json", "--csv"] {
        let expected = run(&["batch", "local", &input, format, "--count-limit", "1000"]).out;
        let arguments = ["batch", "local", &input, format, "--count-limit", "1000", "-o", &output, "--resume"];
        fs::write(&output, "").unwrap();
        let mut child = hhcert().args(arguments).spawn().unwrap();
        while fs::metadata(&output).unwrap().len() < 1000 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().and_then(|()| child.wait()).unwrap();
        for torn in [None, Some(5), Some(expected.len() - 30)] {
            if let Some(length) = torn {
                fs::write(&output, &expected[..length]).unwrap();
            }
            assert_eq!(run(&arguments).status, 0);
            assert_eq!(fs::read_to_string(&output).unwrap(), expected);
        }
        // Other options, or no --resume, must leave the file alone.
        assert_eq!((run(&[&arguments[..], &["--prime", "2"]].concat()).status, run(&arguments[..8]).status), (2, 2));
        assert_eq!(fs::read_to_string(&output).unwrap(), expected);
    }
}

/// Output of the first release must resume, so these keys can never change.
#[test]
fn fingerprints_are_those_of_the_first_release() {
    let folder = tempfile::tempdir().unwrap();
    let certificates = folder.path().display().to_string();
    let input = br#"{"label":"A","curve":"x^3 - x + 1","point":"(0,1)","prime":"2"}"#;
    for (arguments, key) in [
        (&["height"][..], "k6561ce2c80a4a12b"),
        (&["regulator", "--method", "integrals"], "keb8952d57d3864b7"),
        (&["verify", "--method", "integrals"], "k2cb8c95c5a131b81"),
        (&["periods", "--method", "integrals"], "k31e5d8f59bbd35c6"),
        (
            &["prove", "--certificates", &certificates, "--bsd", "--torsion", "1", "--l-value", "1.5"],
            "k0c16897a3edd390d",
        ),
        (
            &["local", "--digits=12", "--method=theta", "--field=a^2 - 5", "--prime=3", "--count-limit=99"],
            "k4b0d343af654d001",
        ),
    ] {
        let out = run_with_input(&[&["batch"], arguments].concat(), input).out;
        assert_eq!(records(&out)[0]["key"], key, "{arguments:?}");
    }
}

#[test]
fn records_name_the_flag_that_gets_past_an_obstacle() {
    let input = b"x^5 + a\nx^5 + (2^4253 - 1)*x + 1\nx^5 + x + 3\n";
    let out = run_with_input(&["batch", "local", "--count-limit", "1"], input).out;
    assert_eq!(out.lines().count(), 3);
    for (line, flag) in out.lines().zip(["--field", "--known-primes", "with --count-limit"]) {
        assert!(line.contains(flag), "{line}");
    }
}

#[test]
fn shards_take_every_nth_row() {
    let input = "x^3 + 1\n".repeat(7);
    for (shard, expected) in [("1/3", &[1, 4, 7][..]), ("3/3", &[3, 6])] {
        let out = run_with_input(&["batch", "local", "--shard", shard], input.as_bytes()).out;
        let numbers: Vec<u64> = records(&out).iter().map(|record| record["row"].as_u64().unwrap()).collect();
        assert_eq!(numbers, expected);
    }
}

#[test]
fn echoed_text_cannot_become_a_formula() {
    let out = run_with_input(&["batch", "local", "--csv"], b"label,curve\n=1+1,-x^5 + 1\n").out;
    assert!(out.contains(",'=1+1,'-x^5 + 1,"), "{out}");
}

#[test]
fn certificates_are_written_and_verified_by_row() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().display().to_string();
    assert_eq!(run_with_input(&["batch", "prove", "--certificates", &name], CLEAN.as_bytes()).status, 0);
    let verified = run_with_input(&["batch", "verify"], format!("{name}/1.json\n{name}/2.json\n").as_bytes());
    assert_eq!(records(&verified.out).iter().filter(|record| record["verified"] == true).count(), 2);
}

#[test]
fn a_json_array_gives_the_results_and_the_keys_of_json_lines() {
    let objects = [
        r#"{"label": "a \"]}, b", "curve": "x^5 - x + 1", "point": "(0,1)"}"#,
        r#"{"curve": [0, 0, 1, -1, 0], "points": [[0, 0]]}"#,
        r#"{"curve": "x^5 + 3", "point": "(1,2)"}"#,
    ];
    let compact = format!("[{}]", objects.join(","));
    let pretty = serde_json::to_string_pretty(&serde_json::from_str::<Value>(&compact).unwrap()).unwrap();
    let joined = format!("[{}]\n[{}]\n{}", objects[0], objects[1], objects[2]);
    for arguments in [&["batch", "height"][..], &["batch", "height", "--shard", "2/2"]] {
        let expected = run_with_input(arguments, objects.join("\n").as_bytes());
        assert_eq!(expected.status, 0);
        for text in [&compact, &pretty, &joined, &format!("\u{feff}```json\r\n{pretty}\r\n```")] {
            assert_eq!(run_with_input(arguments, text.as_bytes()).out, expected.out, "{text}");
        }
    }
    for cut in [1, 5] {
        let run = run_with_input(&["batch", "height"], &compact.as_bytes()[..compact.len() - cut]);
        assert!(run.status == 2 && run.out.contains("ends inside the array"), "{}", run.out);
    }
}

#[test]
fn a_bracket_opens_an_array_only_where_it_opens_no_curve() {
    for (input, genera) in [
        ("[[0,1,1],[1,0,0,1]]\n[0,0,1,-1,0]\n", &[2, 1][..]),
        ("[{x}^5 + 1, 0]", &[2]),
        ("[[0,1],[0,2],[[0,1,1],[1,0,0,1]]]", &[1, 1, 2]),
        ("[[0,1],\n [0,2]]", &[1, 1]),
        (r#"["x^5 + 1", "x^7 + 1; (0,1)"]"#, &[2, 3]),
        ("[]", &[]),
    ] {
        let out = run_with_input(&["batch", "periods"], input.as_bytes()).out;
        let found: Vec<u64> = records(&out).iter().map(|record| record["genus"].as_u64().unwrap()).collect();
        assert_eq!(found, genera, "{input}");
    }
}

#[test]
fn a_legacy_code_page_is_reported_or_decoded() {
    let legacy = b"label,curve,note\nN\xe9ron,x^3 + 1,\nTate,x^3 + 2,caf\xe9\n";
    let reported = records(&run_with_input(&["batch", "local"], legacy).out);
    assert_eq!((&reported[0]["status"], &reported[0]["label"]), (&2.into(), &"N\\xE9ron".into()));
    assert!(reported[0]["error"].as_str().unwrap().contains("--encoding"));
    assert_eq!(reported[1]["status"], 0);

    let expected = run_with_input(&["batch", "local"], "label,curve\nNéron,x^3 + 1\nTate,x^3 + 2".as_bytes()).out;
    assert_eq!(run_with_input(&["batch", "local", "--encoding", "latin1"], legacy).out, expected);
    assert_eq!(run_with_input(&["batch", "local", "--encoding", "shift_jis"], b"label,curve\n\xff,x^3 + 1").status, 2);
}

#[test]
fn semicolons_in_a_row_can_end_statements_and_a_cell_can_hold_a_list() {
    let input = "f := x^3 - x; h := 1; (0,0); (1,0)\n\
                 R<x> := PolynomialRing(Rationals()); E := EllipticCurve(x^3 - x, 1); P := E![0,0]; [P, E![1,0]]\n\
                 {\"curve\": \"[0,0,1,-1,0]\", \"points\": \"[(0 : 0 : 1), (1 : 0 : 1)]\"}\n";
    let clean = records(&run_with_input(&["batch", "regulator"], b"[0,0,1,-1,0]; (0,0); (1,0)").out);
    for task in ["regulator", "local"] {
        let found = records(&run_with_input(&["batch", task], input.as_bytes()).out);
        assert_eq!(found.len(), 3);
        for record in found {
            assert_eq!(record["curve"], clean[0]["curve"], "{record}");
            assert!(task == "local" || record["matrix"] == clean[0]["matrix"], "{record}");
        }
    }
    let scaled = records(&run_with_input(&["batch", "local"], b"f := x^3 + 1; 5*f").out);
    assert_eq!(scaled[0]["curve"], "y^2 = 5*x^3 + 5");
    let twisted = b"E = EllipticCurve([1,1]); E = E.quadratic_twist(5)";
    assert_eq!(run_with_input(&["batch", "local"], twisted).status, 2);
    let off_the_curve = b"E = EllipticCurve([1,1]); P = E(5,5)";
    assert_eq!(run_with_input(&["batch", "generators"], off_the_curve).status, 2);
}
