//! The command line.

mod analysis;
mod bearbull;
mod data;
mod drill;
mod flags;
mod input;
mod lcp;
mod matrix;
mod monitor;
mod option;
mod output;
mod progress_bar;
mod regimes;
mod report;
mod rho;
mod scatter;
mod simulate;
mod story;
mod stress;
mod study;
mod tails;
#[cfg(test)]
mod tests;
mod var;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use self::analysis::{Analysis, Common, WithData};
pub use self::flags::with_flags;
use self::option::set;
use self::output::Output;
use crate::Result;

const EXAMPLES: &str = "\
Examples:
  comove                                      Open the window on the last work, or on exchange rates
  comove a.csv b.xlsx                         Open the window on two files, joined on date
  comove regimes --sample fx                  When did the currencies' dependence change?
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
    /// Find every change in how the series move together, and the regimes between them
    Regimes(WithData<regimes::Args>),
    /// Watch rolling rho with a control chart, and scan it for breaks
    Monitor(WithData<monitor::Args>),
    /// The clustered correlation matrix of a period, or of two compared
    Matrix(WithData<matrix::Args>),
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
    /// Write a workspace's story as PowerPoint slides
    Story(story::Args),
    /// Write the whole analysis as one HTML file
    Report(WithData<report::Args>),
}
