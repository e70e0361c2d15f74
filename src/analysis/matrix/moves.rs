//! The blocks of pairs that best describe a change.
//!
//! Clustering the series on the change itself, once for rises and once for falls, gives the candidates: the pairs within
//! a cluster, and those across its two parts. A block accounts for (its pairs) × (its mean change)² of the sum of squares.

use super::results::{Move, Pair};
use crate::stats::cluster::Dendrogram;
use crate::stats::pair_count;

/// All series together are the answer if they account for this share of what the best block does.
const WHOLE_SUFFICES: f64 = 0.75;
/// A second block is named if it accounts for this share of what the first does.
const WORTH_NAMING: f64 = 0.2;

struct Block<'a> {
    group: &'a [usize],
    /// Empty for the pairs within the group.
    against: &'a [usize],
    sum_of_changes: f64,
}

/// One or two moves, the larger first. Each holds a significant pair, unless it is of all series and their average is.
pub fn moves(width: usize, pairs: &[Pair], is_average_significant: bool) -> Vec<Move> {
    let mut changes = vec![0.0; width * width];
    pairs.iter().for_each(|pair| changes[pair.places[0] * width + pair.places[1]] = pair.after - pair.before);
    let trees = [1.0, -1.0].map(|sign| (sign, Dendrogram::new(width, |a, b| 2.0 + sign * changes[a * width + b])));
    let mut blocks: Vec<Block> = trees.iter().flat_map(|(sign, tree)| blocks_of(tree, *sign)).collect();
    blocks.sort_by(|a, b| b.accounts_for().total_cmp(&a.accounts_for()));

    let significant: Vec<&Pair> = pairs.iter().filter(|pair| pair.significant).collect();
    let is_backed = |block: &&Block| {
        let holds = block.membership(width);
        significant.iter().any(|pair| holds(pair) && (pair.after > pair.before) == block.rose())
    };
    let best = blocks.iter().find(is_backed);
    let suffices =
        |whole: &&Block| best.is_none_or(|best| whole.accounts_for() >= WHOLE_SUFFICES * best.accounts_for());
    let whole = blocks.iter().find(|block| block.group.len() == width).filter(|_| is_average_significant);
    let Some(first) = whole.filter(suffices).or(best) else { return Vec::new() };
    let contrary = blocks.iter().filter(|block| block.rose() != first.rose());
    let second =
        contrary.take_while(|block| block.accounts_for() >= WORTH_NAMING * first.accounts_for()).find(is_backed);
    [first].into_iter().chain(second).map(|block| block.described(width, pairs)).collect()
}

/// The two blocks of each merge, in a tree whose distance is 2 + `sign` · change.
fn blocks_of(tree: &Dendrogram, sign: f64) -> Vec<Block<'_>> {
    // The sum of the changes within the cluster that starts at each place.
    let mut within = vec![0.0; tree.order.len()];
    let mut blocks = Vec::new();
    for merge in &tree.merges {
        let (start, members) = (merge.places.start, &tree.order[merge.places.clone()]);
        let (one, other) = members.split_at(merge.split - start);
        let across = sign * (merge.height - 2.0) * (one.len() * other.len()) as f64;
        within[start] += within[merge.split] + across;
        blocks.push(Block { group: members, against: &[], sum_of_changes: within[start] });
        if members.len() > 2 {
            let (group, against) = if one.len() <= other.len() { (one, other) } else { (other, one) };
            blocks.push(Block { group, against, sum_of_changes: across });
        }
    }
    blocks
}

impl Block<'_> {
    fn accounts_for(&self) -> f64 {
        let (size, others) = (self.group.len(), self.against.len());
        self.sum_of_changes.powi(2) / if others == 0 { pair_count(size) } else { size * others } as f64
    }

    fn rose(&self) -> bool {
        self.sum_of_changes > 0.0
    }

    /// A test of whether a pair is in the block.
    fn membership(&self, width: usize) -> impl Fn(&Pair) -> bool {
        let far_side = if self.against.is_empty() { self.group } else { self.against };
        let [near, far] = [self.group, far_side].map(|members| {
            let mut is_in = vec![false; width];
            members.iter().for_each(|&series| is_in[series] = true);
            is_in
        });
        move |&Pair { places: [a, b], .. }| near[a] && far[b] || near[b] && far[a]
    }

    fn described(&self, width: usize, pairs: &[Pair]) -> Move {
        let holds = self.membership(width);
        let held: Vec<&Pair> = pairs.iter().filter(|pair| holds(pair)).collect();
        let mean = |value: fn(&&Pair) -> f64| held.iter().map(value).sum::<f64>() / held.len() as f64;
        let [group, against] = [self.group, self.against].map(|members| {
            let mut members = members.to_vec();
            members.sort_unstable();
            members
        });
        Move { group, against, before: mean(|pair| pair.before), after: mean(|pair| pair.after) }
    }
}
