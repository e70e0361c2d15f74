//! The copulas of Dobrić, Frahm and Schmid (2007), with the figures of their tables 1 to 3.

use crate::Result;
use crate::copula::Copula;

/// The values of p = q in tables 1 and 2.
pub const RHO_SHARES: [f64; 4] = [0.05, 0.2, 0.35, 0.5];
/// The values of p = q in table 3.
pub const TEST_SHARES: [f64; 3] = [0.2, 0.35, 0.5];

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
    /// How often the two-sided test rejects at 5%, at each of [`TEST_SHARES`].
    pub rejected: [f64; 3],
}

const fn case(family: Family, parameter: f64, lower: [f64; 4], upper: [f64; 4], rejected: [f64; 3]) -> Case {
    Case { family, parameter, lower, upper, rejected }
}

/// Each family with weak, middling and strong dependence in turn.
#[rustfmt::skip]
#[expect(clippy::approx_constant, reason = "the printed 0.3183 only happens to be near 1/π")]
pub static CASES: [Case; 12] = {
    use Family::{Clayton, Gaussian, Gumbel, Student};
    [
        case(Gaussian, 0.25,  [0.0404, 0.0601, 0.0775, 0.0962], [0.0407, 0.0601, 0.0774, 0.0962], [0.056, 0.057, 0.051]),
        case(Gaussian, 0.5,   [0.1109, 0.1595, 0.1972, 0.2354], [0.1114, 0.1593, 0.1973, 0.2356], [0.054, 0.041, 0.049]),
        case(Gaussian, 0.75,  [0.2622, 0.3485, 0.4090, 0.4655], [0.2624, 0.3483, 0.4091, 0.4656], [0.045, 0.041, 0.063]),
        case(Student, 0.25,   [0.3373, 0.3186, 0.2984, 0.2756], [0.3369, 0.3183, 0.2984, 0.2756], [0.039, 0.047, 0.038]),
        case(Student, 0.5,    [0.4043, 0.3968, 0.3913, 0.3882], [0.4044, 0.3967, 0.3913, 0.3882], [0.052, 0.048, 0.059]),
        case(Student, 0.75,   [0.5264, 0.5361, 0.5484, 0.5651], [0.5265, 0.5361, 0.5485, 0.5652], [0.041, 0.040, 0.036]),
        case(Clayton, 0.5112, [0.3004, 0.3003, 0.3001, 0.3001], [0.0025, 0.0040, 0.0130, 0.0298], [0.728, 0.985, 1.000]),
        case(Clayton, 1.0759, [0.5001, 0.4999, 0.4999, 0.5000], [0.0018, 0.0113, 0.0356, 0.0764], [0.998, 1.000, 1.000]),
        case(Clayton, 2.1326, [0.7002, 0.7000, 0.7000, 0.7000], [0.0035, 0.0318, 0.0906, 0.1783], [1.000, 1.000, 1.000]),
        case(Gumbel, 1.26,    [0.0319, 0.0515, 0.0697, 0.0912], [0.3499, 0.3158, 0.2906, 0.2744], [0.637, 0.890, 0.952]),
        case(Gumbel, 1.54,    [0.0697, 0.1106, 0.1476, 0.1885], [0.4504, 0.4392, 0.4314, 0.4276], [0.953, 0.995, 0.998]),
        case(Gumbel, 2.07,    [0.1431, 0.2206, 0.2843, 0.3507], [0.5849, 0.5871, 0.5916, 0.5990], [0.999, 1.000, 1.000]),
    ]
};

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
