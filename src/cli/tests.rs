use clap::{CommandFactory, Parser};
use serde_json::Value;

use super::*;
use crate::chart::export::csv;
use crate::pages::computed;
use crate::session::{Page, Settings};
use crate::{Progress, Sample};

#[test]
fn no_two_options_clash() {
    Program::command().debug_assert();
}

fn json(arguments: &str) -> Value {
    let progress = &Progress::default();
    let output = match Program::parse_from(format!("comove {arguments} --sample jump --json").split(' ')).command {
        Some(Command::Rho(command)) => command.output(progress),
        Some(Command::Lcp(command)) => command.output(progress),
        Some(Command::Var(command)) => command.output(progress),
        _ => unreachable!("only these are compared"),
    };
    serde_json::from_slice(&output.unwrap().into_bytes()).unwrap()
}

/// Each column of the CSV of the page's first chart, as its dates and values.
fn exported(page: Page) -> Vec<Vec<(String, f64)>> {
    let figure = computed(page, &Sample::Jump.load().unwrap(), &Settings::default());
    let bytes = csv::of_chart(figure.unwrap().charts().next().unwrap(), csv::Dialect::of_file(false)).unwrap();
    let records: Vec<_> = ::csv::Reader::from_reader(bytes.as_slice()).into_records().map(Result::unwrap).collect();
    let column = |place: usize| {
        records.iter().filter_map(|record| Some((record[0].to_owned(), record[place].parse().ok()?))).collect()
    };
    (1..records[0].len()).map(column).collect()
}

#[test]
fn the_csv_of_a_chart_holds_the_numbers_that_the_json_gives() {
    let cases = [
        ("rho", Page::Monitor, ["/rho", "/pairwise"]),
        ("lcp", Page::LcpPath, ["/steady_theta", "/window_theta"]),
        ("var", Page::Backtest, ["/pnl", "/results/6/var"]),
    ];
    for (command, page, fields) in cases {
        let (object, columns) = (json(command), exported(page));
        for field in fields {
            let values =
                object["dates"].as_array().unwrap().iter().zip(object.pointer(field).unwrap().as_array().unwrap());
            let expected: Vec<(String, f64)> =
                values.filter_map(|(date, value)| Some((date.as_str()?.to_owned(), value.as_f64()?))).collect();
            assert!(expected.len() > 300 && columns.contains(&expected), "{command} {field}");
        }
    }
}

#[test]
fn every_setting_that_a_message_can_name_is_a_flag_of_some_subcommand() {
    let mut program = Program::command();
    program.build();
    let arguments = program.get_subcommands().flat_map(|command| command.get_arguments());
    let flags: Vec<String> = arguments.filter_map(|argument| Some(format!("--{}", argument.get_long()?))).collect();
    // In refusing a name, serde lists all that it knows.
    let refusal = serde_json::from_str::<crate::setting::Setting>("\"\"").unwrap_err().to_string();
    let named: String = refusal.split('`').skip(3).step_by(2).map(|name| format!(" ‹{name}›")).collect();
    let written = with_flags(&named);
    let written: Vec<&str> = written.trim_matches([' ', '(', ')']).split(", ").collect();
    let unknown: Vec<_> = written.iter().filter(|&flag| !flags.iter().any(|known| known == flag)).collect();
    assert!(written.len() > 50 && unknown.is_empty(), "{unknown:?}");
}
