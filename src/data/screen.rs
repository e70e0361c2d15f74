//! Values that no return can be made of: they become gaps, or get a message with advice that is safe to follow.

use super::table::{Column, Meaning, Table};
use super::{BadPrices, Stamp, Standardizing};
use crate::setting::Setting::{self, Columns, Input, Returns};
use crate::words::counted;
use crate::{Error, Progress, Result};

/// No return or P&L is this large, and sums of the squares of smaller values cannot overflow.
const LARGEST_VALUE: f64 = 1e100;

/// `bad_prices` is absent unless logarithms of prices are taken.
pub fn values(
    table: &mut Table,
    bad_prices: Option<BadPrices>,
    standardizing: Standardizing,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<()> {
    let mut skipped = 0;
    for column in &mut table.columns {
        progress.check()?;
        let bad = || column.values.iter().position(|&price| price <= 0.0);
        match bad_prices.map(|choice| (choice, bad())) {
            Some((BadPrices::Refuse, Some(row))) => return Err(bad_price(column, row, table.stamps[row])),
            Some((_, Some(_))) => {
                let prices = column.values.to_mut().iter_mut();
                skipped += prices.filter(|price| **price <= 0.0).map(|price| *price = f64::NAN).count();
            }
            Some((_, None)) => {}
            None => require_possible(column, &table.stamps)?,
        }
        if let Some(var) = column.var.as_mut().filter(|_| standardizing == Standardizing::Var) {
            for (value, var) in column.values.to_mut().iter_mut().zip(var.to_mut()) {
                if !var.is_normal() || value.is_nan() {
                    (*value, *var) = (f64::NAN, f64::NAN);
                }
            }
        }
    }
    if skipped > 0 {
        notes.push(format!("Took {} at or below zero as missing.", counted(skipped, "price")));
    }
    Ok(())
}

fn require_possible(column: &Column, stamps: &[Stamp]) -> Result<()> {
    let least = if column.meaning == Meaning::SimpleReturn { -1.0 } else { -LARGEST_VALUE };
    let Some(row) = column.values.iter().position(|&value| value < least || value > LARGEST_VALUE) else {
        return Ok(());
    };
    let (name, value, date) = (column.name, column.values[row], stamps[row].readable());
    Err(Error::UnsuitableData(if value.abs() > LARGEST_VALUE {
        format!(
            "“{name}” is {value:e} at {date}, too large for a return or a P&L. Correct the value, or leave the series \
             out {Columns}."
        )
    } else {
        format!(
            "“{name}” is {value} at {date}, and no simple return is below −1. Correct the value, or say that these are \
             log returns {}.",
            Returns.to("log")
        )
    }))
}

fn bad_price(column: &Column, row: usize, stamp: Stamp) -> Error {
    let (name, price) = (column.name, column.values[row]);
    let row = if stamp.calendar().is_some() { format!("the row of {stamp}") } else { stamp.readable() };
    let (bad, all) = (column.values.iter().filter(|&&price| price <= 0.0).count(), column.rows().count());
    let differences = format!("use price changes {}", Setting::BadPrices.to("differences"));
    // Skipping many values would leave the gains of a series of returns, or half of a spread, to be read as prices.
    let advice = if bad <= 1 + all / 100 {
        format!("Take such prices as missing {}, or {differences}.", Setting::BadPrices.to("skip"))
    } else if column.values.iter().all(|&price| price >= 0.0 || price.is_nan()) {
        format!(
            "It has {}. If they stand for no value, take them as missing {}; if not, leave the series out {Columns}.",
            counted(bad, "zero"),
            Setting::BadPrices.to("skip")
        )
    } else {
        format!(
            "With {} of that kind, this is hardly a price. Say that the values are returns or P&L {Input}, \
             {differences} if it is a rate or a spread, or leave the series out {Columns}.",
            counted(bad, "value")
        )
    };
    Error::UnsuitableData(format!(
        "“{name}” has a price of {price} in {row}, and a price at or below zero has no log return. {advice}"
    ))
}
