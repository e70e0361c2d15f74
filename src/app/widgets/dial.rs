//! The range, digits and unit of a number that the user sets.

use std::ops::RangeInclusive;

use eframe::egui::DragValue;
use eframe::egui::emath::Numeric;

/// How a number is set and shown.
#[derive(Clone)]
pub struct Dial {
    range: RangeInclusive<f64>,
    pub(super) decimals: usize,
    pub(super) logarithmic: bool,
    /// What the setting is multiplied by for display.
    pub(super) factor: f64,
    unit: &'static str,
}

impl Dial {
    pub fn whole(range: RangeInclusive<usize>) -> Self {
        Self::real(*range.start() as f64..=*range.end().max(range.start()) as f64, 0)
    }

    pub fn real(range: RangeInclusive<f64>, decimals: usize) -> Self {
        Self { range, decimals, logarithmic: false, factor: 1.0, unit: "" }
    }

    /// A fraction, shown as a percentage with these decimals.
    pub fn percent(range: RangeInclusive<f64>, decimals: usize) -> Self {
        Self { factor: 100.0, unit: "%", ..Self::real(range, decimals) }
    }

    pub fn logarithmic(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    pub fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub(super) fn shown_range(&self) -> RangeInclusive<f64> {
        self.range.start() * self.factor..=self.range.end() * self.factor
    }

    pub(super) fn field<'a>(&self, shown: &'a mut f64) -> DragValue<'a> {
        let decimals = if self.logarithmic && *shown >= 1000.0 { 0 } else { self.decimals };
        let step = 0.1_f64.powi(self.decimals as i32);
        let field = DragValue::new(shown).range(self.shown_range()).clamp_existing_to_range(false).speed(step);
        field.fixed_decimals(decimals).suffix(self.unit).update_while_editing(false)
    }

    /// Stores what the user chose, and says whether that changed the setting. Merely showing a value never rounds it.
    pub(super) fn store<N: Numeric>(&self, shown: f64, value: &mut N) -> bool {
        if shown == value.to_f64() * self.factor || !shown.is_finite() {
            return false;
        }
        let digits = 10_f64.powi(self.decimals as i32);
        *value = N::from_f64(
            ((shown * digits).round() / (digits * self.factor)).clamp(*self.range.start(), *self.range.end()),
        );
        true
    }
}
