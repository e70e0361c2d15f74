//! `comove tails`.

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::Estimate;
use crate::analysis::tails::{Basket, Baskets, Boundary, Fit, Gamma, Test};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::tails;
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The ν₀ to tabulate, each from 2 to 100000 [default: around the estimate, and out to the Gaussian]
    #[arg(long, value_delimiter = ',', value_name = "LIST", allow_negative_numbers = true)]
    nu: Option<Vec<f64>>,
    /// One ν₀ to test in the finding, beside the Gaussian
    #[arg(long, value_name = "NU", allow_negative_numbers = true)]
    nu0: Option<f64>,
    /// Λ is divided by 1 + γ: a number such as 0, 0.1 or 1, or "simulated" [default: 1]
    #[arg(long, value_parser = gamma, allow_negative_numbers = true)]
    gamma: Option<Gamma>,
    /// The level of the tests [default: 0.01]
    #[arg(long, allow_negative_numbers = true)]
    alpha: Option<f64>,
    /// Also test every basket of K series
    #[arg(long, value_name = "K")]
    baskets: Option<usize>,
    /// Also give the smallest Λ of each basket size that is quick to test
    #[arg(long)]
    by_size: bool,
    /// Like --by-size, with as many sizes as about a minute allows
    #[arg(long)]
    slow_sizes: bool,
}

fn gamma(text: &str) -> Result<Gamma, &'static str> {
    match text {
        "simulated" => Ok(Gamma::Simulated),
        _ => text.parse().map(Gamma::Fixed).map_err(|_| "give a number, or \"simulated\""),
    }
}

#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    whole: Option<WholeFields<'a>>,
    #[serde(flatten)]
    baskets: Option<BasketFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sizes: Option<Vec<SizeFields>>,
}

#[derive(Serialize)]
struct WholeFields<'a> {
    fitted_columns: Vec<&'a str>,
    nu: f64,
    loglik: f64,
    gaussian_statistic: f64,
    gaussian_p: f64,
    gamma: f64,
    simulated_ratio: Option<Estimate>,
    not_rejected: [f64; 2],
    boundary: Option<Boundary>,
    repair: Option<f64>,
    fragile: bool,
    mean_correlation: f64,
    curve: Vec<Test>,
}

#[derive(Serialize)]
struct BasketFields<'a> {
    tested: usize,
    rejected: usize,
    median_nu: f64,
    basket_gamma: f64,
    baskets: Vec<OneBasket<'a>>,
}

#[derive(Serialize)]
struct OneBasket<'a> {
    columns: Vec<&'a str>,
    nu: f64,
    gaussian_statistic: f64,
    gaussian_p: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    rho: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lambda: Option<f64>,
}

#[derive(Serialize)]
struct SizeFields {
    size: usize,
    tested: usize,
    rejected: usize,
    smallest_statistic: f64,
    largest_p: f64,
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let tails = &mut settings.tails;
        set(&mut tails.table_nus, self.nu.clone());
        set(&mut tails.nu0, self.nu0);
        set(&mut tails.gamma, self.gamma);
        set(&mut tails.alpha, self.alpha);
        set(&mut tails.basket_size, self.baskets);
        tails.slow_sizes |= self.slow_sizes;
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (panel, focus, alpha) = (context.panel()?, context.focus()?, context.settings.tails.alpha);
        let by_size = self.by_size || self.slow_sizes;
        let baskets = self.baskets.map(|size| tails::fitted_baskets(context, size)).transpose()?;
        // A panel too wide for one copula can still have its baskets tested.
        let refusal = Fit::require(&focus).err().filter(|_| baskets.is_some() || by_size);
        if !output.wants_json() {
            if refusal.is_none() {
                output.figure(&tails::curve(context)?);
            }
            match self.baskets {
                _ if by_size => output.figure(&tails::baskets(context)?),
                Some(size) => output.figure(&tails::baskets_of_size(context, size)?),
                None => {}
            }
            return Ok(());
        }

        let (whole, mut notes) = match refusal {
            Some(error) => (None, vec![error.to_string()]),
            None => {
                let fit = tails::fit(context, &focus)?;
                (Some(WholeFields::new(&focus, &fit, &context.settings.tails)?), tails::fit_notes(&focus, &fit))
            }
        };
        let sizes = by_size.then(|| tails::Sizes::new(context, |_| ())).transpose()?;
        let more = baskets.iter().flat_map(|all| tails::basket_notes(panel, all));
        let more: Vec<String> = more.filter(|note| !notes.contains(note)).collect();
        notes.extend(more.into_iter().chain(sizes.as_ref().and_then(tails::Sizes::left_out)));
        let fields = Fields {
            whole,
            baskets: baskets.as_ref().map(|all| BasketFields::new(panel, all, alpha)),
            sizes: sizes.map(|sizes| sizes.tested.values().map(|all| SizeFields::new(all, alpha)).collect()),
        };
        output.object(&fields, notes)
    }
}

impl<'a> WholeFields<'a> {
    fn new(panel: &'a Panel, fit: &Fit, settings: &tails::Settings) -> Result<Self> {
        Ok(Self {
            fitted_columns: fit.series.iter().map(|&series| panel.name(series)).collect(),
            nu: fit.nu,
            loglik: fit.loglik,
            gaussian_statistic: fit.gaussian.statistic,
            gaussian_p: fit.gaussian.p_value,
            gamma: fit.scaling.gamma,
            simulated_ratio: fit.scaling.simulated,
            not_rejected: fit.not_rejected(settings.alpha)?.into_inner().into(),
            boundary: fit.boundary(),
            repair: fit.repair,
            fragile: fit.fragile,
            mean_correlation: fit.mean_correlation(),
            curve: tails::tested_points(fit, settings)?,
        })
    }
}

impl<'a> BasketFields<'a> {
    fn new(panel: &'a Panel, all: &Baskets, alpha: f64) -> Self {
        let one = |basket: &Basket| OneBasket {
            columns: basket.series.iter().map(|&series| panel.name(series)).collect(),
            nu: basket.nu,
            gaussian_statistic: basket.gaussian_statistic,
            gaussian_p: all.scaling.p_value(basket.gaussian_statistic),
            rho: basket.correlation,
            lambda: basket.tail_dependence(),
        };
        Self {
            tested: all.baskets.len(),
            rejected: all.rejected(alpha),
            median_nu: all.median_nu(),
            basket_gamma: all.scaling.gamma,
            baskets: all.baskets.iter().map(one).collect(),
        }
    }
}

impl SizeFields {
    fn new(all: &Baskets, alpha: f64) -> Self {
        Self {
            size: all.size(),
            tested: all.baskets.len(),
            rejected: all.rejected(alpha),
            smallest_statistic: all.smallest_statistic(),
            largest_p: all.scaling.p_value(all.smallest_statistic()),
        }
    }
}
