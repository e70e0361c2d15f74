//! Portfolio ρ(p) of the focus, and the tail coefficient that it estimates.

use super::curves::{self, Point};
use super::inputs;
use super::words::{both_ends, p_value_clause, share_notes, shares_clause, with_remedy};
use crate::Result;
use crate::analysis::bearbull::{self, Asymmetry, FEW_ROWS, LEAST_SHARE, Options, Portfolio, smallest_sound_share};
use crate::chart::{Cell, Column, Link, Table, format};
use crate::data::Panel;
use crate::pages::words::subject;
use crate::pages::{Block, Context, Figure, Prominence, Verdict};
use crate::session::Page;

pub fn portfolio(context: &Context) -> Result<Figure> {
    let (panel, options) = (context.focus()?, inputs::options(context)?);
    let mut shares = curves::shares(1.0);
    shares.push(smallest_sound_share(panel.rows()).max(LEAST_SHARE));
    let built = |context: &Context, of_curve: &Options, of_chosen: &Options| -> Result<Figure> {
        let curve = bearbull::portfolio_curve(&panel, &shares, of_curve, context.progress)?;
        Ok(figure(context, &panel, &options, &bearbull::portfolio(&panel, of_chosen, context.progress)?, &curve))
    };
    let (bare, banded) = (options.without_resamples(), curves::band_options(&options));
    context
        .in_stages(&[&|context| built(context, &bare, &bare), &|context| built(context, &banded, &bare)], &|context| {
            built(context, &banded, &options)
        })
}

/// After its evenly spaced points, `curve` has one at the smallest sound share.
fn figure(context: &Context, panel: &Panel, options: &Options, chosen: &Portfolio, curve: &[Portfolio]) -> Figure {
    let alpha = context.settings.bearbull.alpha;
    let (curve, tail) = (&curve[..curves::POINTS], &curve[curves::POINTS]);
    let both =
        |at: &Portfolio| [at.lower, at.upper].map(|end| Point { share: end.share, rho: end.rho, error: end.error });
    let points: Vec<[Point; 2]> = curve.iter().map(both).collect();
    let names = subject(context, panel);
    let chart = curves::frame(format!("ρ(p) of {names}"), "Portfolio ρ(p)", panel.rows(), 1.0, options)
        .layers(curves::bear_and_bull(&points, both(chosen), Some(alpha)));

    let fewest = tail.lower.rows.min(tail.upper.rows);
    let sparse = (fewest < FEW_ROWS).then(|| {
        format!(
            "At the smallest sound p, one tail holds every series on {}, so single rows rule the tail coefficient and \
             its error is unsure. Fewer series, or the pairs, say more.",
            panel.step().counted(fewest)
        )
    });
    let tail_title = format!("Tail coefficients, at the smallest sound p of {}", format::percent(tail.lower.share, 1));
    let chosen_title = format!("At {}", shares_clause(options.p, options.upper_share()));
    let lead =
        if panel.width() == 2 { ("See its corners", Page::Corners) } else { ("Compare all pairs", Page::CornerPairs) };
    finding(panel, &names, options, chosen, alpha)
        .lead(lead.0, Link::to(lead.1))
        .row(Prominence::Main, [Block::from(chart)])
        .row(Prominence::Detail, [table(chosen_title, chosen).into()])
        .row(Prominence::Detail, [table(tail_title, tail).into()])
        .notes(share_notes(panel, options).chain(sparse))
}

fn finding(panel: &Panel, names: &str, options: &Options, chosen: &Portfolio, alpha: f64) -> Figure {
    let (Portfolio { lower, upper, .. }, asymmetry) = (*chosen, chosen.asymmetry(alpha));
    let headline = match asymmetry {
        Asymmetry::Falls => "They all fall together more than they all rise together",
        Asymmetry::Rises => "They all rise together more than they all fall together",
        Asymmetry::NotShown => "No clear difference between falling together and rising together",
        Asymmetry::TooFewRows => "They too seldom all fall or all rise at once to compare the two",
        Asymmetry::Untested => "How closely they all share their falls and their rises",
    };
    let verdict =
        if asymmetry == Asymmetry::Untested { Verdict::Described } else { Verdict::of_test(asymmetry.is_found()) };
    let evidence = match lower.rho.zip(upper.rho).filter(|_| asymmetry != Asymmetry::TooFewRows) {
        None => format!(
            "All are low together on {} and high on {}; the test needs {} in all.",
            panel.step().counted(lower.rows),
            format::count(upper.rows),
            2 * FEW_ROWS
        ),
        Some(rhos) => {
            let test = chosen.p_value().map(|p_value| format!(" ({})", p_value_clause(p_value)));
            format!("ρ(p) of {names}: {}{}.", both_ends(panel, options, rhos.into()), test.unwrap_or_default())
        }
    };
    with_remedy(Figure::new(verdict, headline).evidence(evidence), asymmetry, options)
}

fn table(title: String, at: &Portfolio) -> Table {
    let columns = vec![
        Column::new("Tail", "Bear: the lowest ranks. Bull: the highest"),
        Column::new("ρ(p)", "How closely all series share that tail: 0 if independent, 1 if identical"),
        Column::new("± error", "Its standard error, from resampling whole rows"),
        Column::new("C(p,p)/p", "Of the rows with one series in its tail, the share with all of them there"),
        Column::new("Rows", "The rows on which every series is in its tail"),
    ];
    let records = [("Bear", at.lower), ("Bull", at.upper)].map(|(name, end)| {
        let [rho, error, share] = [end.rho, end.error, Some(end.joint_share)].map(|value| Cell::number(value, 3));
        vec![Cell::text(name), rho, error, share, Cell::Count(end.rows)]
    });
    Table::new(title, columns, records)
}
