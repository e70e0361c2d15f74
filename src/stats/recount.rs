//! Ranks in a resample, from how often it draws each row and with no sorting.

/// Where each row stands in its series.
pub struct Standing {
    /// The rows from the smallest value to the largest.
    order: Vec<u32>,
    /// For each row, the first place in that order of its value, and the place after its last.
    ties: Vec<[u32; 2]>,
}

/// A series in one resample.
pub struct Recount<'a> {
    ties: &'a [[u32; 2]],
    /// For each place in the order, the draws that fell before it.
    before: Vec<u32>,
}

impl Standing {
    /// From twice the mid-rank of each row.
    pub fn new(doubled_ranks: &[u32]) -> Self {
        // Mid-ranks that differ do so by 1 or more, so their whole parts keep ties together and others apart.
        let mut tied = vec![0; doubled_ranks.len() + 1];
        doubled_ranks.iter().for_each(|&rank| tied[rank as usize / 2] += 1);
        let span = |&rank: &u32| [(rank - 1 - tied[rank as usize / 2]) / 2, (rank - 1 + tied[rank as usize / 2]) / 2];
        let (ties, mut order): (Vec<[u32; 2]>, _) = (doubled_ranks.iter().map(span).collect(), vec![0; tied.len() - 1]);
        for ((row, &rank), [first, _]) in (0..).zip(doubled_ranks).zip(&ties) {
            tied[rank as usize / 2] -= 1;
            order[(first + tied[rank as usize / 2]) as usize] = row;
        }
        Self { order, ties }
    }

    /// Bytes keep the `counts` of a long series in the cache. No row is ever drawn 256 times: the chance is below 1/256!.
    pub fn recount(&self, counts: &[u8]) -> Recount<'_> {
        let (mut before, mut drawn) = (vec![0; self.order.len() + 1], 0);
        for (through, &row) in before[1..].iter_mut().zip(&self.order) {
            drawn += u32::from(counts[row as usize]);
            *through = drawn;
        }
        Recount { ties: &self.ties, before }
    }
}

impl Recount<'_> {
    /// Twice the mid-rank of a row's value among the draws.
    #[inline(always)]
    pub fn doubled_rank(&self, row: usize) -> u32 {
        self.of_tie(self.ties[row])
    }

    /// That of every row.
    pub fn doubled_ranks(&self) -> Vec<u32> {
        self.ties.iter().map(|&tie| self.of_tie(tie)).collect()
    }

    #[inline(always)]
    fn of_tie(&self, [first, end]: [u32; 2]) -> u32 {
        self.before[first as usize] + self.before[end as usize] + 1
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::stats::random::stream;
    use crate::stats::ranks::doubled_ranks;

    #[test]
    fn the_ranks_are_those_of_the_resample_written_out() {
        let mut generator = stream(3, 0);
        for levels in [1, 2, 7, 10_000] {
            let values: Vec<f64> = (0..60).map(|_| generator.random_range(0..levels).into()).collect();
            let counts: Vec<u8> = values.iter().map(|_| generator.random_range(0..4)).collect();
            let rows: Vec<usize> = (0..60).flat_map(|row| vec![row; counts[row].into()]).collect();
            let standing = Standing::new(&doubled_ranks(&values));
            let recount = standing.recount(&counts);
            let plain = doubled_ranks(&rows.iter().map(|&row| values[row]).collect::<Vec<_>>());
            assert_eq!(rows.iter().map(|&row| recount.doubled_rank(row)).collect::<Vec<_>>(), plain);
        }
    }
}
