//! Mean bear and bull rho of a whole panel, against the share p.

use std::sync::Arc;

use super::corner::Bounds;
use super::pairs::measure;
use super::{MeanGap, Options, cost};
use crate::analysis::pairs;
use crate::data::Panel;
use crate::stats::pair_count;
use crate::{Progress, Result};

/// The shares run up to a half in this many steps.
const STEPS: u32 = 20;
/// The curve takes at most so many pairs times rows. More would not move its lines by their own width.
const PAIR_ROWS: usize = 1_200_000;
/// However long the panel is, it takes this many pairs if there are so many.
const FEWEST_PAIRS: usize = 45;
/// Corners that hold fewer rows than this on average give a rho that is nearly all noise.
const FEWEST_ROWS: f64 = 6.0;

pub struct MeanCurve {
    /// The pairs behind it: all of them, or so many spread evenly over the panel.
    pub pairs: usize,
    /// Each share p = q with its means, where the corners hold enough rows to draw.
    pub points: Vec<(f64, MeanGap)>,
}

/// It takes only the estimator from `options`.
pub fn mean_curve(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<MeanCurve>> {
    cost::require_pairs(panel, options)?;
    progress.kept(
        panel,
        options.estimator,
        |_| 1 << 12,
        |panel, &estimator, progress| {
            let stride = pair_count(panel.width()).div_ceil((PAIR_ROWS / panel.rows()).max(FEWEST_PAIRS));
            let chosen: Vec<[usize; 2]> = pairs(panel.width()).step_by(stride).collect();
            let shares = (1..=STEPS).map(|step| f64::from(step) / f64::from(2 * STEPS));
            let at = |share: f64| chosen.iter().flat_map(move |&series| Bounds::both(series, [share; 2]));
            let bounds: Vec<Bounds> = shares.clone().flat_map(at).collect();
            let found = measure(panel, &bounds, &Options { estimator, resamples: 0, ..Options::default() }, progress)?;
            let points = shares.zip(found.chunks(chosen.len()).map(MeanGap::of));
            Ok(MeanCurve {
                pairs: chosen.len(),
                points: points.filter(|(_, means)| means.rows >= FEWEST_ROWS).collect(),
            })
        },
    )
}
