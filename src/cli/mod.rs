//! The command line.

mod bearbull;
mod data;
mod drill;
mod flags;
mod input;
mod lcp;
mod monitor;
mod output;
mod progress_bar;
mod report;
mod rho;
mod scatter;
mod simulate;
mod stress;
mod study;
mod tails;
#[cfg(test)]
mod tests;
mod var;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, Parser, Subcommand};

pub use self::flags::with_flags;
use self::output::Output;
use crate::analysis::Estimator;
use crate::pages::Context;
use crate::session::workspace::{Workspace, atomic};
use crate::session::{Cache, Defaults, Settings};
use crate::{Error, Progress, Result};

const EXAMPLES: &str = "\
Examples:
  comove                                      Open the window on the last work, or on exchange rates
  comove a.csv b.xlsx                         Open the window on two files, joined on date
  comove monitor --sample fx                  When did the currencies' dependence change?
  comove drill prices.csv --at 2020-03-10     Which series changed on that date?
  comove tails prices.csv --baskets 2 --json  Test every pair for joint extremes
  comove report work.comove -o report.html    Write the whole analysis of a workspace";

#[derive(Parser)]
#[command(name = "comove", version, about, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Program {
    /// Data files, or one workspace, to open in the window
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

macro_rules! commands {
    ($($(#[$about:meta])+ $name:ident($arguments:ty),)+) => {
        // Deferred, so that only the options of the subcommand that is run are ever built.
        #[derive(Subcommand)]
        #[command(defer = true)]
        pub enum Command { $($(#[$about])+ $name($arguments)),+ }

        impl Command {
            pub fn run(&self) -> Result<()> {
                match self { $(Self::$name(command) => command.run()),+ }
            }
        }
    };
}

commands! {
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
    /// Rerun the papers' simulation studies
    Study(study::Args),
    /// Write the whole analysis as one HTML file
    Report(WithData<report::Args>),
}

/// A subcommand that analyses data.
pub trait Analysis {
    /// Lays the options that were given over the defaults, or over a workspace's settings.
    fn configure(&self, settings: &mut Settings) -> Result<()>;

    /// The file that it writes, if any.
    fn writes_to(&self) -> Option<&Path> {
        None
    }

    /// Where settings that are not given get their values, unless a workspace says.
    fn defaults(&self) -> Defaults {
        Defaults::Paper
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()>;
}

#[derive(Args)]
pub struct WithData<A: Args> {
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
    /// Fit the defaults to the number of rows, as the window does, even where the paper's would run
    #[arg(long)]
    fitted: bool,
    /// Go on with work that is refused for taking too long
    #[arg(long)]
    force: bool,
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

impl Common {
    fn configure(&self, settings: &mut Settings) {
        set(&mut settings.estimator, self.estimator);
        set(&mut settings.seed, self.seed);
        set(&mut settings.defaults, self.fitted.then_some(Defaults::Fitted));
    }

    /// Runs `work` on the threads that were asked for, and shows its progress.
    fn working<T: Send>(&self, work: impl FnOnce(&Progress) -> Result<T> + Send) -> Result<T> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.build_global().map_err(|error| Error::InvalidOption(format!("--threads {threads}: {error}")))?;
        }
        let progress = Progress::default().remembering(Cache::shared());
        let progress = if self.force { progress.forced() } else { progress };
        // From inside the pool, a parallel step starts without waking a thread and then sleeping for it.
        progress_bar::during(&progress, || rayon::scope(|_| work(&progress)))
    }
}

impl<A: Args + Analysis + Sync> WithData<A> {
    fn output(&self, progress: &Progress) -> Result<Output> {
        self.own.writes_to().map_or(Ok(()), |path| atomic::spare_inputs(path, self.input.files()))?;
        let (mut settings, name, prepared) = match self.input.load(self.own.defaults(), progress)? {
            Some(Workspace { settings, dataset, .. }) => {
                let prepared = crate::data::prepare(&dataset, &settings.preparation, progress)?;
                (settings, dataset.name().to_owned(), Ok(Arc::new(prepared)))
            }
            // The stress calculators can do without.
            None => (Settings::default(), String::new(), Err(input::nothing_named())),
        };
        self.common.configure(&mut settings);
        self.own.configure(&mut settings)?;
        let context = Context { prepared: &prepared, settings: &settings, progress, early: None };
        let mut output = Output::new(self.common.json, &name, context.data().ok());
        self.own.run(&context, &mut output).map(|()| output)
    }

    fn run(&self) -> Result<()> {
        self.common.working(|progress| self.output(progress))?.print()
    }
}
