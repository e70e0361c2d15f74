//! Writing a file so that a failure, or a kill, leaves the old one whole.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::{Error, Result};

/// Writes to a temporary file beside `path`, and renames that over it.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| Error::file(path.display(), cause(&error, cfg!(windows) && path.is_file())))
}

fn cause(error: &io::Error, may_be_held: bool) -> String {
    // Windows answers with "access denied", a sharing violation or a lock violation while a file is open elsewhere.
    let is_held = may_be_held && matches!(error.raw_os_error(), Some(5 | 32 | 33));
    let advice = " If it is open in Excel, PowerPoint or another program, close it there or choose another name.";
    format!("could not be written: {error}.{}", if is_held { advice } else { "" })
}

/// Refuses to write over a file that the data was read from.
pub fn spare_inputs(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let target = fs::canonicalize(path).ok();
    if target.is_some() && inputs.iter().any(|input| fs::canonicalize(input).ok() == target) {
        return Err(Error::file(
            path.display(),
            "the data was read from this file, so comove will not write over it. Choose another name.",
        ));
    }
    Ok(())
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming over a link would cut the link and leave its file as it was.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    let folder =
        path.parent().filter(|folder| folder.is_dir()).ok_or_else(|| io::Error::other("its folder does not exist"))?;
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is a folder or a device, not a file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    // Created like any other file, since a temporary one would be readable by its owner alone.
    let mut draft = tempfile::Builder::new().prefix(".comove-").make_in(folder, |draft| fs::File::create_new(draft))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_another_program_holds_gets_advice() {
        let advises = |code, may_be_held| cause(&io::Error::from_raw_os_error(code), may_be_held).contains("Excel");
        assert_eq!([advises(32, true), advises(112, true), advises(32, false)], [true, false, false]);
    }
}
