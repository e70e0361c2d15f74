//! `comove simulate`.

use std::path::PathBuf;

use super::option::set;
use super::output::print_bytes;
use super::progress_bar;
use crate::copula::Family;
use crate::copula::scenario::{Entry, Plant, Scenario, Segment, samples};
use crate::data::Dataset;
use crate::session::workspace::{Workspace, atomic};
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Progress, Result, Sample};

const EXAMPLES: &str = "\
Each list has one value a segment, and a short list repeats its last value. With no list at all, Clayton's τ jumps
from 0.2 to 0.5 after 500 of 1,000 rows.

Examples:
  comove simulate --rows 2500 --family t --tau 0.3 --nu 5 -o heavy.csv
  comove simulate --series 8 --group 1,2,3 --rows 600,400 --tau 0.1,0.5 -o break.csv
  comove simulate --rows 1500 --tau 0.4 --plant crisis,regrouping -o hidden.csv
  comove simulate --sample books -o books.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[arg(help = format!("The seed of the simulation [default: {}]", DEFAULT_SEED))]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Write built-in data, in place of a scenario
    #[arg(long, value_enum, conflicts_with = "scenario")]
    sample: Option<Sample>,
    /// Write the scenario of this workspace's Lab, with its seed
    #[arg(long, value_name = "FILE", conflicts_with_all = ["scenario", "sample"])]
    workspace: Option<PathBuf>,
    #[command(flatten)]
    scenario: ScenarioArgs,
}

#[derive(clap::Args)]
#[group(id = "scenario")]
#[command(next_help_heading = "Scenario")]
struct ScenarioArgs {
    #[arg(help = format!("The number of series [default: {}]", Scenario::default().series))]
    #[arg(long, value_name = "N")]
    series: Option<usize>,
    /// The series, numbered from 1, that the segments apply to [default: all]
    #[arg(long, value_name = "I,J", value_delimiter = ',')]
    group: Vec<std::num::NonZeroUsize>,
    #[arg(help = format!("Kendall's τ that the series outside the group keep [default: {}]", Scenario::default().base_tau))]
    #[arg(long, value_name = "TAU", allow_negative_numbers = true)]
    base_tau: Option<f64>,
    #[arg(help = format!("The rows of each segment [default: {}]", Segment::default().rows))]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    rows: Vec<usize>,
    #[arg(help = format!("The copula of each segment [default: {}]", Segment::default().recipe.family.label().to_lowercase()))]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_enum)]
    family: Vec<Family>,
    #[arg(help = format!("Kendall's τ of each segment [default: {}]", Segment::default().recipe.tau))]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    tau: Vec<f64>,
    #[arg(help = format!("The degrees of freedom of each segment, for the t copula [default: {}]", Segment::default().recipe.nu))]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    nu: Vec<f64>,
    #[arg(help = format!("The share of Clayton or Gumbel rows in each segment, for a mixture [default: {}]", Segment::default().recipe.weight))]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    weight: Vec<f64>,
    #[arg(help = format!("How each segment after the first starts [default: {}]", Entry::default().label().to_lowercase()))]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_enum)]
    entry: Vec<Entry>,
    #[arg(help = format!("How many series on the group has moved in each segment [default: {}]", Segment::default().shift))]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    shift: Vec<usize>,
    /// Changes to plant, each in the middle of the segment where it shows best
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_enum)]
    plant: Vec<Plant>,
}

impl Args {
    pub fn run(&self) -> Result<()> {
        let progress = Progress::default();
        let bytes = progress_bar::during(&progress, || as_csv(&self.dataset(&progress)?))?;
        match &self.output {
            Some(path) => atomic::write(path, &bytes),
            None => print_bytes(&bytes),
        }
    }

    fn dataset(&self, progress: &Progress) -> Result<Dataset> {
        if let Some(path) = &self.workspace {
            self.output.iter().try_for_each(|output| atomic::spare_inputs(output, &[path]))?;
            let settings = Workspace::open(path)?.settings;
            return settings.scenario.simulate(self.seed.unwrap_or(settings.seed), progress);
        }
        match (self.sample, self.seed) {
            (None, seed) => self.scenario.build()?.simulate(seed.unwrap_or(DEFAULT_SEED), progress),
            (Some(sample), None) => sample.load(),
            (Some(Sample::Books), Some(seed)) => samples::books(seed),
            (Some(Sample::Jump), Some(seed)) => samples::jump(seed),
            (Some(Sample::Calm), Some(seed)) => samples::calm(seed),
            (Some(Sample::Fx | Sample::Yen), Some(_)) => {
                Err(Error::InvalidOption("That sample is real data, so it takes no seed (--seed).".into()))
            }
        }
    }
}

