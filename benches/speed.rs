//! Times the library and the window, and prints Markdown tables: `cargo bench --features bench [WORD]`.
//!
//! Each job runs in a process of its own, so that its peak memory is its own too.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use comove::analysis::{bearbull, drill, lcp, matrix, monitor, regimes, rho, tails, var};
use comove::copula::Copula;
use comove::data::{self, ImportOptions, Panel, Period, Preparation, Source};
use comove::{Progress, Result, Sample};

// The same as the program's.
#[cfg(not(windows))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Names the one job that a child process is to run.
const JOB: &str = "COMOVE_BENCH_JOB";
const GROWTH_ROWS: [usize; 2] = [2_500, 25_000];

type Work = Box<dyn Fn(&Progress) -> Result<()>>;

struct Job {
    name: String,
    /// Makes the input, which is not timed, and returns the work on it.
    set_up: Box<dyn Fn() -> Result<Work>>,
}

#[derive(Clone, Copy)]
enum Input {
    Fx,
    /// The same before standardising.
    FxReturns,
    /// Returns from a t copula with ν = 8 and correlation 0.3.
    Simulated {
        series: usize,
        rows: usize,
    },
}

impl Input {
    fn panel(self) -> Result<Panel> {
        match self {
            Self::Fx => {
                Ok(data::prepare(&Sample::Fx.load()?, &Preparation::default(), &Progress::default())?.residuals)
            }
            Self::FxReturns => {
                Ok(data::prepare(&Sample::Fx.load()?, &Preparation::default(), &Progress::default())?.returns)
            }
            Self::Simulated { series, rows } => {
                let logistic = |column: Vec<f64>| column.into_iter().map(|u| 0.005 * (u / (1.0 - u)).ln()).collect();
                Panel::from_columns(
                    Copula::student(series, 0.3, 8.0)?.sample(rows, 1).into_iter().map(logistic).collect(),
                )
            }
        }
    }
}

fn job<T: 'static>(what: &str, input: Input, run: fn(&Panel, &Progress) -> Result<T>) -> Job {
    let name = match input {
        Input::Fx | Input::FxReturns => format!("{what}, FX sample"),
        Input::Simulated { series, rows } => format!("{what}, {series} series × {rows} rows"),
    };
    let set_up = move || {
        input.panel().map(|panel| {
            Box::new(move |progress: &Progress| run(&unsorted(&panel)?, progress).map(|found| drop(black_box(found))))
                as Work
        })
    };
    Job { name, set_up: Box::new(set_up) }
}

/// A panel keeps its ranks, so each run gets a copy that has none yet.
fn unsorted(panel: &Panel) -> Result<Panel> {
    let (names, columns) = (panel.names().map(str::to_owned).collect(), panel.columns().map(<[f64]>::to_vec).collect());
    Panel::new(panel.stamps().to_vec(), names, columns)
}

fn methods(input: Input) -> [Job; 7] {
    [
        job("Rolling rho, all three", input, |panel, progress| rho::run(panel, &Default::default(), progress)),
        job("Monitor with shuffles", input, |panel, progress| monitor::run(panel, &Default::default(), progress)),
        job("LCP, both paths", input, |panel, progress| lcp::run(panel, &Default::default(), progress)),
        job("t copula", input, |panel, progress| tails::run(panel, &Default::default(), progress)),
        job("Bear and bull, pairs and portfolio", input, |panel, progress| {
            let options = &Default::default();
            Ok((bearbull::run(panel, options, progress)?, bearbull::portfolio(panel, options, progress)?))
        }),
        job("Regimes with date ranges", input, |panel, progress| regimes::run(panel, &Default::default(), progress)),
        job("Matrix of two periods, tested", input, compared_halves),
    ]
}

fn verdicts(input: Input) -> [Job; 3] {
    [
        job("Tail test's verdict, with the regimes", input, |panel, progress| {
            tails::test_chance(panel, &Default::default(), progress)
        }),
        job("Bear and bull's mean gap", input, |panel, progress| {
            bearbull::mean_gap(panel, &Default::default(), progress)
        }),
        job("Change of Clayton's θ", input, |panel, progress| lcp::test_change(panel, 1, progress)),
    ]
}

