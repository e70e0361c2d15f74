//! `comove tails`.

use std::sync::Arc;

use serde::Serialize;

use super::{Analysis, Output, set};
use crate::Result;
use crate::analysis::Estimate;
use crate::analysis::tails::{self, Basket, Baskets, Boundary, Chance, Fit, Gamma, JointFall, Scaling, Shifts, Test};
use crate::data::Panel;
use crate::pages::Context;
use crate::pages::tails::{self as pages, Outcome};
use crate::session::Settings;

#[derive(clap::Args)]
pub struct Args {
    /// The ν₀ to tabulate, each from 2 to 100000 [default: around the estimate, and out to the Gaussian]
    #[arg(long, value_delimiter = ',', value_name = "LIST", allow_negative_numbers = true)]
    nu: Option<Vec<f64>>,
    /// One ν₀ to test in the finding, beside the Gaussian
    #[arg(long, value_name = "NU", allow_negative_numbers = true)]
    nu0: Option<f64>,
    #[arg(long, value_parser = gamma, allow_negative_numbers = true)]
    #[arg(help = format!("Λ is divided by 1 + γ: a number such as 0, 0.1 or 1, or \"simulated\" [default: {}]", Scaling::default().gamma))]
    gamma: Option<Gamma>,
    #[arg(long, allow_negative_numbers = true)]
    #[arg(help = format!("The level of the tests [default: {}]", pages::Settings::default().alpha))]
    alpha: Option<f64>,
    #[arg(long, value_name = "N")]
    #[arg(help = format!("The Gaussian panels to simulate for the verdict; 0 leaves it out [default: {}]", pages::Settings::default().samples))]
    samples: Option<usize>,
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
    verdict: Option<VerdictFields<'a>>,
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
struct VerdictFields<'a> {
    chance_p: f64,
    chance: &'a Chance,
    shift_share: f64,
    joint_falls: Arc<Vec<JointFall>>,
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
        set(&mut tails.samples, self.samples);
        set(&mut tails.basket_size, self.baskets);
        tails.slow_sizes |= self.slow_sizes;
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let (panel, focus, settings) = (context.panel()?, context.focus()?, &context.settings.tails);
        let (options, progress, alpha) = (pages::options(context)?, context.progress, settings.alpha);
        let by_size = self.by_size || self.slow_sizes;
        let baskets = self.baskets.map(|size| tails::run_baskets(panel, size, &options, progress)).transpose()?;
        // A panel too wide for one copula can still have its baskets tested.
        let fitted = match pages::fitted_panel(context, &focus) {
            Err(error) if baskets.is_none() && !by_size => return Err(error),
            fitted => fitted,
        };
        if !output.wants_json() {
            output.figure(&match &fitted {
                Ok(_) => pages::curve(context)?,
                Err(error) => Outcome::new(context, &focus)?.figure(context, &focus).notes([error.to_string()]),
            });
            match self.baskets {
                _ if by_size => output.figure(&pages::baskets(context)?),
                Some(size) => output.figure(&pages::baskets_of_size(context, size)?),
                None => {}
            }
            return Ok(());
        }

        let outcome = Outcome::new(context, &focus)?;
        let (whole, figure) = match &fitted {
            Err(error) => (None, outcome.figure(context, &focus).notes([error.to_string()])),
            Ok(fitted) => {
                let fit = tails::run(fitted, &options, progress)?;
                (
                    Some(WholeFields::new(fitted, &fit, settings)?),
                    pages::verdict(context, &focus, fitted, &fit, &outcome)?,
                )
            }
        };
        let sizes = by_size.then(|| pages::sizes(context, settings.slow_sizes)).transpose()?;
        let left_out = sizes.as_ref().and_then(|sizes| pages::sizes_left_out(panel, sizes, settings.slow_sizes));
        let more = baskets.iter().flat_map(|all| pages::basket_notes(panel, all)).chain(left_out);
        let more: Vec<String> = more.filter(|note| !figure.notes.contains(note)).collect();
        let fields = Fields {
            whole,
            verdict: outcome.chance().map(|chance| VerdictFields::new(context, &focus, chance)).transpose()?,
            baskets: baskets.as_ref().map(|all| BasketFields::new(panel, all, alpha)),
            sizes: sizes.map(|sizes| sizes.tested.values().map(|all| SizeFields::new(all, alpha)).collect()),
        };
        output.analysis(&fields, &figure.notes(more))
    }
}

impl<'a> WholeFields<'a> {
    fn new(panel: &'a Panel, fit: &Fit, settings: &pages::Settings) -> Result<Self> {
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
            curve: pages::tested_points(fit, settings)?,
        })
    }
}

impl<'a> VerdictFields<'a> {
    fn new(context: &Context, focus: &Panel, chance: &'a Chance) -> Result<Self> {
        let joint_falls = tails::joint_falls(focus, &pages::chance_options(context)?, Shifts::Kept, context.progress)?;
        Ok(Self { chance_p: chance.chance_p, chance, shift_share: chance.shift_share(), joint_falls })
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
