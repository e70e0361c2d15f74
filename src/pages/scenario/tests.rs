use super::*;
use crate::data::Panel;
use crate::pages::with_panel;

fn preview(edit: impl FnOnce(&mut Scenario)) -> Result<Figure> {
    let mut settings = crate::session::Settings::default();
    edit(&mut settings.scenario);
    with_panel(&Panel::from_columns(Vec::new()).unwrap(), &settings, figure)
}

#[test]
fn the_finding_tells_what_changes_and_when() {
    let text = |edit: fn(&mut Scenario)| preview(edit).unwrap().finding.text();
    assert_eq!(
        text(|_| ()),
        "All 6 simulated series move more closely together from 2 Dec 2002. They jump from Clayton with τ = 0.20 to \
         Clayton with τ = 0.50."
    );
    assert!(text(|scenario| scenario.segments[1].entry = Entry::Smooth).contains("go smoothly"));
    assert!(text(|scenario| scenario.segments.push(Segment::default())).contains("change 2 times"));
    assert!(text(|scenario| scenario.segments.truncate(1)).contains("no change to find"));
}

#[test]
fn a_segment_that_repeats_the_one_before_is_no_change() {
    let text = |edit: fn(&mut Scenario)| preview(edit).unwrap().finding.text();
    assert_eq!(text(|scenario| scenario.segments.push(scenario.segments[1])), text(|_| ()));
    assert!(text(|scenario| scenario.segments[1] = scenario.segments[0]).contains("no change to find"));
    assert!(text(|scenario| scenario.segments.insert(0, scenario.segments[0])).contains("from 1 Nov 2004."));
}

#[test]
fn a_wide_scenario_shows_some_of_the_group_and_some_of_the_rest() {
    let figure = preview(|scenario| (scenario.series, scenario.group) = (100, (50..90).collect())).unwrap();
    let lines = figure.charts().nth(1).unwrap().layers.iter().filter(|layer| layer.in_legend);
    let names: Vec<&str> = lines.map(|layer| layer.name.as_str()).collect();
    assert_eq!(names, ["Sim 51", "Sim 52", "Sim 53", "Sim 54", "Sim 1", "Sim 2"]);
    assert!(figure.notes[0].contains("independent of the group"));
    assert_eq!(figure.tables().next().unwrap().rows.cell(1, 4), Cell::Number(0.5, 3));
}

#[test]
fn a_regrouping_is_a_change_and_its_groups_are_drawn() {
    let figure = preview(|scenario| {
        scenario.segments.truncate(1);
        *scenario = scenario.planted(crate::copula::scenario::Plant::Regrouping).unwrap();
    });
    let figure = figure.unwrap();
    assert!(figure.finding.headline.starts_with("The simulated series regroup on 17 Dec 2001"));
    assert_eq!(figure.charts().nth(1).unwrap().title, "Who is in the group");
}
