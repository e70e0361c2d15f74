//! The result of all pairs in words: which way they lean, and whether any pair is beyond doubt.

use super::{FEW_ROWS, NAME_LENGTH, pair_tables, shares_clause};
use crate::analysis::bearbull::{AllPairs, Alternative, Pair};
use crate::chart::format;
use crate::data::Panel;
use crate::pages::words::expected_count;
use crate::pages::{Figure, Verdict};

/// Pairs are said to lean one way if their count is this many times that of the other way, that of chance, and 1.
/// It chooses words only, and never the verdict.
const LEAN: f64 = 3.0;

/// Some of the pairs, by the corner in which rho is the higher.
#[derive(Clone, Copy)]
struct Tally {
    falls: usize,
    rises: usize,
}

impl Tally {
    fn of(found: &AllPairs, holds: impl Fn(&Pair) -> bool) -> Self {
        let falls = found.count(|pair| holds(pair) && pair.gap() > Some(0.0));
        Self { falls, rises: found.count(holds) - falls }
    }

    fn total(self) -> usize {
        self.falls + self.rises
    }

    /// The markets that the pairs lean towards, where chance gives `expected` each way.
    fn lean(self, expected: f64) -> Option<&'static str> {
        let outweighs = |one: usize, other: usize| one as f64 >= LEAN * expected.max(other as f64).max(1.0);
        outweighs(self.falls, self.rises).then_some("falls").or(outweighs(self.rises, self.falls).then_some("rises"))
    }
}

pub fn before_tests(found: &AllPairs) -> Figure {
    let text = match found.means().gap {
        Some(_) => format!("{}. The tests are still running.", mean_rhos(found)),
        None => nothing_to_compare(found),
    };
    Figure::new(Verdict::Described, text)
}

/// The verdict rests on Bonferroni's bound, which holds however the pairs depend on each other.
pub fn of(panel: &Panel, found: &AllPairs, alpha: f64) -> Figure {
    let tested = found.tested();
    if tested == 0 {
        return Figure::new(Verdict::NothingFound, nothing_to_compare(found));
    }
    let size = |pair: &Pair| pair.statistic().map_or(0.0, f64::abs);
    let is_sound = |pair: &Pair| pair.fewest_rows() >= FEW_ROWS && pair.statistic().is_some();
    let Some(clearest) = found.pairs.iter().filter(|pair| is_sound(pair)).max_by(|a, b| size(a).total_cmp(&size(b)))
    else {
        let text = format!("{}. With under {FEW_ROWS} rows in a corner, the test cannot tell.", mean_rhos(found));
        return Figure::new(Verdict::NothingFound, text);
    };
    let differs = |pair: &Pair| pair.shows(Alternative::Different, alpha);
    let standing = Tally::of(found, |pair| is_sound(pair) && pair.stands_out(tested, alpha));
    let text = match (found.pairs.len(), standing.total()) {
        (1, 0) => format!("{}; chance can explain that gap.", mean_rhos(found)),
        (1, _) => format!("{}, a gap beyond chance at the {} level.", mean_rhos(found), format::level(alpha)),
        _ => format!("{}. {}", mean_rhos(found), counts(Tally::of(found, differs), standing, tested, alpha)),
    };
    let figure = Figure::new(Verdict::of_test(standing.total() > 0), text);
    if !differs(clearest) {
        return figure;
    }
    figure
        .lead(format!("Open {}", pair_tables::names(panel, clearest, NAME_LENGTH)), pair_tables::link(panel, clearest))
}

fn mean_rhos(found: &AllPairs) -> String {
    let means = found.means();
    let [lower, upper] = [means.lower, means.upper].map(|mean| format::fixed(mean.unwrap_or(f64::NAN), 2));
    format!("At {}, mean rho is {lower} in falls and {upper} in rises", shares_clause(found.p, found.q))
}

fn nothing_to_compare(found: &AllPairs) -> String {
    format!("At {}, no pair has two corners that can be compared.", shares_clause(found.p, found.q))
}

/// The pairs that differ, each by itself at level `alpha`, and then those that still stand out among all `tested`.
fn counts(differing: Tally, standing: Tally, tested: usize, alpha: f64) -> String {
    let (level, pairs) = (format::level(alpha), format::counted(tested, "pair"));
    if differing.total() == 0 {
        return format!("Of {pairs}, none differs between the two at the {level} level.");
    }
    let expected = alpha / 2.0 * tested as f64;
    let number = |count: usize| if count == 0 { "none".to_owned() } else { format::count(count) };
    let allowing = "allowing for the number of tests";
    let judgement = match (standing, differing.lean(expected)) {
        (Tally { falls: 0, rises: 0 }, None) => format!("None stands out after {allowing}."),
        (Tally { falls: 0, rises: 0 }, Some(markets)) => format!(
            "That leans towards {markets}, but is no proof: pairs share series and so lean together, and none stands \
             out after {allowing}."
        ),
        (Tally { falls, rises }, _) => {
            let ways = [(falls, "falls"), (rises, "rises")].into_iter().filter(|&(count, _)| count > 0);
            let ways = format::list(ways.map(|(count, markets)| format!("{} in {markets}", format::count(count))), 2);
            format!("After {allowing}, {ways} still {} out.", if standing.total() == 1 { "stands" } else { "stand" })
        }
    };
    format!(
        "Of {pairs}, {} {} tighter in falls and {} in rises at the {level} level, where chance gives {} each way. \
         {judgement}",
        number(differing.falls),
        if differing.falls > 1 { "are" } else { "is" },
        number(differing.rises),
        expected_count(expected)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lean_is_named_and_kept_apart_from_proof() {
        let tally = |[falls, rises]: [usize; 2]| Tally { falls, rises };
        let text = |differing, standing| counts(tally(differing), tally(standing), 435, 0.05);
        assert_eq!(
            text([54, 2], [0, 0]),
            "Of 435 pairs, 54 are tighter in falls and 2 in rises at the 5% level, where chance gives 11 each way. That \
             leans towards falls, but is no proof: pairs share series and so lean together, and none stands out after \
             allowing for the number of tests."
        );
        assert!(
            text([1, 40], [0, 0]).contains("1 is tighter") && text([1, 40], [0, 0]).contains("leans towards rises")
        );
        assert!([[20, 0], [40, 35]].iter().all(|&differing| text(differing, [0, 0]).contains("way. None stands out")));
        assert!(text([54, 2], [0, 1]).contains("tests, 1 in rises still stands out"));
        assert!(text([54, 2], [3, 1]).contains("tests, 3 in falls and 1 in rises still stand out"));
        assert_eq!(text([0, 0], [0, 0]), "Of 435 pairs, none differs between the two at the 5% level.");
    }
}
