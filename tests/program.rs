//! The built program, run as a user would run it.

use std::path::Path;
use std::process::{Command, Output};

use comove::copula::Copula;
use serde_json::Value;

/// Every subcommand that takes data, with options that keep it quick.
const COMMANDS: [&str; 11] = [
    "data",
    "rho",
    "monitor",
    "drill",
    "lcp",
    "var --draws 1000",
    "tails",
    "tails --baskets 2",
    "scatter",
    "bearbull",
    "stress --paths 2000",
];
const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/workspaces/version-1.comove");

fn comove(words: &str, files: &[&Path]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_comove"));
    ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().for_each(|name| _ = command.env_remove(name));
    command.args(words.split_whitespace()).args(files).output().unwrap()
}

fn json(words: &str, files: &[&Path]) -> Value {
    let output = comove(&format!("{words} --json"), files);
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn write_panel(path: &Path, columns: &[Vec<f64>]) {
    let header: Vec<String> = (1..=columns.len()).map(|number| format!("S{number}")).collect();
    let row =
        |row: usize| columns.iter().map(|column| format!("{:?}", column[row])).collect::<Vec<_>>().join(",") + "\n";
    let rows: String = (0..columns.first().map_or(0, Vec::len)).map(row).collect();
    std::fs::write(path, if columns.is_empty() { rows } else { format!("{}\n{rows}", header.join(",")) }).unwrap();
}

/// Rounded, so that there are ties.
fn returns(series: usize, rows: usize) -> Vec<Vec<f64>> {
    let rounded = |column: Vec<f64>| column.into_iter().map(|u| ((u - 0.5) * 300.0).round() / 1e4).collect();
    Copula::clayton(series, 0.7).unwrap().sample(rows, 9).into_iter().map(rounded).collect()
}

fn prices(series: usize, rows: usize) -> Vec<Vec<f64>> {
    let cumulated = |column: Vec<f64>| {
        let mut price = 100.0;
        column.into_iter().map(|change| (price *= f64::exp(change), price).1).collect()
    };
    returns(series, rows).into_iter().map(cumulated).collect()
}

#[test]
fn degenerate_panels_get_a_sound_result_or_a_message() {
    let changed = |change: fn(&mut Vec<Vec<f64>>)| {
        let mut columns = prices(3, 520);
        change(&mut columns);
        columns
    };
    let panels = [
        ("duplicated", changed(|columns| columns[1] = columns[0].clone())),
        ("opposite", changed(|columns| columns[1] = columns[0].iter().map(|price| 1.0 / price).collect())),
        ("constant", changed(|columns| columns[1].fill(5.0))),
        ("pegged", changed(|columns| columns[1][100..450].fill(100.0))),
        ("negative", changed(|columns| columns[1][200] = -37.0)),
        ("huge", changed(|columns| columns[1][200] = 1e308)),
        ("short", prices(3, 3)),
        ("empty", Vec::new()),
        ("wide", prices(40, 30)),
        ("crowded", vec![prices(2, 20); 750].concat()),
    ];
    let folder = tempfile::tempdir().unwrap();
    let report = format!("report -o {}", folder.path().join("report.html").display());
    for (name, columns) in panels {
        let path = folder.path().join(format!("{name}.csv"));
        write_panel(&path, &columns);
        for command in COMMANDS.into_iter().chain([report.as_str()]) {
            let output = comove(command, &[&path]);
            let (printed, message) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
            match output.status.code() {
                Some(0) => assert!(
                    !printed.is_empty() && !printed.contains("NaN") && !printed.contains("internal fault"),
                    "{name} {command}: {printed}"
                ),
                Some(1) => assert!(
                    message.starts_with("comove: ") && !message.contains("internal"),
                    "{name} {command}: {message}"
                ),
                _ => panic!("{name} {command}: {message}"),
            }
        }
    }
}

#[test]
fn one_seed_gives_one_answer_on_any_number_of_threads() {
    for command in COMMANDS {
        let run = |options: &str| json(&format!("{command} --sample jump {options}"), &[]);
        assert!(run("--threads 1") == run("--threads 5"), "{command}");
    }
    assert!(json("monitor --sample jump --seed 2", &[]) != json("monitor --sample jump", &[]));
}

#[test]
fn the_order_of_the_rows_changes_no_estimate_that_does_not_depend_on_it() {
    let folder = tempfile::tempdir().unwrap();
    let (columns, paths) = (returns(4, 401), ["kept.csv", "shuffled.csv"].map(|name| folder.path().join(name)));
    let shuffled: Vec<Vec<f64>> =
        columns.iter().map(|column| (0..401).map(|row| column[row * 157 % 401]).collect()).collect();
    write_panel(&paths[0], &columns);
    write_panel(&paths[1], &shuffled);
    let estimates = [
        ("rho", "/overall"),
        ("lcp", "/global_theta"),
        ("tails", "/loglik"),
        ("tails", "/gaussian_statistic"),
        ("bearbull --p 0.2", "/levels/0/lower"),
        ("bearbull --p 0.2", "/levels/0/pairs/0/statistic"),
        ("bearbull --p 0.2", "/levels/0/portfolio_upper"),
    ];
    for (command, field) in estimates {
        let value = |path: &Path| {
            json(&format!("{command} --input returns --standardize none"), &[path])
                .pointer(field)
                .unwrap()
                .as_f64()
                .unwrap()
        };
        let (kept, shuffled) = (value(&paths[0]), value(&paths[1]));
        assert!((kept - shuffled).abs() <= 1e-9 * kept.abs(), "{command} {field}: {kept} and {shuffled}");
    }
}

#[test]
fn a_workspace_brings_its_data_and_settings_and_options_override_them() {
    let workspace = [Path::new(WORKSPACE)];
    let leading_gaps =
        |object: Value| object["rho"].as_array().unwrap().iter().take_while(|value| value.is_null()).count();
    let windows = |object: Value| object["rho"].as_array().unwrap().len() - leading_gaps(object.clone());
    assert_eq!(windows(json("rho", &workspace)), windows(json("rho --window 30", &workspace)) + 10);
    assert_eq!(json("monitor", &workspace), json("monitor --seed 42 --window 20", &workspace));
    let columns = json("data", &workspace)["columns"].clone();
    for command in COMMANDS.into_iter().filter(|&command| command != "scatter") {
        assert_eq!(json(command, &workspace)["columns"], columns, "{command}");
    }
}

#[test]
fn options_out_of_range_are_refused_by_name() {
    let cases = [
        "rho --window 0",
        "monitor --alpha 2",
        "monitor --lag 0",
        "drill --min-size 99",
        "lcp --growth 1",
        "tails --nu 1",
        "bearbull --p NaN",
        "var --weights 1,2",
        "stress --correlation 7",
    ];
    for case in cases {
        let output = comove(&format!("{case} --sample jump"), &[]);
        let (message, option) = (String::from_utf8_lossy(&output.stderr), case.split(' ').nth(1).unwrap());
        assert!(matches!(output.status.code(), Some(1 | 2)) && message.contains(option), "{case}: {message}");
    }
}

#[test]
fn the_report_is_never_written_over_its_data() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prices.csv");
    write_panel(&path, &prices(2, 30));
    let before = std::fs::read(&path).unwrap();
    assert!(!comove("report -o", &[&path, &path]).status.success());
    assert_eq!(std::fs::read(&path).unwrap(), before);
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_it_points_to_the_subcommands() {
    let output = comove("", &[]);
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("subcommand"));
}
