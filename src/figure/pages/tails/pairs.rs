//! The matrix of ν, ρ, λ or p for every pair.

use super::basket_table::BasketRows;
use super::{PairMeasure, STRICT_LEVEL, nu_text};
use crate::Result;
use crate::analysis::tails::LEAST_NU;
use crate::figure::{Axis, Chart, Context, Figure, Grid, Ink, Layer, Link, Mark, Page, Prominence, Ramp, format};

/// Past this ν a pair is all but Gaussian, and its cell is faint.
const FAINT_NU: f64 = 20.0;

pub fn pairs(context: &Context) -> Result<Figure> {
    let rows = BasketRows::new(context, 2)?;
    let figure = rows.figure().row(Prominence::Main, [matrix(&rows, context.settings.tails.matrix).into()]);
    let larger = rows.panel.width() > 2;
    let figure = figure.row(Prominence::Detail, [rows.table().into()]);
    Ok(if larger { figure.lead("See larger baskets", Link::to(Page::TailBaskets)) } else { figure })
}

fn matrix(rows: &BasketRows, measure: PairMeasure) -> Chart {
    let (panel, width) = (&rows.panel, rows.panel.width());
    let mut values = vec![f64::NAN; width * width];
    for pair in rows.all.baskets.iter() {
        let value = match measure {
            PairMeasure::Nu => Some(pair.nu),
            PairMeasure::Rho => pair.correlation,
            PairMeasure::Lambda => pair.tail_dependence(),
            PairMeasure::P => Some(rows.all.scaling.p_value(pair.gaussian_statistic)),
        };
        let (i, j) = (pair.series[0], pair.series[1]);
        values[i * width + j] = value.unwrap_or(f64::NAN);
        values[j * width + i] = values[i * width + j];
    }
    let two_decimals: fn(f64) -> String = |value| format::fixed(value, 2);
    let (ramp, ends, label): (_, _, fn(f64) -> String) = match measure {
        PairMeasure::Nu => {
            (Ramp::Sequential, [FAINT_NU, LEAST_NU], |nu| if nu < 1e3 { nu_text(nu) } else { "> 999".into() })
        }
        PairMeasure::Rho => (Ramp::Diverging, [-1.0, 1.0], two_decimals),
        PairMeasure::Lambda => (Ramp::Sequential, [0.0, values.iter().copied().fold(0.1, f64::max)], two_decimals),
        PairMeasure::P => (Ramp::Sequential, [0.05, STRICT_LEVEL], format::p_value),
    };
    let pairs = Some(((0..width).map(|series| panel.id(series)).collect(), Page::TailCurve));
    let axis = Axis::categories("Series", panel.names().map(|name| format::shortened(name, 14)));
    let grid = Grid { columns: width, values, ramp, ends, label, pairs };
    Chart::new(measure.title(), axis.clone(), axis)
        .layer(Layer::new(measure.title(), Ink::Primary, Mark::Grid(grid)))
        .square()
}
