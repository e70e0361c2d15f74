//! From columns that share their dates to named series. Most tables are one such block.

use std::ops::Range;

use super::assemble::Cells;
use super::cell::Content;
use super::columns::require_values;
use super::dated::Dated;
use super::file::Reading;
use super::frame::{Frame, Lineup};
use super::header::Labels;
use super::keys::Key;
use super::layout::{self, Plan};
use super::long::{self, Owners};
use super::{Layout, refusal};
use crate::Result;
use crate::data::Series;
use crate::data::dataset::{MOST_SERIES, Values, require_size};
use crate::words::{listed, quoted};

impl Reading<'_> {
    pub fn block(&mut self, cells: &mut Cells, block: Range<usize>, key: Option<&Key>) -> Result<Frame> {
        let is_first = block.start == 0;
        let mut block: Vec<usize> = block.filter(|&column| !cells.columns[column].values.is_empty()).collect();
        let is_numeric = |column: &usize| cells.columns[*column].is_numeric();
        let Some(last) = block.iter().copied().rfind(is_numeric) else {
            return Err(refusal(
                "It has no column of numbers. Check the separator (--separator) and the date column (--date-column).",
            ));
        };
        let dated = self.dated(cells, &block.iter().copied().filter(is_numeric).collect::<Vec<_>>(), key)?;
        let owners = match self.options.layout {
            Some(Layout::Wide) => None,
            layout if key.is_none() && layout != Some(Layout::Long) => None,
            layout => {
                let others = block.iter().copied().filter(|&column| column != last);
                long::owners(cells, &dated, others, layout == Some(Layout::Long), self.progress)?
            }
        };
        block.retain(|&column| owners.as_ref().is_none_or(|owners| owners.column != column));
        let (values, unused): (Vec<usize>, Vec<usize>) = block.into_iter().partition(is_numeric);
        let mut labels = cells.header.labels(&values);
        layout::label_bare_quotes(&mut labels, &values, &cells.columns);
        let is_date = |&column: &usize| Content::of(&labels.texts[column]) == Content::Date;
        if key.is_none() && values.len() > 2 && values.iter().all(is_date) {
            return Err(refusal("Its dates run along a row. Transpose the table, so that each row is a date."));
        }

        let names = owners.as_ref().map_or(1, |owners| owners.names.len());
        let (layout, mut plans) = layout::plan(&labels, &values, self.options.layout, names > 1)?;
        if is_first {
            let layout = if names > 1 { Layout::Long } else { layout };
            self.preview.guesses.layout = Some(layout);
            self.guessed.push(format!("layout {}", quoted(layout.label())));
        }
        self.account_for_unused(cells, unused, &labels);
        self.limit(&mut plans, names)?;
        self.account_for_unreadable(cells, &plans, &labels)?;
        self.frame(cells, &dated, owners.as_ref(), &plans)
    }

    fn account_for_unused(&mut self, cells: &Cells, unused: Vec<usize>, labels: &Labels) {
        let (text, mut empty): (Vec<usize>, _) =
            unused.into_iter().partition(|&column| cells.columns[column].is_text());
        empty.retain(|&column| !labels.texts[column].is_empty());
        for (columns, why) in [(text, "of text"), (empty, "with no values")] {
            let names = listed(columns.iter().map(|&column| labels.name(column)), 8);
            self.left_out(columns.len(), "column", &format!("{why}: {names}"));
        }
    }

    /// Keeps within the limit on series by giving up those that would start unselected.
    fn limit(&mut self, plans: &mut Vec<Plan>, owners: usize) -> Result<()> {
        let others = plans.iter().filter(|plan| !plan.is_main).count();
        if plans.len() * owners > MOST_SERIES {
            plans.retain(|plan| plan.is_main);
            self.left_out(others, "column", "beside the main ones, to stay within 1,000 series");
        } else if others > 0 {
            let names = listed(plans.iter().filter(|plan| !plan.is_main).map(|plan| &plan.name), 6);
            self.notes.push(format!("Unselected at first, being beside the main columns: {names}."));
        }
        require_size(0, plans.len() * owners)
    }

    fn account_for_unreadable(&mut self, cells: &Cells, plans: &[Plan], labels: &Labels) -> Result<()> {
        let (mut count, mut names) = (0, Vec::new());
        for (plan, column) in
            plans.iter().flat_map(|plan| [plan.column].into_iter().chain(plan.var).map(move |column| (plan, column)))
        {
            let read = &cells.columns[column];
            if read.unreadable > 0 && plan.is_main && !self.options.skip_unreadable {
                return Err(read.fault(cells.body, column, &labels.name(column)));
            }
            count += read.unreadable;
            names.extend((read.unreadable > 0).then(|| labels.name(column)));
        }
        self.left_out(count, "unreadable cell", &format!("in {}", listed(names, 5)));
        Ok(())
    }

    fn frame(&mut self, cells: &mut Cells, dated: &Dated, owners: Option<&Owners>, plans: &[Plan]) -> Result<Frame> {
        let stem = [self.source.stem()];
        let names = owners.map_or(&stem[..], |owners| &owners.names);
        let owner_of = |row: usize| owners.map_or(0, |owners| owners.of_row[row]);
        let lineup = Lineup::new(&dated.rows, &dated.stamps, names.len(), owner_of, self.options.repeated_dates)?;
        self.left_out(lineup.repeats, "row", "whose date is repeated");
        require_values(lineup.stamps.len(), names.len() * plans.len())?;

        let is_in_place = names.len() == 1 && lineup.rows[0].len() == cells.body.len() && lineup.rows[0].is_sorted();
        let mut series = Vec::new();
        for (owner, rows) in names.iter().zip(&lineup.rows) {
            for plan in plans {
                self.progress.check()?;
                let percent = !cells.columns[plan.column].has_percent_signs;
                let mut lined_up = |column: usize| {
                    let values = &mut cells.columns[column].values;
                    let value = |row: &Option<u32>| row.map_or(f64::NAN, |row| values[dated.places[row as usize]]);
                    Values(if is_in_place { std::mem::take(values) } else { rows.iter().map(value).collect() })
                };
                let name = match plan.name.as_str() {
                    "" if owner.is_empty() => "Unnamed".to_owned(),
                    "" => owner.clone(),
                    name if names.len() > 1 => format!("{owner} {name}"),
                    name => name.to_owned(),
                };
                let (values, var) = (lined_up(plan.column), plan.var.map(&mut lined_up));
                series.push(Series { values, var, selected: plan.is_main, percent, ..Series::new(name, Vec::new()) });
            }
        }
        Ok(Frame { stamps: lineup.stamps, series })
    }
}
