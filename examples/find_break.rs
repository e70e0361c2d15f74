//! The library without the window: find when dependence changed, and whether they crash together.
//!
//!     cargo run --release --no-default-features --example find_break [FILE...]

use comove::analysis::rho::Measure;
use comove::analysis::{monitor, tails};
use comove::data::{self, ImportOptions, Preparation, Source};
use comove::{Progress, Result, Sample};

fn main() -> Result<()> {
    let progress = Progress::default();
    let files: Vec<Source> = std::env::args_os().skip(1).map(|path| Source::Path(path.into())).collect();
    let dataset =
        if files.is_empty() { Sample::Fx.load()? } else { data::read(&files, &ImportOptions::default(), &progress)? };
    let panel = data::prepare(&dataset, &Preparation::default(), &progress)?.residuals;

    // Options start from the papers' values.
    let mut options = monitor::Options::default();
    options.alpha = 0.01;
    let breaks = monitor::run(&panel, &options, &progress)?.breaks;
    for found in breaks.iter().filter(|found| found.measure == Measure::Pairwise && found.beats_chance) {
        println!(
            "{}: rho went from {:.2} to {:.2} (chance p = {:.3})",
            found.date, found.before, found.after, found.chance_p
        );
    }

    let fit = tails::run(&panel, &tails::Options::default(), &progress)?;
    println!("The t copula has ν = {:.1}; against the Gaussian, Λ = {:.0}.", fit.nu, fit.gaussian.statistic);
    Ok(())
}
