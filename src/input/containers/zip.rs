//! Zip archives, among them NumPy's `.npz` and Excel's `.xlsx`.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::elsewhere::{SAVE_AS, TORCH};
use super::problem::ContainerProblem;
use super::unpacking::{MOST_HELD, Unpacking, whole};
use super::xlsx;
use crate::input::bytes::Feed;
use crate::input::error::Result;

const NAME: &str = "a zip archive";
/// A member that is this many times smaller than the largest is a seed or a note, and no rival.
const SMALLER: u64 = 16;

struct Member {
    path: String,
    size: u64,
    method: CompressionMethod,
    checksum: u32,
    place: ZipArchiveEntryWayfinder,
}

impl Member {
    /// What NumPy calls it.
    fn name(&self) -> &str {
        self.path.strip_suffix(".npy").unwrap_or(&self.path)
    }
}

fn damaged(error: impl ToString) -> ContainerProblem {
    ContainerProblem::damaged("zip", error)
}

/// Raw words may begin with the magic. A member's header goes on with small numbers for its system and its method.
pub(super) fn begins(head: &[u8]) -> bool {
    let has_small_fields = head.get(5).is_none_or(|&byte| byte < 32) && head.get(9).is_none_or(|&byte| byte == 0);
    infer::archive::is_zip(head) && has_small_fields
}

pub(super) fn open(feed: Feed, unpacking: &mut Unpacking) -> Result<Feed> {
    let archive = ZipArchive::from_slice(whole(feed, NAME, MOST_HELD)?).map_err(damaged)?;
    let members = members(&archive)?;
    let ending = |end: &str| members.iter().find(|member| member.path.ends_with(end));
    let unread = |name, way_out| Err(ContainerProblem::Unread { name, way_out, file: None }.into());
    if ending("/data.pkl").is_some() {
        return unread("a file of PyTorch", TORCH);
    }
    if ending("mimetype").or(ending("word/document.xml")).or(ending("xl/workbook.bin")).is_some() {
        return unread("an office document", SAVE_AS);
    }
    if ending("xl/workbook.xml").is_none() {
        return Ok(Feed::of_bytes(unpack(&archive, chosen(&members, unpacking)?)?));
    }
    let sheets =
        || members.iter().filter(|member| member.path.starts_with("xl/worksheets/") && member.path.ends_with(".xml"));
    let largest = sheets().max_by_key(|sheet| sheet.size).ok_or(ContainerProblem::NoNumbers(xlsx::NAME))?;
    if sheets().count() > 1 {
        unpacking.notes.push(format!("only the largest of the workbook's {} sheets was read", sheets().count()));
    }
    unpacking.names.pop();
    unpacking.names.push(xlsx::NAME);
    let strings = ending("xl/sharedStrings.xml").map(|strings| unpack(&archive, strings)).transpose()?;
    Ok(Feed::of_bytes(xlsx::as_text(&unpack(&archive, largest)?, &strings.unwrap_or_default())?.into_bytes()))
}

fn members(archive: &ZipSliceArchive<Vec<u8>>) -> Result<Vec<Member>> {
    let mut members = Vec::new();
    let mut entries = archive.entries();
    while let Some(entry) = entries.next_entry().map_err(damaged)? {
        let path = String::from_utf8_lossy(entry.file_path().as_bytes()).into_owned();
        // macOS adds a folder of its own.
        if !entry.is_dir() && !path.starts_with("__MACOSX/") {
            members.push(Member {
                path,
                size: entry.uncompressed_size_hint(),
                method: entry.compression_method(),
                checksum: entry.crc32(),
                place: entry.wayfinder(),
            });
        }
    }
    Ok(members)
}

/// The member that the user named, or else the only large one.
fn chosen<'m>(members: &'m [Member], unpacking: &mut Unpacking) -> Result<&'m Member> {
    let is_named = |member: &&Member| [Some(member.name()), Some(&member.path)].contains(&unpacking.column.as_deref());
    if let Some(member) = members.iter().find(is_named) {
        unpacking.column = None;
        return Ok(member);
    }
    let largest = members.iter().map(|member| member.size).max().unwrap_or(0);
    let large: Vec<&Member> = members.iter().filter(|member| member.size > largest / SMALLER).collect();
    match large[..] {
        [] => Err(ContainerProblem::NoNumbers(NAME).into()),
        [only] => {
            let note = format!("only {}, the largest of {} parts, was read", only.name(), members.len());
            unpacking.notes.extend((members.len() > 1).then_some(note));
            Ok(only)
        }
        _ => {
            let parts = large.iter().map(|member| member.name().into()).collect();
            Err(ContainerProblem::SeveralParts { name: NAME, parts }.into())
        }
    }
}

fn unpack(archive: &ZipSliceArchive<Vec<u8>>, member: &Member) -> Result<Vec<u8>> {
    if member.size > MOST_HELD {
        return Err(ContainerProblem::TooLarge { name: NAME, most: MOST_HELD }.into());
    }
    let entry = archive.get_entry(member.place).map_err(damaged)?;
    let reader: Box<dyn Read> = match member.method {
        CompressionMethod::STORE => Box::new(entry.data()),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
        _ => return Err(damaged("a member is encrypted, or packed by another method than deflate").into()),
    };
    let mut bytes = Vec::new();
    reader.take(member.size).read_to_end(&mut bytes).map_err(damaged)?;
    if rawzip::crc32(&bytes) == member.checksum { Ok(bytes) } else { Err(damaged("the checksum is wrong").into()) }
}
