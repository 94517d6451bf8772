//! The one thing that is read from a photo's EXIF block: which way is up.

use crate::picture::Orientation;

const ORIENTATION_TAG: u16 = 0x0112;
const ENTRY_SIZE: usize = 12;

/// `None` if the block has no valid orientation. Viewers then show the photo as it is stored.
pub(super) fn orientation(exif: &[u8]) -> Option<Orientation> {
    let (transpose, flip_x, flip_y) = match find_tag(exif, ORIENTATION_TAG)? {
        1 => (false, false, false),
        2 => (false, true, false),
        3 => (false, true, true),
        4 => (false, false, true),
        5 => (true, false, false),
        6 => (true, true, false),
        7 => (true, true, true),
        8 => (true, false, true),
        _ => return None,
    };
    Some(Orientation { transpose, flip_x, flip_y })
}

/// The 16-bit value of a tag in the first directory of a TIFF structure.
fn find_tag(tiff: &[u8], tag: u16) -> Option<u16> {
    let little_endian = tiff.starts_with(b"II");
    let short = |bytes: &[u8]| {
        let bytes = *bytes.first_chunk()?;
        Some(if little_endian { u16::from_le_bytes(bytes) } else { u16::from_be_bytes(bytes) })
    };
    let offset = *tiff.get(4..)?.first_chunk()?;
    let offset = if little_endian { u32::from_le_bytes(offset) } else { u32::from_be_bytes(offset) };
    let directory = tiff.get(offset as usize..)?;
    let mut entries = directory.get(2..)?.chunks_exact(ENTRY_SIZE).take(short(directory)?.into());
    // An entry is a tag, a type, a count of 4 bytes and the value.
    short(&entries.find(|entry| short(entry) == Some(tag))?[8..])
}
