//! The copulas of Dobrić, Frahm and Schmid (2007), with the figures of their tables 1 to 5.

use crate::Result;
use crate::analysis::bearbull::Alternative;
use crate::copula::Copula;

/// The values of p = q in tables 1 and 2.
pub const RHO_SHARES: [f64; 4] = [0.05, 0.2, 0.35, 0.5];
/// The values of p = q in tables 3 to 5.
pub const TEST_SHARES: [f64; 3] = [0.2, 0.35, 0.5];
/// The levels of those tables.
pub const LEVELS: [f64; 3] = [0.1, 0.05, 0.01];
/// What each of them tests for.
pub const ALTERNATIVES: [Alternative; 3] = [Alternative::Different, Alternative::BearTighter, Alternative::BullTighter];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Gaussian,
    /// With 3 degrees of freedom.
    Student,
    Clayton,
    Gumbel,
}

#[derive(Debug)]
pub struct Case {
    pub family: Family,
    pub parameter: f64,
    /// Rho in the lower corner, at each of [`RHO_SHARES`].
    pub lower: [f64; 4],
    pub upper: [f64; 4],
}

const fn case(family: Family, parameter: f64, lower: [f64; 4], upper: [f64; 4]) -> Case {
    Case { family, parameter, lower, upper }
}

/// Each family with weak, middling and strong dependence in turn.
#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "the printed 0.3183 only happens to be near 1/π")]
pub static CASES: [Case; 12] = {
    use Family::{Clayton, Gaussian, Gumbel, Student};
    [
        case(Gaussian, 0.25,  [0.0404, 0.0601, 0.0775, 0.0962], [0.0407, 0.0601, 0.0774, 0.0962]),
        case(Gaussian, 0.5,   [0.1109, 0.1595, 0.1972, 0.2354], [0.1114, 0.1593, 0.1973, 0.2356]),
        case(Gaussian, 0.75,  [0.2622, 0.3485, 0.4090, 0.4655], [0.2624, 0.3483, 0.4091, 0.4656]),
        case(Student, 0.25,   [0.3373, 0.3186, 0.2984, 0.2756], [0.3369, 0.3183, 0.2984, 0.2756]),
        case(Student, 0.5,    [0.4043, 0.3968, 0.3913, 0.3882], [0.4044, 0.3967, 0.3913, 0.3882]),
        case(Student, 0.75,   [0.5264, 0.5361, 0.5484, 0.5651], [0.5265, 0.5361, 0.5485, 0.5652]),
        case(Clayton, 0.5112, [0.3004, 0.3003, 0.3001, 0.3001], [0.0025, 0.0040, 0.0130, 0.0298]),
        case(Clayton, 1.0759, [0.5001, 0.4999, 0.4999, 0.5000], [0.0018, 0.0113, 0.0356, 0.0764]),
        case(Clayton, 2.1326, [0.7002, 0.7000, 0.7000, 0.7000], [0.0035, 0.0318, 0.0906, 0.1783]),
        case(Gumbel, 1.26,    [0.0319, 0.0515, 0.0697, 0.0912], [0.3499, 0.3158, 0.2906, 0.2744]),
        case(Gumbel, 1.54,    [0.0697, 0.1106, 0.1476, 0.1885], [0.4504, 0.4392, 0.4314, 0.4276]),
        case(Gumbel, 2.07,    [0.1431, 0.2206, 0.2843, 0.3507], [0.5849, 0.5871, 0.5916, 0.5990]),
    ]
};

/// The rejections in 1,000 samples for each of [`CASES`]: by alternative, then by share, then by level.
#[rustfmt::skip]
static REJECTIONS: [[[[u16; 3]; 3]; 3]; 12] = [
    [
        [[107, 56, 11], [88, 57, 11], [115, 51, 10]],
        [[107, 50, 7], [101, 47, 10], [108, 52, 9]],
        [[101, 57, 15], [98, 41, 14], [118, 63, 15]],
    ],
    [
        [[112, 54, 13], [85, 41, 7], [100, 49, 15]],
        [[104, 53, 11], [85, 38, 9], [93, 51, 12]],
        [[96, 59, 14], [99, 47, 10], [103, 49, 14]],
    ],
    [
        [[101, 45, 9], [101, 41, 11], [120, 63, 16]],
        [[104, 49, 9], [97, 55, 14], [123, 63, 18]],
        [[84, 52, 6], [98, 46, 5], [110, 57, 10]],
    ],
    [
        [[82, 39, 5], [102, 47, 13], [94, 38, 5]],
        [[89, 40, 7], [114, 57, 11], [93, 45, 7]],
        [[82, 42, 4], [104, 45, 10], [109, 49, 6]],
    ],
    [
        [[107, 52, 8], [100, 48, 9], [115, 59, 16]],
        [[99, 56, 12], [94, 45, 9], [110, 66, 17]],
        [[100, 51, 9], [100, 55, 10], [102, 49, 14]],
    ],
    [
        [[86, 41, 9], [94, 40, 9], [88, 36, 6]],
        [[103, 45, 7], [89, 44, 10], [89, 45, 5]],
        [[91, 41, 10], [100, 50, 10], [83, 43, 9]],
    ],
    [
        [[836, 728, 505], [994, 985, 929], [1000, 1000, 994]],
        [[903, 836, 600], [999, 994, 962], [1000, 1000, 995]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
    ],
    [
        [[1000, 998, 993], [1000, 1000, 1000], [1000, 1000, 1000]],
        [[1000, 1000, 997], [1000, 1000, 1000], [1000, 1000, 1000]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
    ],
    [
        [[1000, 1000, 1000], [1000, 1000, 1000], [1000, 1000, 1000]],
        [[1000, 1000, 1000], [1000, 1000, 1000], [1000, 1000, 1000]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
    ],
    [
        [[738, 637, 393], [934, 890, 763], [977, 952, 831]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
        [[838, 738, 485], [975, 934, 829], [993, 977, 886]],
    ],
    [
        [[984, 953, 845], [999, 995, 983], [999, 998, 995]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
        [[996, 984, 901], [999, 999, 987], [1000, 999, 997]],
    ],
    [
        [[999, 999, 989], [1000, 1000, 1000], [1000, 1000, 1000]],
        [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
        [[1000, 999, 997], [1000, 1000, 1000], [1000, 1000, 1000]],
    ],
];

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "Gaussian",
            Self::Student => "t₃",
            Self::Clayton => "Clayton",
            Self::Gumbel => "Gumbel",
        }
    }

    /// Whether its two corners have the same rho.
    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Gaussian | Self::Student)
    }
}

impl Case {
    /// The printed share of rejections, at these places in [`ALTERNATIVES`], [`TEST_SHARES`] and [`LEVELS`].
    pub fn rejected(&self, alternative: usize, share: usize, level: usize) -> Option<f64> {
        let place = CASES.iter().position(|case| std::ptr::eq(case, self))?;
        Some(f64::from(REJECTIONS[place][alternative][share][level]) / 1000.0)
    }

    pub fn copula(&self) -> Result<Copula> {
        match self.family {
            Family::Gaussian => Copula::gaussian(2, self.parameter),
            Family::Student => Copula::student(2, self.parameter, 3.0),
            Family::Clayton => Copula::clayton(2, self.parameter),
            Family::Gumbel => Copula::gumbel(2, self.parameter),
        }
    }

    /// Like `Clayton 0.5112, p = 0.2`.
    pub fn label(&self, share: f64) -> String {
        format!("{} {}, p = {share}", self.family.name(), self.parameter)
    }
}
