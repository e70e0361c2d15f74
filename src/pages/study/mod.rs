//! The Lab's studies as figures.

mod corner;
mod lcp;
mod regimes;
mod rho;
mod table;
mod tails;
mod verdicts;

use crate::analysis::study::Options;
use crate::pages::{Context, Figure};
pub use crate::session::settings::study::{Settings, Study};
use crate::{Progress, Result};

pub fn figure(context: &Context) -> Result<Figure> {
    let Settings { study, size } = context.settings.study;
    let options = Options { size, seed: context.settings.seed };
    // A study's figure holds a few thousand points at most.
    let figure = context.progress.kept(
        &(),
        (study, options),
        |_| 1 << 20,
        |(), &(study, options), progress| builder(study)(options, progress),
    )?;
    Ok(Figure::clone(&figure))
}

fn builder(study: Study) -> fn(Options, &Progress) -> Result<Figure> {
    match study {
        Study::RhoDimension => rho::dimension,
        Study::MonitorErrors => rho::monitor_errors,
        Study::RegimesAndScan => regimes::beside_scan,
        Study::LcpBands => lcp::bands,
        Study::LcpDelay => lcp::delay,
        Study::LcpDivergence => lcp::divergence,
        Study::NuRecovery => tails::recovery,
        Study::StatisticLaw => tails::statistic_law,
        Study::TDistance => tails::distance,
        Study::CornerRho => corner::by_family,
        Study::CornerPower => corner::power,
        Study::FalseFindings => verdicts::false_findings,
    }
}

/// A study at its quick size, which needs no data.
#[cfg(test)]
fn quick(study: Study) -> Figure {
    let settings = crate::session::Settings {
        study: Settings { study, size: crate::analysis::study::Size::Quick },
        ..Default::default()
    };
    crate::pages::with_panel(&crate::data::Panel::from_columns(Vec::new()).unwrap(), &settings, figure).unwrap()
}
