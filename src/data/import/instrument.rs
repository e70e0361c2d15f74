//! Columns that are one instrument by their numbers, in whatever language they are headed.

use super::track::{Track, median, share};

/// The quotes of one instrument stand within this many columns of each other.
const REACH: usize = 7;
/// In this many sampled rows, separate prices do not stay in one narrow band by chance.
const MANY_ROWS: usize = 60;
/// With fewer sampled rows than this, any numbers may bracket one another.
const FEWEST_ROWS: usize = 5;

/// Places among the tracks that were searched.
pub struct Instrument {
    /// The adjusted close, or else the close or the price.
    pub main: usize,
    /// Its other columns.
    pub others: Vec<usize>,
}

/// The groups of open, high, low and close, or of bid, price and ask, from the left.
pub fn bracketed(tracks: &[&Track]) -> Vec<Instrument> {
    let (mut found, mut is_free): (Vec<Instrument>, Vec<bool>) =
        (Vec::new(), tracks.iter().map(|track| track.is_level() && track.moves.len() >= FEWEST_ROWS).collect());
    for high in 0..tracks.len() {
        let around: Vec<usize> =
            (high.saturating_sub(REACH)..tracks.len().min(high + REACH + 1)).filter(|&place| is_free[place]).collect();
        let with_low =
            |&low: &usize| (is_free[high] && low != high).then(|| between(tracks, low, high, &around)).flatten();
        // The widest band is the day's range, and bid and ask lie inside it.
        if let Some(instrument) = around.iter().filter_map(with_low).max_by_key(|found| found.others.len()) {
            instrument.others.iter().chain([&instrument.main]).for_each(|&place| is_free[place] = false);
            found.push(instrument);
        }
    }
    found.sort_by_key(|instrument| instrument.main);
    found
}

fn between(tracks: &[&Track], low: usize, high: usize, around: &[usize]) -> Option<Instrument> {
    let (floor, ceiling) = (tracks[low], tracks[high]);
    let is_narrow = |steps: f64| {
        share([floor, ceiling], |[low, high]| low.now < high.now && high.now - low.now <= steps * ceiling.step) > 0.5
    };
    if floor.size > 2.0 * ceiling.size || ceiling.size > 2.0 * floor.size || !is_narrow(6.0) {
        return None;
    }
    // Vendors' ranges miss the odd open or close, but a short table gets no such allowance.
    let is_long = ceiling.moves.len() >= MANY_ROWS;
    let is_inside = |place: &usize| {
        let inside =
            share([floor, tracks[*place], ceiling], |[low, own, high]| (low.now..=high.now).contains(&own.now));
        *place != low && *place != high && inside >= if is_long { 0.9 } else { 1.0 }
    };
    let inside: Vec<usize> = around.iter().copied().filter(is_inside).collect();
    let pairs = inside.iter().rev().flat_map(|&close| inside.iter().map(move |&open| (open, close)));
    let gaps = pairs.map(|(open, close)| (overnight_gap(tracks[open], tracks[close]), close));
    let (gap, close) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let own = tracks[close];
    // A close lands anywhere in the day's range, whereas a yield between two others keeps its place.
    let roams = share([floor, own, ceiling], |[low, own, high]| {
        let [before, now] =
            [(own.before - low.before) / (high.before - low.before), (own.now - low.now) / (high.now - low.now)];
        (now - before).abs() > 0.15
    }) > 0.4;
    let has_open = gap < 1.0 - (own.moves.len() as f64).sqrt().recip();
    let is_spread = is_narrow(0.5) && (is_long || inside.len() == 1);
    if !(is_spread || (roams && (is_long || has_open))) {
        return None;
    }
    let adjusted = around.iter().copied().find(|&place| is_adjusted(tracks[place], own));
    let main = adjusted.unwrap_or(close);
    let others = inside.into_iter().chain([low, high]).filter(|&place| place != main).collect();
    Some(Instrument { main, others })
}

/// How far `open` lies from the close before it, over how far from its own value before. A separate price is nearest
/// to its own past, which gives 1 or more, and an open gives about a half.
fn overnight_gap(open: &Track, close: &Track) -> f64 {
    let gaps =
        open.moves.iter().zip(&close.moves).map(|(open, close)| [open.now - close.before, open.now - open.before]);
    let complete = gaps.filter(|gaps| gaps.iter().all(|gap| !gap.is_nan()));
    let [from_close, from_open] =
        complete.fold([0.0; 2], |sums, gaps| [0, 1].map(|side| sums[side] + gaps[side].abs()));
    from_close / from_open.max(f64::MIN_POSITIVE)
}

/// An adjusted close moves with the close, differs from it early on, and has caught up with it at the end.
fn is_adjusted(track: &Track, close: &Track) -> bool {
    let ratio = |row: usize| track.moves[row].now / close.moves[row].now;
    let [first, last] = [0, close.moves.len() - 1].map(|row| (ratio(row) - 1.0).abs());
    first > 1e-3 && last < first / 2.0 && track.is_multiple_of(close)
}

/// The columns that behave as traded volumes do beside the prices among them.
pub fn volumes(tracks: &[&Track]) -> Vec<usize> {
    let prices = || tracks.iter().filter(|track| track.is_level() && track.pace() < 0.1);
    let Some(smallest) = prices().min_by(|a, b| a.size.total_cmp(&b.size)) else { return Vec::new() };
    let usual = Track {
        size: smallest.size,
        step: smallest.size * median(prices().map(|track| track.pace())),
        ..Track::default()
    };
    (0..tracks.len())
        .filter(|&place| tracks[place].moves.len() >= FEWEST_ROWS && tracks[place].is_volume_beside(&usual))
        .collect()
}

/// A price with its market value, or with one volume and a ratio. A multiple alone could be a pegged currency.
pub fn with_multiples(tracks: &[&Track]) -> Option<Instrument> {
    const FEWEST_SHARES: f64 = 1e5;
    let volumes = volumes(tracks);
    let instrument = |main: usize| {
        let is_multiple = |&place: &usize| place != main && tracks[place].is_multiple_of(tracks[main]);
        let multiples: Vec<usize> = (0..tracks.len()).filter(is_multiple).collect();
        let has_value = multiples.iter().any(|&place| tracks[place].size > FEWEST_SHARES * tracks[main].size);
        let is_value = multiples.iter().any(|&place| tracks[main].size > FEWEST_SHARES * tracks[place].size);
        (!is_value && (has_value || (volumes.len() == 1 && !multiples.is_empty())))
            .then(|| Instrument { main, others: multiples.into_iter().chain(volumes.iter().copied()).collect() })
    };
    let is_price = |place: &usize| tracks[*place].is_level() && tracks[*place].moves.len() >= FEWEST_ROWS;
    (volumes.len() <= 1).then(|| (0..tracks.len()).filter(is_price).find_map(instrument)).flatten()
}