fn compared_halves(panel: &Panel, progress: &Progress) -> Result<matrix::Matrix> {
    let mut options = matrix::Options::default();
    let halves = panel.stamps().chunks(panel.rows().div_ceil(2));
    options.periods = halves.map(|half| Period { from: half[0], to: half[half.len() - 1] }).collect();
    matrix::run(panel, panel, &options, progress)
}

fn var_with_portfolios(returns: &Panel, progress: &Progress) -> Result<(var::Backtest, var::Portfolios)> {
    // The two share each day's fitted copulas, as they do in the program.
    let progress = &comove::with_cache(progress);
    Ok((var::run(returns, &Default::default(), progress)?, var::portfolios(returns, &Default::default(), progress)?))
}

fn every_sub_portfolio(panel: &Panel, progress: &Progress) -> Result<drill::Drilldown> {
    let mut options = drill::Options::default();
    options.min_size = Some(2);
    drill::run(panel, panel.stamps()[panel.rows() / 2], &options, progress)
}

fn large_file() -> Result<Work> {
    let panel = Input::Simulated { series: 100, rows: 100_000 }.panel()?;
    let mut text = panel.names().collect::<Vec<_>>().join(",") + "\n";
    for row in 0..panel.rows() {
        text +=
            &(panel.columns().map(|column| format!("{:.5}", 100.0 * column[row].exp())).collect::<Vec<_>>().join(",")
                + "\n");
    }
    let source = [Source::text("large.csv", &text)];
    Ok(Box::new(move |progress| {
        data::read(&source, &ImportOptions::default(), progress).map(|dataset| drop(black_box(dataset)))
    }))
}

fn prepared(panel: &Panel, progress: &Progress) -> Result<data::Prepared> {
    let dates = panel.stamps().iter().copied();
    let dataset = data::Dataset::new(data::ValueKind::Returns, dates, panel.names().zip(panel.columns()))?;
    data::prepare(&dataset, &Preparation::default(), progress)
}

fn jobs() -> Vec<Job> {
    let simulated = |series, rows| Input::Simulated { series, rows };
    let [rho, _, _, tails, ..] = methods(simulated(30, 2_526));
    let [_, _, lcp, ..] = methods(simulated(6, 1_270));
    let mut jobs = vec![
        rho,
        tails,
        job("t copula of all 435 pairs", simulated(30, 2_526), |panel, progress| {
            tails::run_baskets(panel, 2, &Default::default(), progress)
        }),
        lcp,
        job("VaR backtest", simulated(6, 1_270), |panel, progress| var::run(panel, &Default::default(), progress)),
        job("VaR by all methods, with random portfolios", Input::FxReturns, var_with_portfolios),
        job("VaR by all methods, with random portfolios", simulated(431, 2_517), var_with_portfolios),
        job("Matrix of two periods, tested", simulated(30, 2_526), compared_halves),
        job("Matrix of two periods, tested", simulated(500, 2_500), compared_halves),
        job("All 1,048,555 sub-portfolios", simulated(20, 300), every_sub_portfolio),
    ];
    jobs.extend(methods(Input::Fx).into_iter().take(2));
    let regimes = |input| {
        job("Regimes with date ranges", input, |panel, progress| regimes::run(panel, &Default::default(), progress))
    };
    let ([_, monitor, ..], index) = (methods(simulated(431, 2_517)), simulated(431, 2_517));
    jobs.extend([regimes(Input::Fx), regimes(simulated(500, 2_500)), monitor]);
    jobs.push(job("Drill-down at the largest break", index, |panel, progress| {
        let mut options = drill::Options::default();
        options.measure = rho::Measure::suited_to(panel.width());
        drill::examine(panel, &drill::Subject::LargestBreak(Default::default()), &options, progress)
    }));
    jobs.push(job("Residuals and warnings", simulated(500, 2_500), prepared));
    jobs.extend([Input::Fx, simulated(500, 2_500)].into_iter().flat_map(verdicts));
    jobs.push(Job { name: "Reading a CSV of 95 MB".into(), set_up: Box::new(large_file) });
    jobs
}

