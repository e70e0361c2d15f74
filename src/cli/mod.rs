//! The command line.

mod bearbull;
mod data;
mod drill;
mod input;
mod lcp;
mod monitor;
mod output;
mod progress_bar;
mod rho;
mod scatter;
mod simulate;
mod stress;
mod tails;
mod var;

use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, Parser, Subcommand};

use self::output::Output;
use crate::analysis::Estimator;
use crate::figure::{Cache, Context, Settings};
use crate::{Error, Progress, Result};

#[derive(Parser)]
#[command(name = "comove", version, about)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show what was read, with diagnostics of each series
    Data(WithData<data::Args>),
    /// Rolling Spearman's rho: multivariate, pairwise and weighted
    Rho(WithData<rho::Args>),
    /// Find when dependence changed, and whether that beats chance
    Monitor(WithData<monitor::Args>),
    /// Find the sub-portfolios behind a change
    Drill(WithData<drill::Args>),
    /// Follow a Clayton copula through time, on adaptive intervals
    Lcp(WithData<lcp::Args>),
    /// Backtest Value-at-Risk by three methods
    Var(WithData<var::Args>),
    /// Test for joint extremes beyond the Gaussian, with the t copula
    Tails(WithData<tails::Args>),
    /// Count the corners of a pair, and rank copula families by AIC
    Scatter(WithData<scatter::Args>),
    /// Compare rho in falling and rising markets
    Bearbull(WithData<bearbull::Args>),
    /// Price the Gaussian assumption: joint falls, options and defaults
    Stress(WithData<stress::Args>),
    /// Write a simulated panel as CSV
    Simulate(simulate::Args),
}

/// A subcommand that analyses data.
trait Analysis {
    /// Lays the options that were given over the defaults, or over a workspace's settings.
    fn configure(&self, settings: &mut Settings) -> Result<()>;

    fn run(&self, context: &Context, output: &mut Output) -> Result<()>;
}

#[derive(Args)]
struct WithData<A: Args> {
    #[command(flatten)]
    own: A,
    #[command(flatten)]
    input: input::Args,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
struct Common {
    /// The version of the rank estimators [default: corrected]
    #[arg(long, value_enum)]
    estimator: Option<Estimator>,
    /// The seed of every random procedure [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of threads; results do not depend on it [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print one JSON object instead of tables
    #[arg(long)]
    json: bool,
}

/// Overwrites a setting with its option, if that was given.
fn set<T>(setting: &mut T, option: Option<T>) {
    if let Some(value) = option {
        *setting = value;
    }
}

impl<A: Args + Analysis> WithData<A> {
    fn run(&self) -> Result<()> {
        if let Some(threads) = self.common.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.build_global().map_err(|error| Error::InvalidOption(format!("--threads {threads}: {error}")))?;
        }
        let progress = Progress::default();
        let output = progress_bar::during(&progress, || {
            let mut settings = Settings::default();
            let prepared = self.input.load(&mut settings, &progress).map(Arc::new);
            set(&mut settings.estimator, self.common.estimator);
            set(&mut settings.seed, self.common.seed);
            self.own.configure(&mut settings)?;
            let context = Context {
                prepared: &prepared,
                settings: &settings,
                progress: &progress,
                cache: &Cache::default(),
                early: None,
            };
            let mut output = Output::new(self.common.json, context.data().ok());
            self.own.run(&context, &mut output).map(|()| output)
        })?;
        output.print()
    }
}

/// Runs the `comove` program on the arguments of this process.
pub fn run_program() -> ExitCode {
    let outcome = match Program::parse().command {
        Command::Data(command) => command.run(),
        Command::Rho(command) => command.run(),
        Command::Monitor(command) => command.run(),
        Command::Drill(command) => command.run(),
        Command::Lcp(command) => command.run(),
        Command::Var(command) => command.run(),
        Command::Tails(command) => command.run(),
        Command::Scatter(command) => command.run(),
        Command::Bearbull(command) => command.run(),
        Command::Stress(command) => command.run(),
        Command::Simulate(command) => command.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("comove: {error}");
            ExitCode::FAILURE
        }
    }
}
