//! `comove stress`.

use serde_json::{Map, json};

use super::{Analysis, Output, input, set};
use crate::pages::stress::{self, Falls};
use crate::pages::{Context, Figure};
use crate::session::{Page, Settings};
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The calculators to run [default: all three]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "LIST")]
    calculator: Option<Vec<Calculator>>,
    /// Start from the inputs of the paper's tables 4 to 6, which need no data
    #[arg(long)]
    paper: bool,
    /// The degrees of freedom of the t copula [default: fitted to the data]
    #[arg(long)]
    nu: Option<f64>,
    /// The correlation of every pair; with --nu, no data is needed [default: the fitted mean]
    #[arg(long, value_name = "RHO")]
    correlation: Option<f64>,
    #[arg(long)]
    #[arg(help = format!("The yearly interest rate of the options and the basket [default: {}]", paper().book.rate))]
    rate: Option<f64>,

    #[arg(long, help_heading = "Joint falls")]
    #[arg(help = format!("The fall of the finding, in standard deviations [default: {}]", paper().fall))]
    fall: Option<f64>,
    #[arg(long, value_delimiter = ',', value_name = "LIST", help_heading = "Joint falls")]
    #[arg(help = format!("The falls of the table [default: {}]", paper().falls.thresholds.iter().map(f64::to_string).collect::<Vec<_>>().join(",")))]
    thresholds: Option<Vec<f64>>,

    #[arg(long, value_name = "N", help_heading = "Option book")]
    #[arg(help = format!("The calls sold, each on its own asset [default: {}]", paper().book.calls))]
    calls: Option<usize>,
    #[arg(long, value_name = "N", help_heading = "Option book")]
    #[arg(help = format!("The puts sold, each on its own asset [default: {}]", paper().book.puts))]
    puts: Option<usize>,
    #[arg(long, value_name = "PRICE", help_heading = "Option book")]
    #[arg(help = format!("The strike of every option [default: {}]", paper().book.strike))]
    strike: Option<f64>,
    #[arg(long, value_name = "PRICE", help_heading = "Option book")]
    #[arg(help = format!("Today's price of the assets under the calls [default: {}]", paper().book.call_spot))]
    call_spot: Option<f64>,
    #[arg(long, value_name = "PRICE", help_heading = "Option book")]
    #[arg(help = format!("Today's price of the assets under the puts [default: {}]", paper().book.put_spot))]
    put_spot: Option<f64>,
    #[arg(long, value_name = "MONTHS", help_heading = "Option book")]
    #[arg(help = format!("The months until the options expire [default: {}]", paper().book.expiry_months))]
    expiry_months: Option<f64>,
    #[arg(long, help_heading = "Option book")]
    #[arg(help = format!("The yearly volatility of every asset [default: {}]", paper().book.volatility))]
    volatility: Option<f64>,
    #[arg(long, help_heading = "Option book")]
    #[arg(help = format!("The yearly drift of every asset [default: {}]", paper().book.drift))]
    drift: Option<f64>,
    #[arg(long, value_name = "DAYS", help_heading = "Option book")]
    #[arg(help = format!("The days over which the loss is measured, of 250 a year [default: {}]", paper().book.horizon_days))]
    horizon_days: Option<f64>,
    #[arg(long, help_heading = "Option book")]
    #[arg(help = format!("The level of the Value-at-Risk [default: {}]", paper().book.level))]
    level: Option<f64>,
    #[arg(long, value_name = "N", help_heading = "Option book")]
    #[arg(help = format!("The simulated paths [default: {}]", paper().book.paths))]
    paths: Option<usize>,

    #[arg(long, value_name = "N", help_heading = "k-th to default")]
    #[arg(help = format!("The names in the basket [default: {}]", paper().defaults.names))]
    names: Option<usize>,
    #[arg(long, value_name = "K", help_heading = "k-th to default")]
    #[arg(help = format!("The largest k to price [default: {}]", paper().defaults.orders))]
    orders: Option<usize>,
    #[arg(long, help_heading = "k-th to default")]
    #[arg(help = format!("The years of protection [default: {}]", paper().defaults.years))]
    years: Option<f64>,
    #[arg(long, help_heading = "k-th to default")]
    #[arg(help = format!("The yearly default intensity of every name [default: {}]", paper().defaults.hazard))]
    hazard: Option<f64>,
    #[arg(long, help_heading = "k-th to default")]
    #[arg(help = format!("The share of a defaulted name that is recovered [default: {}]", paper().defaults.recovery))]
    recovery: Option<f64>,
}

