//! From prices in vectors to a result in JSON, with no file.
//!
//!     cargo run --release --no-default-features --example from_memory

use comove::analysis::regimes;
use comove::data::{Dataset, Preparation, ValueKind, prepare};
use jiff::ToSpan;
use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (dates, [gold, silver]) = invented_prices();

    let progress = comove::Progress::default();
    let dataset = Dataset::new(ValueKind::Prices, dates, [("Gold", gold), ("Silver", silver)])?;
    let data = prepare(&dataset, &Preparation::default(), &progress)?;
    let found = regimes::run(&data.residuals, &regimes::Options::default(), &progress)?;
    println!("{}", serde_json::to_string_pretty(&found)?);

    // A lag, a split or a series that stands still can fake a finding.
    data.warnings.iter().for_each(|warning| eprintln!("{}", warning.text));
    Ok(())
}

/// Two prices that start to share most of their moves in 2022.
fn invented_prices() -> (Vec<Date>, [Vec<f64>; 2]) {
    let dates: Vec<Date> = date(2021, 1, 1).series(1.day()).take(730).collect();
    let (mut random, mut prices) = (Xoshiro256PlusPlus::seed_from_u64(1), [vec![1_900.0], vec![26.0]]);
    for day in &dates[1..] {
        let shared = if day.year() < 2022 { 0.0 } else { random.random_range(-0.02..0.02) };
        for series in &mut prices {
            series.push(series[series.len() - 1] * (1.0 + shared + random.random_range(-0.01..0.01)));
        }
    }
    (dates, prices)
}
