//! From columns that share their dates to named series. Most tables are one such block.

use std::ops::Range;

use super::columns::{Cells, require_values};
use super::dated::Dated;
use super::fault::refusal;
use super::frame::{Frame, Lineup};
use super::header::Labels;
use super::keys::Key;
use super::layout::{self, Plan};
use super::long::{self, Owners};
use super::options::Layout;
use super::reading::Reading;
use super::table::NO_NUMBERS;
use super::{track, vocabulary};
use crate::Result;
use crate::data::Series;
use crate::data::dataset::{MOST_SERIES, Values, require_size};
use crate::setting::Setting::{DateColumn, Separator};
use crate::words::{listed, quoted};

impl Reading<'_> {
    pub fn block(&mut self, cells: &mut Cells, block: Range<usize>, key: Option<&Key>) -> Result<Frame> {
        let is_first = block.start == 0;
        let mut block: Vec<usize> = block.filter(|&column| !cells.columns[column].values.is_empty()).collect();
        let is_numeric = |column: &usize| cells.columns[*column].is_numeric();
        let Some(last) = block.iter().copied().rfind(is_numeric) else {
            return Err(refusal(format!(
                "{NO_NUMBERS} that form a column. Check the separator {Separator} and the date column {DateColumn}."
            )));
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
        let (mut values, unused): (Vec<usize>, Vec<usize>) = block.into_iter().partition(is_numeric);
        let labels = cells.header.labels(&values);
        let names = owners.as_ref().map(|owners| owners.names.len());
        let common = match &owners {
            Some(owners) if names > Some(1) => self.common_columns(cells, &dated, owners, &mut values, &labels),
            _ => Vec::new(),
        };

        let tracks = track::tracks(&cells.columns, &values, &longest_history(&dated, owners.as_ref()));
        let (layout, mut plans) = layout::plan(&labels, &values, &tracks, self.options.layout, names)?;
        if is_first && self.preview.guesses.layout != Some(Layout::Across) {
            let layout = if names > Some(1) { Layout::Long } else { layout };
            self.preview.guesses.layout = Some(layout);
            self.guessed.push(format!("layout {}", quoted(layout.label())));
        }
        self.account_for_unused(cells, unused, &labels);
        self.limit(&mut plans, names.unwrap_or(1), common.len())?;
        self.account_for_unreadable(cells, &plans, &labels)?;
        let frame = self.frame(cells, &dated, owners.as_ref(), &plans, &common)?;
        frame.by_local_day(dated.zone, &mut self.guessed, self.progress)
    }

    /// Takes out of the `values` of a long table those that are no series of each name: codes, which are left out, and
    /// columns that are the same for every name, which are returned.
    fn common_columns(
        &mut self,
        cells: &Cells,
        dated: &Dated,
        owners: &Owners,
        values: &mut Vec<usize>,
        labels: &Labels,
    ) -> Vec<Plan> {
        let (mut own, mut codes, mut common) = (Vec::new(), Vec::new(), Vec::new());
        for &column in values.iter() {
            let read = &cells.columns[column];
            match () {
                () if cells.header.says(column, vocabulary::is_amount) => own.push(column),
                () if owners.is_code(read, dated) => codes.push(labels.name(column)),
                () if owners.is_common(read, dated) => {
                    common.push(Plan { name: labels.name(column), column, var: None, is_main: false });
                }
                () => own.push(column),
            }
        }
        if own.is_empty() {
            return Vec::new();
        }
        *values = own;
        self.left_out(codes.len(), "column", &format!("with one number for each name: {}", listed(&codes, 8)));
        if !common.is_empty() {
            let names = listed(common.iter().map(|plan| &plan.name), 6);
            self.note(format!("Read once and unselected at first, being the same for every name: {names}."));
        }
        common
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
    fn limit(&mut self, plans: &mut Vec<Plan>, owners: usize, common: usize) -> Result<()> {
        let others = plans.iter().filter(|plan| !plan.is_main).count();
        if plans.len() * owners + common > MOST_SERIES {
            plans.retain(|plan| plan.is_main);
            self.left_out(others, "column", "beside the main ones, to stay within 1,000 series");
        } else if others > 0 {
            let names = listed(plans.iter().filter(|plan| !plan.is_main).map(|plan| &plan.name), 6);
            self.note(format!("Unselected at first, being beside the main columns: {names}."));
        }
        require_size(0, plans.len() * owners)
    }

    fn account_for_unreadable(&mut self, cells: &Cells, plans: &[Plan], labels: &Labels) -> Result<()> {
        let (mut count, mut names) = (0, Vec::new());
        for (plan, column) in
            plans.iter().flat_map(|plan| [plan.column].into_iter().chain(plan.var).map(move |column| (plan, column)))
        {
            let read = &cells.columns[column];
            if !read.has_only_codes() && plan.is_main && !self.options.skip_unreadable {
                return Err(read.fault(cells.body, column, &labels.name(column)));
            }
            count += read.unreadable;
            names.extend((read.unreadable > 0).then(|| labels.name(column)));
        }
        self.left_out(
            count,
            "cell",
            &format!("with a code or other text in place of a number: in {}", listed(names, 5)),
        );
        Ok(())
    }

    fn frame(
        &mut self,
        cells: &mut Cells,
        dated: &Dated,
        owners: Option<&Owners>,
        plans: &[Plan],
        common: &[Plan],
    ) -> Result<Frame> {
        let stem = [self.stem.clone()];
        let names = owners.map_or(&stem[..], |owners| &owners.names);
        let owner_of = |row: usize| owners.map_or(0, |owners| owners.of_row[row]);
        let agree = |one: usize, other: usize| {
            let mut main =
                plans.iter().filter(|plan| plan.is_main).flat_map(|plan| [plan.column].into_iter().chain(plan.var));
            main.all(|column| {
                let [one, other] = [one, other].map(|row| cells.columns[column].values[dated.places[row]]);
                one == other || (one.is_nan() && other.is_nan())
            })
        };
        let lineup = Lineup::new(dated, names.len(), owner_of, agree, self.options.repeated_dates)?;
        self.left_out(lineup.repeats, "row", "whose date is repeated");
        require_values(lineup.stamps.len(), names.len() * plans.len())?;

        let is_in_place = names.len() == 1 && lineup.rows[0].len() == cells.body.len() && lineup.rows[0].is_sorted();
        let mut series = Vec::new();
        let mut add = |cells: &mut Cells, plan: &Plan, name: String, rows: &[Option<u32>]| {
            let percent = !cells.columns[plan.column].has_percent_signs;
            let simple = !cells.header.says(plan.column, vocabulary::says_log);
            let mut lined_up = |column: usize| {
                let values = &mut cells.columns[column].values;
                let value = |row: &Option<u32>| row.map_or(f64::NAN, |row| values[dated.places[row as usize]]);
                if is_in_place { std::mem::take(values) } else { rows.iter().map(value).collect() }
            };
            let (values, var) = (lined_up(plan.column), plan.var.map(&mut lined_up).map(Values));
            series.push(Series { var, selected: plan.is_main, percent, simple, ..Series::new(name, values) });
            self.progress.check()
        };
        for (owner, rows) in names.iter().zip(&lineup.rows) {
            for plan in plans {
                let name = match plan.name.as_str() {
                    "" if owner.is_empty() => "Unnamed".to_owned(),
                    "" => owner.clone(),
                    name if names.len() > 1 => format!("{owner} {name}"),
                    name => name.to_owned(),
                };
                add(cells, plan, name, rows)?;
            }
        }
        for plan in common {
            let has_value = |row: &u32| !cells.columns[plan.column].values[dated.places[*row as usize]].is_nan();
            let any_row = |date: usize| lineup.rows.iter().find_map(|rows| rows[date].filter(has_value));
            let rows: Vec<Option<u32>> = (0..lineup.stamps.len()).map(any_row).collect();
            add(cells, plan, plan.name.clone(), &rows)?;
        }
        Ok(Frame { stamps: lineup.stamps, series })
    }
}

/// The places in the body of the rows of one name, oldest first. The name is that with the most rows.
fn longest_history(dated: &Dated, owners: Option<&Owners>) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..dated.places.len()).collect();
    if let Some(owners) = owners {
        let mut counts = vec![0; owners.names.len()];
        owners.of_row.iter().for_each(|&owner| counts[owner] += 1);
        let longest = (0..counts.len()).rev().max_by_key(|&owner| counts[owner]);
        rows.retain(|&row| Some(owners.of_row[row]) == longest);
    }
    rows.sort_by_key(|&row| dated.stamps[row]);
    rows.into_iter().map(|row| dated.places[row]).collect()
}
