//! Faults in data that was read correctly, each of which can fake a finding. Nothing is changed unasked.

mod evidence;
mod jump;
mod lag;
mod remedy;
mod spacing;
mod stale;
#[cfg(test)]
mod tests;
mod warning;

pub(super) use self::evidence::Evidence;
#[cfg(feature = "gui")]
pub(crate) use self::remedy::Remedy;
pub use self::warning::{Warning, WarningKind};
use crate::{Progress, Result};

/// Every warning about the selected series over the selected dates. Jumps are looked for only if it `has_prices`.
pub(super) fn find(evidence: &Evidence, has_prices: bool, progress: &Progress) -> Result<Vec<Warning>> {
    let mut warnings = lag::find(evidence, progress)?;
    warnings.extend(spacing::find(evidence.returns));
    warnings.extend(stale::find(evidence, progress)?);
    if has_prices {
        warnings.extend(jump::find(evidence, progress)?);
    }
    Ok(warnings)
}
