//! Files packed in a zip or a gzip. The limit on size holds for what they unpack to, whatever they state.

use std::borrow::Cow;
use std::io::{self, Cursor, Read, Write};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::fault::refusal;
use super::source::{READABLE_EXTENSIONS, require_bytes};
use crate::{Error, Progress, Result};

/// What is unpacked between two looks at the limit and at a cancellation.
const PIECE: u64 = 1 << 20;
/// As a gzip in a zip in a zip. An archive can be made to hold itself.
const MOST_LAYERS: usize = 3;

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A file that is no archive, though it may be a workbook.
pub struct Member<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
}

/// The file itself, or the one or more files packed in it.
pub fn unpacked<'a>(name: String, bytes: Cow<'a, [u8]>, progress: &Progress) -> Result<Vec<Member<'a>>> {
    let (mut members, mut unpacker) = (Vec::new(), Unpacker { size: 0, progress });
    unpacker.add(Member { name, bytes }, MOST_LAYERS, &mut members)?;
    Ok(members)
}

/// `None` unless the bytes start as a zip does.
pub fn archive(bytes: &[u8]) -> Result<Option<Archive<'_>>> {
    let is_zip = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06");
    is_zip.then(|| ZipArchive::new(Cursor::new(bytes)).map_err(damaged)).transpose()
}

pub fn has_part(archive: &Archive, name: &str) -> bool {
    archive.index_for_name(name).is_some()
}

/// Goes by the sizes that the archive states, which is immediate, and then by unpacking, since they may be untrue.
pub fn require_unpacked_size(archive: &mut Archive, progress: &Progress) -> Result<()> {
    let (all, mut unpacker) = ((0..archive.len()).collect::<Vec<_>>(), Unpacker { size: 0, progress });
    require_stated_size(archive, &all)?;
    all.into_iter().try_for_each(|index| unpacker.copy(archive.by_index(index).map_err(damaged)?, &mut io::sink()))
}

fn require_stated_size(archive: &mut Archive, indices: &[usize]) -> Result<()> {
    let mut stated = 0_u64;
    for &index in indices {
        stated = stated.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    require_bytes(stated)
}

struct Unpacker<'a> {
    /// All that was unpacked so far.
    size: u64,
    progress: &'a Progress,
}

impl Unpacker<'_> {
    fn add<'a>(&mut self, file: Member<'a>, layers: usize, members: &mut Vec<Member<'a>>) -> Result<()> {
        let inside = if file.bytes.starts_with(b"\x1F\x8B") {
            let mut bytes = Vec::new();
            self.copy(MultiGzDecoder::new(&*file.bytes), &mut bytes)?;
            Some(vec![Member { name: file.name.clone(), bytes: bytes.into() }])
        } else {
            archive(&file.bytes)?
                .filter(|archive| !is_document(archive))
                .map(|archive| self.files(archive))
                .transpose()?
        };
        match inside {
            None => members.push(file),
            Some(_) if layers == 0 => return Err(refusal("It is packed too many times over. Unpack it first.")),
            Some(files) => files.into_iter().try_for_each(|file| self.add(file, layers - 1, members))?,
        }
        Ok(())
    }

    /// Those with the extension of a table, or all if none has one.
    fn files(&mut self, mut archive: Archive) -> Result<Vec<Member<'static>>> {
        let mut named: Vec<(usize, String)> = Vec::new();
        for index in 0..archive.len() {
            let part = archive.by_index_raw(index).map_err(damaged)?;
            let path = String::from_utf8_lossy(part.name_raw());
            let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
            // A folder has no name of its own, and a Mac adds a hidden twin of each file.
            named.extend((!name.is_empty() && !name.starts_with('.')).then(|| (index, name.to_owned())));
        }
        let is_table = |(_, name): &(usize, String)| {
            name.rsplit_once('.').is_some_and(|(_, end)| READABLE_EXTENSIONS.contains(&end.to_lowercase().as_str()))
        };
        if named.iter().any(is_table) {
            named.retain(is_table);
        } else if named.is_empty() {
            return Err(refusal("It is a zip archive with no file in it."));
        }
        require_stated_size(&mut archive, &named.iter().map(|(index, _)| *index).collect::<Vec<_>>())?;
        let member = |(index, name)| {
            let mut bytes = Vec::new();
            self.copy(archive.by_index(index).map_err(damaged)?, &mut bytes)?;
            Ok(Member { name, bytes: bytes.into() })
        };
        named.into_iter().map(member).collect()
    }

    fn copy(&mut self, mut packed: impl Read, to: &mut impl Write) -> Result<()> {
        while let size @ 1.. = io::copy(&mut packed.by_ref().take(PIECE), to).map_err(damaged)? {
            self.size += size;
            require_bytes(self.size).and_then(|()| self.progress.check())?;
        }
        Ok(())
    }
}

/// Whether the archive is a workbook or another document, whose parts are no files of their own.
fn is_document(archive: &Archive) -> bool {
    ["[Content_Types].xml", "_rels/.rels", "xl/workbook.xml", "mimetype", "Index/Document.iwa"]
        .iter()
        .any(|name| has_part(archive, name))
}

fn damaged(error: impl std::fmt::Display) -> Error {
    refusal(format!(
        "It is packed, but is cut short, damaged or has a password ({error}). Download it again, or unpack it first."
    ))
}
