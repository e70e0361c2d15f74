//! The moving window's θ on some of the days. It takes one pass over the rows, so it can be shown before the paths.

use std::sync::Arc;

use rayon::prelude::*;

use super::Options;
use super::curve::{Curve, Sums};
use super::ranked::Ranked;
use crate::data::{Panel, Stamp};
use crate::{Progress, Result};

/// So many windows end within the length of one, which is enough for a smooth line.
const ENDS_A_WINDOW: usize = 10;
/// More points than this would not show on a chart.
const MOST_ENDS: usize = 1_000;

/// The lists run parallel, and end on the last day.
pub struct Sketch {
    pub dates: Vec<Stamp>,
    pub theta: Vec<f64>,
}

pub fn sketch(panel: &Panel, options: &Options, progress: &Progress) -> Result<Arc<Sketch>> {
    options.require(panel)?;
    panel.kept(options.window.min(panel.rows()), progress, |panel, &window, progress| {
        let stride = window.div_ceil(ENDS_A_WINDOW).max(panel.rows() / MOST_ENDS);
        let mut ends: Vec<usize> = (window..=panel.rows()).rev().step_by(stride).collect();
        ends.reverse();
        // Cut wherever a window starts or ends, and every window is a run of whole pieces.
        let mut cuts: Vec<usize> = ends.iter().flat_map(|&end| [end - window, end]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let ranked = Ranked::new(panel, progress)?;
        let pieces: Vec<Curve> =
            cuts.par_windows(2).map(|cut| ranked.total(cut[0]..cut[1], progress)).collect::<Result<_>>()?;
        let mut sums = Sums::with_capacity(pieces.len());
        pieces.into_iter().for_each(|piece| sums.push(piece));
        let piece_at = |row: usize| cuts.partition_point(|&cut| cut < row);
        let theta =
            |&end: &usize| ranked.likelihood.theta(sums.over(piece_at(end - window)..piece_at(end)).peak().place);
        Ok(Sketch {
            dates: ends.iter().map(|end| panel.stamps()[end - 1]).collect(),
            theta: ends.iter().map(theta).collect(),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::lcp::{run, tests::clayton_panel};

    #[test]
    fn the_sketch_lies_on_the_path_of_the_moving_window() {
        let (panel, progress) = (clayton_panel(4, &[(300, 0.2), (311, 1.5)], 1), &Progress::default());
        let options = Options { window: 247, ..Options::default() };
        let (sketch, path) = (sketch(&panel, &options, progress).unwrap(), run(&panel, &options, progress).unwrap());
        assert_eq!((sketch.dates.len(), sketch.dates.last()), (15, path.dates.last()));
        for (date, theta) in sketch.dates.iter().zip(&sketch.theta) {
            let day = path.dates.iter().position(|day| day == date).unwrap();
            assert!((theta - path.window_theta[day].unwrap()).abs() < 1e-8, "{date}");
        }
    }
}
