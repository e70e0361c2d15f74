//! What all subcommands that analyse data share: their common options, and the way from a file to its output.

use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::option::set;
use super::output::Output;
use super::{input, progress_bar};
use crate::analysis::Estimator;
use crate::pages::Context;
use crate::session::workspace::{Workspace, atomic};
use crate::session::{Cache, Defaults, Settings};
use crate::stats::random::DEFAULT_SEED;
use crate::{Error, Progress, Result};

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
pub struct Common {
    #[arg(long, value_enum, help = format!("The version of the rank estimators [default: {}]", super::option::name_of(Estimator::default())))]
    estimator: Option<Estimator>,
    #[arg(long, value_name = "N", help = format!("The seed of every random procedure [default: {DEFAULT_SEED}]"))]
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
    pub json: bool,
}

impl Common {
    pub fn configure(&self, settings: &mut Settings) {
        set(&mut settings.estimator, self.estimator);
        set(&mut settings.seed, self.seed);
        set(&mut settings.defaults, self.fitted.then_some(Defaults::Fitted));
    }

    /// Runs `work` on the threads that were asked for, and shows its progress.
    pub fn working<T: Send>(&self, work: impl FnOnce(&Progress) -> Result<T> + Send) -> Result<T> {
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
    pub fn output(&self, progress: &Progress) -> Result<Output> {
        self.own.writes_to().map_or(Ok(()), |path| atomic::spare_inputs(path, self.input.files()))?;
        let (mut settings, name, prepared) = match self.input.load(self.own.defaults(), progress)? {
            Some(Workspace { settings, dataset, sources, .. }) => {
                self.own.writes_to().map_or(Ok(()), |path| atomic::spare_inputs(path, &sources))?;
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

    pub fn run(&self) -> Result<()> {
        self.common.working(|progress| self.output(progress))?.print()
    }
}
