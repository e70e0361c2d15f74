//! Average-linkage clustering, by chains of nearest neighbours, in O(d²).

use std::ops::Range;

/// Items in an order that keeps every cluster together, and the joins that made the clusters.
#[derive(Clone, Debug, PartialEq)]
pub struct Dendrogram {
    /// The item at each place.
    pub order: Vec<usize>,
    /// From the closest to the farthest, so each comes after those that made its two parts.
    pub merges: Vec<Merge>,
}

/// The join of two clusters that stand side by side in the order.
#[derive(Clone, Debug, PartialEq)]
pub struct Merge {
    /// The places of both clusters.
    pub places: Range<usize>,
    /// The first place of the second cluster.
    pub split: usize,
    /// The mean distance between an item of one and an item of the other.
    pub height: f64,
}

/// A join, while the order is not yet known.
struct Join {
    outer_items: [usize; 2],
    /// The item on either side of the seam.
    inner_items: [usize; 2],
    height: f64,
}

impl Dendrogram {
    /// Clusters `size` items on a finite `distance`, which is asked with the smaller item first.
    pub fn new(size: usize, distance: impl Fn(usize, usize) -> f64) -> Self {
        let distance = |a: usize, b: usize| if a == b { 0.0 } else { distance(a.min(b), a.max(b)) };
        // A cluster lives in the slot of its smallest item. A slot with no members is spent.
        let mut apart: Vec<f64> = (0..size * size).map(|cell| distance(cell / size, cell % size)).collect();
        let mut members: Vec<Vec<usize>> = (0..size).map(|item| vec![item]).collect();
        let (mut heights, mut joins, mut chain) = (vec![0.0_f64; size], Vec::new(), Vec::new());
        while joins.len() + 1 < size {
            let [kept, spent] = mutual_neighbours(&mut chain, &apart, &members);
            let [own, added] = [kept, spent].map(|slot| members[slot].len() as f64);
            // Rounding must not put a join below those that made its parts.
            heights[kept] = apart[kept * size + spent].max(heights[kept]).max(heights[spent]);
            for other in 0..size {
                let mean = (own * apart[kept * size + other] + added * apart[spent * size + other]) / (own + added);
                (apart[kept * size + other], apart[other * size + kept]) = (mean, mean);
            }
            let second = std::mem::take(&mut members[spent]);
            joins.push(join(&mut members[kept], second, heights[kept], distance));
        }
        let order = members.into_iter().next().unwrap_or_default();
        let mut place_of = vec![0; size];
        order.iter().enumerate().for_each(|(place, &item)| place_of[item] = place);
        joins.sort_by(|a, b| a.height.total_cmp(&b.height));
        let merge = |join: Join| {
            let ([a, b], [c, d]) = (join.outer_items.map(|i| place_of[i]), join.inner_items.map(|i| place_of[i]));
            Merge { places: a.min(b)..a.max(b) + 1, split: c.max(d), height: join.height }
        };
        Self { order, merges: joins.into_iter().map(merge).collect() }
    }
}

/// Follows nearest neighbours until two are each other's, and takes those off the chain, the smaller slot first.
fn mutual_neighbours(chain: &mut Vec<usize>, apart: &[f64], members: &[Vec<usize>]) -> [usize; 2] {
    loop {
        let last = chain.pop().unwrap_or(0);
        let row = &apart[last * members.len()..];
        // The link just followed wins a tie, or the chain could run in a circle.
        let previous = chain.last().copied();
        let others = (0..members.len()).filter(|&slot| slot != last && !members[slot].is_empty());
        let nearest = previous.into_iter().chain(others).min_by(|&a, &b| row[a].total_cmp(&row[b])).unwrap_or(last);
        if previous == Some(nearest) {
            chain.pop();
            return [last.min(nearest), last.max(nearest)];
        }
        chain.extend([last, nearest]);
    }
}

/// Appends `second` to `first`, each turned so that the items at the seam are the closest. A matrix then shades smoothly.
fn join(first: &mut Vec<usize>, mut second: Vec<usize>, height: f64, distance: impl Fn(usize, usize) -> f64) -> Join {
    let end = |items: &[usize], at_start: bool| items[if at_start { 0 } else { items.len() - 1 }];
    let seam = |[turn_first, turn_second]: [bool; 2]| [end(first, turn_first), end(&second, !turn_second)];
    let gap = |turns: &[bool; 2]| distance(seam(*turns)[0], seam(*turns)[1]);
    let ways = [[false, false], [false, true], [true, false], [true, true]];
    let turns = ways.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
    let inner_items = seam(turns);
    if turns[0] {
        first.reverse();
    }
    if turns[1] {
        second.reverse();
    }
    first.append(&mut second);
    Join { outer_items: [end(first, true), end(first, false)], inner_items, height }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::stats::random::stream;

    impl Dendrogram {
        /// The places of each of `count` clusters, in order. There are never more clusters than items.
        fn cut(&self, count: usize) -> Vec<Range<usize>> {
            let undone = self.merges.iter().rev().take(count.saturating_sub(1));
            let mut edges: Vec<usize> = undone.map(|merge| merge.split).chain([0, self.order.len()]).collect();
            edges.sort_unstable();
            edges.dedup();
            edges.array_windows().map(|&[start, end]| start..end).collect()
        }

        /// The items of each of `count` clusters.
        fn groups(&self, count: usize) -> Vec<Vec<usize>> {
            self.cut(count).into_iter().map(|places| self.order[places].to_vec()).collect()
        }
    }

    /// Checks each merge against the definition: no two clusters that are left are closer on average.
    fn assert_average_linkage(size: usize, distances: &[f64]) {
        let distance = |a: usize, b: usize| distances[a.min(b) * size + a.max(b)];
        let tree = Dendrogram::new(size, distance);
        let mean = |one: &Range<usize>, other: &Range<usize>| {
            let row = |&a: &usize| tree.order[other.clone()].iter().map(|&b| distance(a, b)).sum::<f64>();
            tree.order[one.clone()].iter().map(row).sum::<f64>() / (one.len() * other.len()) as f64
        };
        assert_eq!(tree.merges.len(), size - 1);
        for (done, merge) in tree.merges.iter().enumerate() {
            let (left, parts) =
                (tree.cut(size - done), [merge.places.start..merge.split, merge.split..merge.places.end]);
            assert!(parts.iter().all(|part| left.contains(part)));
            assert!((mean(&parts[0], &parts[1]) - merge.height).abs() < 1e-12);
            for (place, one) in left.iter().enumerate() {
                assert!(left[..place].iter().all(|other| mean(one, other) > merge.height - 1e-12));
            }
        }
    }

    #[test]
    fn each_merge_joins_the_closest_clusters_ties_included() {
        for (seed, grain) in (0..30).zip([1, 3, 1_000_000].into_iter().cycle()) {
            let (size, mut random) = (1 + seed as usize, stream(seed, 0));
            let draw = |_| f64::from(random.random_range(0..grain)) / f64::from(grain);
            assert_average_linkage(size, &(0..size * size).map(draw).collect::<Vec<_>>());
        }
    }

    #[test]
    fn points_on_a_line_come_out_in_order_and_in_their_groups() {
        let points = [0.0, 10.0, 1.0, 12.0, 2.5_f64];
        let tree = Dendrogram::new(5, |a, b| (points[a] - points[b]).abs());
        assert_eq!(tree.groups(2), [vec![0, 2, 4], vec![1, 3]]);
        assert_eq!([1, 9].map(|count| tree.cut(count).len()), [1, 5]);
        assert!(Dendrogram::new(0, |_, _| 0.0).groups(3).is_empty());
    }
}
