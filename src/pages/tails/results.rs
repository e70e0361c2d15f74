//! The results behind the pages, cached so that γ, the level and ν₀ refit nothing.

use std::sync::Arc;

use crate::Result;
use crate::analysis::tails::{Basket, Baskets, Fit, Gamma, Ranking, Scaling, require_level};
use crate::data::Panel;
use crate::pages::Context;

pub fn ranking(context: &Context, panel: &Panel) -> Result<Arc<Ranking>> {
    let bytes = |_: &Ranking| (panel.rows() + panel.width()) * panel.width() * size_of::<f64>();
    context.cached_sized(&panel.digest(), bytes, || Ranking::new(panel, context.progress))
}

/// The fit with the default γ, whatever the settings say.
pub fn unscaled_fit(context: &Context, panel: &Panel) -> Result<Arc<Fit>> {
    Fit::require(panel)?;
    let bytes = |_: &Fit| 2 * panel.width().pow(2) * size_of::<f64>();
    context.cached_sized(&panel.digest(), bytes, || Fit::new(&*ranking(context, panel)?, context.progress))
}

pub fn fit(context: &Context, panel: &Panel) -> Result<Fit> {
    let fit = unscaled_fit(context, panel)?;
    let scaling = scaling(context, panel, None, |seed| Scaling::of_fit(&fit, panel.rows(), seed, context.progress))?;
    Ok(Fit::clone(&fit).scaled(scaling))
}

/// The baskets of the whole panel, with the default γ.
pub fn unscaled_baskets(context: &Context, size: usize) -> Result<Baskets> {
    let panel = context.panel()?;
    Baskets::require(panel, size)?;
    let bytes = |all: &Baskets| all.baskets.len() * (size_of::<Basket>() + size * size_of::<usize>());
    let compute = || Baskets::new(&*ranking(context, panel)?, size, context.progress);
    Ok(Baskets::clone(&*context.cached_sized(&(panel.digest(), size), bytes, compute)?))
}

pub fn fitted_baskets(context: &Context, size: usize) -> Result<Baskets> {
    require_level(context.settings.tails.alpha)?;
    let (panel, baskets) = (context.panel()?, unscaled_baskets(context, size)?);
    let simulate = |seed| Scaling::of_baskets(&*ranking(context, panel)?, size, seed, context.progress);
    Ok(baskets.scaled(scaling(context, panel, Some(size), simulate)?))
}

fn scaling(
    context: &Context,
    panel: &Panel,
    basket_size: Option<usize>,
    simulate: impl FnOnce(u64) -> Result<Scaling>,
) -> Result<Scaling> {
    let seed = context.settings.seed;
    match context.settings.tails.gamma {
        Gamma::Fixed(gamma) => Scaling::fixed(gamma),
        Gamma::Simulated => {
            Ok(*context.cached_sized(&(panel.digest(), basket_size, seed), size_of_val, || simulate(seed))?)
        }
    }
}
