//! Cuts long series down to what can be seen, without losing an extreme.

use super::{Area, Point};

/// Of each run of points that fall in one column `column_width` wide, keeps only the lowest and the highest.
pub fn extremes(points: impl Iterator<Item = Point>, column_width: f32) -> Vec<Point> {
    struct Run {
        column: i32,
        highest: Point,
        lowest: Point,
        highest_came_last: bool,
    }
    let mut kept = Vec::new();
    let mut keep = |run: Run| {
        let ordered = if run.highest_came_last { [run.lowest, run.highest] } else { [run.highest, run.lowest] };
        // Two points that would be drawn on top of each other need no line between them.
        kept.extend(&ordered[usize::from(run.lowest[1] - run.highest[1] < column_width / 2.0)..]);
    };
    let mut current: Option<Run> = None;
    for point in points {
        let column = (point[0] / column_width) as i32;
        match &mut current {
            Some(run) if run.column == column => {
                if point[1] <= run.highest[1] {
                    (run.highest, run.highest_came_last) = (point, true);
                } else if point[1] > run.lowest[1] {
                    (run.lowest, run.highest_came_last) = (point, false);
                }
            }
            _ => current
                .replace(Run { column, highest: point, lowest: point, highest_came_last: false })
                .into_iter()
                .for_each(&mut keep),
        }
    }
    current.into_iter().for_each(keep);
    kept
}

/// The pieces of a line that lie within `area`.
pub fn clipped(line: &[Point], area: Area) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for [from, to] in line.array_windows().filter_map(|&[from, to]| clip_segment(from, to, area)) {
        match pieces.last_mut() {
            Some(piece) if piece.last() == Some(&from) => piece.push(to),
            _ => pieces.push(vec![from, to]),
        }
    }
    pieces
}

/// Liang and Barsky's clipping.
fn clip_segment(from: Point, to: Point, area: Area) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f32, 1.0_f32);
    for (axis, sides) in [[area.left, area.right], [area.top, area.bottom]].into_iter().enumerate() {
        let run = to[axis] - from[axis];
        if run == 0.0 {
            (sides[0]..=sides[1]).contains(&from[axis]).then_some(())?;
            continue;
        }
        let [one, other] = sides.map(|side| (side - from[axis]) / run);
        (enter, leave) = (enter.max(one.min(other)), leave.min(one.max(other)));
    }
    let along =
        |share: f32| if share == 1.0 { to } else { [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])) };
    (enter <= leave).then(|| [along(enter), along(leave)])
}

/// The points within `area`, without those that would land on one already kept.
pub fn distinct(points: impl Iterator<Item = Point>, area: Area) -> Vec<Point> {
    let columns = area.width() as usize + 1;
    let mut taken = vec![false; columns * (area.height() as usize + 1)];
    let is_first = |point: &Point| {
        let cell = (point[1] - area.top) as usize * columns + (point[0] - area.left) as usize;
        !std::mem::replace(&mut taken[cell], true)
    };
    points.filter(|&point| area.contains(point)).filter(is_first).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_keeps_its_spikes() {
        let height = |row: usize| match row {
            31_337 => 500.0,
            77_001 => -500.0,
            _ => (row as f32).sin(),
        };
        let kept = extremes((0..100_000).map(|row| [row as f32 / 250.0, height(row)]), 1.0);
        assert!(kept.len() <= 800, "{}", kept.len());
        assert!(kept.is_sorted_by(|a, b| a[0] <= b[0]));
        assert_eq!(kept.iter().filter(|point| point[1].abs() == 500.0).count(), 2);
    }

    #[test]
    fn a_line_is_cut_where_it_leaves_the_area() {
        let pieces =
            clipped(&[[0.0, 5.0], [4.0, 15.0], [8.0, 5.0], [9.0, 5.0]], Area::between([0.0, 0.0], [10.0, 10.0]));
        assert_eq!(pieces, [vec![[0.0, 5.0], [2.0, 10.0]], vec![[6.0, 10.0], [8.0, 5.0], [9.0, 5.0]]]);
    }
}