impl ScenarioArgs {
    fn build(&self) -> Result<Scenario> {
        let mut scenario =
            Scenario { group: self.group.iter().map(|number| number.get() - 1).collect(), ..Scenario::default() };
        set(&mut scenario.series, self.series);
        set(&mut scenario.base_tau, self.base_tau);
        let entered = if self.entry.is_empty() { 0 } else { self.entry.len() + 1 };
        let lengths = [
            self.rows.len(),
            self.family.len(),
            self.tau.len(),
            self.nu.len(),
            self.weight.len(),
            self.shift.len(),
            entered,
        ];
        if let Some(count @ 1..) = lengths.into_iter().max() {
            scenario.segments = (0..count).map(|place| self.segment(place)).collect();
        }
        self.plant.iter().try_fold(scenario, |scenario, &plant| scenario.planted(plant))
    }

    fn segment(&self, place: usize) -> Segment {
        fn at<T: Copy>(list: &[T], place: usize) -> Option<T> {
            list.get(place).or(list.last()).copied()
        }
        let mut segment = Segment::default();
        set(&mut segment.rows, at(&self.rows, place));
        set(&mut segment.recipe.family, at(&self.family, place));
        set(&mut segment.recipe.tau, at(&self.tau, place));
        set(&mut segment.recipe.nu, at(&self.nu, place));
        set(&mut segment.recipe.weight, at(&self.weight, place));
        set(&mut segment.shift, at(&self.shift, place));
        set(&mut segment.entry, place.checked_sub(1).and_then(|change| at(&self.entry, change)));
        segment
    }
}

/// Every digit is kept, so that the file gives the same numbers as the data in memory.
fn as_csv(dataset: &Dataset) -> Result<Vec<u8>> {
    let (mut header, mut columns) = (vec!["Date".to_owned()], Vec::new());
    for series in dataset.series() {
        match &series.var {
            Some(_) => header.extend(["P&L", "VaR"].map(|part| format!("{} {part}", series.name))),
            None => header.push(series.name.clone()),
        }
        columns.extend([&series.values].into_iter().chain(&series.var));
    }
    let fault = |error: &dyn std::fmt::Display| Error::Internal(error.to_string());
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header).map_err(|error| fault(&error))?;
    for (row, stamp) in dataset.stamps().iter().enumerate() {
        let cell = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        let cells = columns.iter().map(|column| cell(column.0[row]));
        writer.write_record([stamp.to_string()].into_iter().chain(cells)).map_err(|error| fault(&error))?;
    }
    writer.into_inner().map_err(|error| fault(&error))
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::data::{self, ImportOptions, Preparation, Source};

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        args: Args,
    }

    fn parse(line: &str) -> Result<Args, clap::Error> {
        Line::try_parse_from(["simulate"].into_iter().chain(line.split_whitespace())).map(|line| line.args)
    }

    #[test]
    fn short_lists_repeat_their_last_value() {
        let scenario = parse("--group 1,3 --family t --tau -0.1,0.2,0.4 --rows 9,7 --entry smooth")
            .unwrap()
            .scenario
            .build()
            .unwrap();
        let segments: Vec<_> = scenario.segments.iter().map(|s| (s.rows, s.recipe.tau, s.entry)).collect();
        assert_eq!(segments, [(9, -0.1, Entry::Jump), (7, 0.2, Entry::Smooth), (7, 0.4, Entry::Smooth)]);
        assert_eq!((scenario.group, scenario.segments[2].recipe.family), ([0, 2].into(), Family::Student));
        assert_eq!(parse("").unwrap().scenario.build(), Ok(Scenario::default()));
        assert!(parse("--sample calm --rows 9").is_err() && parse("--group 0,1").is_err());
    }

    #[test]
    fn a_written_panel_reads_back_to_the_same_residuals() {
        let progress = Progress::default();
        for line in ["", "--series 2 --rows 12", "--sample books --seed 2", "--sample fx"] {
            let written = parse(line).unwrap().dataset(&progress).unwrap();
            let source = Source::Bytes { name: "panel.csv".into(), bytes: as_csv(&written).unwrap().into() };
            let read = data::read(&[source], &ImportOptions::default(), &progress).unwrap();
            let [written, read] = [written, read].map(|dataset| {
                let prepared = data::prepare(&dataset, &Preparation::default(), &progress).unwrap();
                (prepared.kind, prepared.residuals.width(), prepared.residuals.digest())
            });
            assert_eq!(read, written, "{line}");
        }
    }
}
