//! The matrix of ν, ρ, λ or p for every pair.

use super::PairMeasure;
use super::basket_table::BasketRows;
use super::scales::{STRICT_LEVEL, nu_text};
use crate::Result;
use crate::analysis::tails::{Basket, LEAST_NU};
use crate::chart::{Chart, Ink, Link, Ramp, format};
use crate::pages::charts::{Shading, pair_matrix};
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;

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
    let value = |pair: &Basket| match measure {
        PairMeasure::Nu => Some(pair.nu),
        PairMeasure::Rho => pair.correlation,
        PairMeasure::Lambda => pair.tail_dependence(),
        PairMeasure::P => Some(rows.all.scaling.p_value(pair.gaussian_statistic)),
    };
    let sequential = |ends, label| Shading { ink: Ink::Primary, ramp: Ramp::Sequential, ends, label };
    let two_decimals: fn(f64) -> String = |value| format::fixed(value, 2);
    let shading = match measure {
        PairMeasure::Nu => sequential([FAINT_NU, LEAST_NU], |nu| if nu < 1e3 { nu_text(nu) } else { "> 999".into() }),
        PairMeasure::Rho => Shading { ramp: Ramp::Diverging, ..sequential([-1.0, 1.0], two_decimals) },
        PairMeasure::Lambda => {
            sequential([0.0, rows.all.baskets.iter().filter_map(value).fold(0.1, f64::max)], two_decimals)
        }
        PairMeasure::P => sequential([0.05, STRICT_LEVEL], format::p_value),
    };
    let pairs = rows.all.baskets.iter().map(|pair| ([pair.series[0], pair.series[1]], value(pair)));
    pair_matrix(measure.title(), &rows.panel, pairs, shading, Page::TailCurve)
}