fn paper() -> stress::Settings {
    stress::Settings::default()
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Calculator {
    Falls,
    Book,
    Defaults,
}

impl Calculator {
    fn page(self) -> Page {
        match self {
            Self::Falls => Page::JointFalls,
            Self::Book => Page::OptionBook,
            Self::Defaults => Page::Defaults,
        }
    }
}

impl Analysis for Args {
    fn configure(&self, settings: &mut Settings) -> Result<()> {
        let stress::Settings { nu, correlation, fall, falls, book, defaults } = &mut settings.stress;
        *nu = self.nu.or(*nu);
        *correlation = self.correlation.or(*correlation);
        set(fall, self.fall);
        set(&mut falls.thresholds, self.thresholds.clone());
        set(&mut book.calls, self.calls);
        set(&mut book.puts, self.puts);
        set(&mut book.strike, self.strike);
        set(&mut book.call_spot, self.call_spot);
        set(&mut book.put_spot, self.put_spot);
        set(&mut book.expiry_months, self.expiry_months);
        set(&mut book.volatility, self.volatility);
        set(&mut book.drift, self.drift);
        set(&mut book.rate, self.rate);
        set(&mut book.horizon_days, self.horizon_days);
        set(&mut book.level, self.level);
        set(&mut book.paths, self.paths);
        set(&mut defaults.names, self.names);
        set(&mut defaults.orders, self.orders);
        set(&mut defaults.years, self.years);
        set(&mut defaults.hazard, self.hazard);
        set(&mut defaults.recovery, self.recovery);
        set(&mut defaults.rate, self.rate);
        Ok(())
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let given = self.paper || context.settings.stress.nu.is_some() && context.settings.stress.correlation.is_some();
        match context.data() {
            // The calculators can do without data, but a file that was named and cannot be read is still a failure.
            Err(error) if error != input::nothing_named() => return Err(error),
            Err(error) if !given => {
                return Err(Error::InvalidOption(format!("{error} Or give --nu and --correlation, or --paper.")));
            }
            _ => {}
        }
        let (mut fields, mut first) = (Map::new(), None::<Figure>);
        let all = [Calculator::Falls, Calculator::Book, Calculator::Defaults];
        for &calculator in self.calculator.as_deref().unwrap_or(&all) {
            let mut settings = context.settings.clone();
            if self.paper {
                // Each of the paper's tables has its own ν and correlation.
                settings.stress.set_paper_inputs(calculator.page());
                self.configure(&mut settings)?;
            }
            let context = &Context { settings: &settings, ..*context };
            let figure = match calculator {
                Calculator::Falls => stress::joint_falls(context)?,
                Calculator::Book => stress::option_book(context)?,
                Calculator::Defaults => stress::defaults(context)?,
            };
            if !output.wants_json() {
                output.figure(&figure);
                continue;
            }
            let (name, inputs, mut object) = match calculator {
                Calculator::Falls => {
                    let Falls { inputs, chances, observed } = Falls::new(context)?;
                    ("joint_falls", inputs, json!({ "chances": chances, "observed": observed }))
                }
                Calculator::Book => {
                    let (inputs, book) = stress::book_risk(context)?;
                    let mut object = json!(book);
                    object["inputs"] = json!(settings.stress.book);
                    ("option_book", inputs, object)
                }
                Calculator::Defaults => {
                    let (inputs, spreads) = stress::default_spreads(context)?;
                    ("defaults", inputs, json!({ "inputs": settings.stress.defaults, "spreads": spreads }))
                }
            };
            object["nu"] = json!(inputs.dependence.nu);
            object["correlation"] = json!(inputs.dependence.correlation);
            object["finding"] = json!(figure.finding.text());
            fields.insert(name.to_owned(), object);
            // The first calculator's finding stands for the run, with the notes of all.
            let notes = &mut first.get_or_insert_with(|| figure.clone()).notes;
            for note in figure.notes {
                if !notes.contains(&note) {
                    notes.push(note);
                }
            }
        }
        first.map_or(Ok(()), |figure| output.analysis(&fields, &figure))
    }
}