/// The median of as many runs as fit in two seconds, and of at least one.
fn time(work: &Work) -> Result<Duration> {
    let (start, mut times) = (Instant::now(), Vec::new());
    while start.elapsed() < Duration::from_secs(2) {
        let before = Instant::now();
        work(&Progress::default())?;
        times.push(before.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}

/// The peak resident memory of this process in megabytes, where the system tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: f64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim_end_matches("kB").trim().parse().ok()?;
    Some(kilobytes / 1024.0)
}

struct Measured {
    milliseconds: f64,
    megabytes: f64,
}

fn in_child(name: &str) -> std::io::Result<String> {
    let output =
        Command::new(std::env::current_exe()?).env(JOB, name).stderr(std::process::Stdio::inherit()).output()?;
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).into_owned())
        .ok_or_else(|| std::io::Error::other(format!("“{name}” failed")))
}

fn measure(job: &Job) -> std::io::Result<Measured> {
    let figures: Vec<f64> = in_child(&job.name)?.split_whitespace().filter_map(|figure| figure.parse().ok()).collect();
    Ok(Measured { milliseconds: figures[0], megabytes: figures[1] })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [small, large] = GROWTH_ROWS
        .map(|rows| Input::Simulated { series: 8, rows })
        .map(|input| methods(input).into_iter().chain(verdicts(input)).collect::<Vec<_>>());
    let windows = [
        ("Overview, FX sample", Input::Fx),
        ("Overview, 500 series × 2500 rows", Input::Simulated { series: 500, rows: 2_500 }),
        ("Overview and a drag in the matrix, 30 series × 2526 rows", Input::Simulated { series: 30, rows: 2_526 }),
        ("Window, FX sample", Input::Fx),
        ("Window, 100 series × 5000 rows", Input::Simulated { series: 100, rows: 5_000 }),
    ];
    if let Ok(name) = std::env::var(JOB) {
        if let Some(job) = jobs().iter().chain(&small).chain(&large).find(|job| job.name == name) {
            println!("{} {}", 1e3 * time(&(job.set_up)()?)?.as_secs_f64(), peak_memory().unwrap_or(f64::NAN));
        } else if let Some((_, input)) = windows.iter().find(|window| window.0 == name) {
            let panel = if let Input::Fx = input { None } else { Some(input.panel()?) };
            print!("{}", comove::time_window(panel.as_ref(), name.starts_with("Window"))?);
            println!("\nPeak memory: {:.0} MB.", peak_memory().unwrap_or(f64::NAN));
        }
        return Ok(());
    }

    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!("| Job | Time, ms | Peak memory, MB |\n|---|--:|--:|");
    for job in jobs().iter().filter(|job| job.name.contains(&word)) {
        let Measured { milliseconds, megabytes } = measure(job)?;
        println!("| {} | {milliseconds:.1} | {megabytes:.0} |", job.name);
    }
    println!("\n| Job | Time, ms | With ten times the rows | Time ratio | Memory ratio |\n|---|--:|--:|--:|--:|");
    for (small, large) in small.iter().zip(&large).filter(|(job, _)| job.name.contains(&word)) {
        let (few, many) = (measure(small)?, measure(large)?);
        let (time, memory) = (many.milliseconds / few.milliseconds, many.megabytes / few.megabytes);
        println!("| {} | {:.1} | {:.1} | {time:.1} | {memory:.1} |", small.name, few.milliseconds, many.milliseconds);
    }
    for (name, _) in windows.iter().filter(|window| window.0.contains(&word)) {
        println!("\n{name}:\n\n{}", in_child(name)?);
    }
    Ok(())
}
