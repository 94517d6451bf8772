//! A state as bytes. `docs/saving.md` specifies the format, and `tests/frozen` has a file of each version.

use std::sync::Arc;

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use simtex_image::Texels;

use super::{Contents, SavedState, Shape};
use crate::report::{Error, ErrorKind};

/// As in PNG, the first byte and the line ending give away a transfer that took the file for text.
const MAGIC: &[u8; 8] = b"\x89simtex\n";
const VERSION: u32 = 1;
/// The magic, the version and the file's length.
const HEADER_BYTES: usize = 20;
/// The texels of one state. It bounds what a small file can inflate to.
const MAX_TEXEL_BYTES: u64 = 4 << 30;
/// Deflate's higher levels take several times as long, and gain a few percent on texels.
const COMPRESSION: u8 = 3;

impl SavedState {
    /// The state as a compressed, checksummed file, which later versions of simtex will read too.
    ///
    /// Compressing takes a while, so a game calls this on another thread.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        // Only a format that no pass can draw to could fail, and no such texture runs.
        push_chunk(&mut body, ron::to_string(&*self.0).unwrap_or_default().as_bytes());
        for level in self.0.parts.iter().flat_map(|(_, part)| &part.levels) {
            let planes = transpose(level.bytes(), texel_bytes(level.format()));
            push_chunk(&mut body, &compress_to_vec(&planes, COMPRESSION));
        }
        let length = (HEADER_BYTES + body.len() + size_of::<u32>()) as u64;
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &body].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    /// The bytes are no state, are cut short or damaged, or come from a later version of simtex.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let read = checked_body(bytes).and_then(|body| {
            read_contents(body).map_err(|cause| format!("this state is not valid: {cause}; use another save"))
        });
        read.map(|contents| Self(Arc::new(contents))).map_err(|message| Error::new(ErrorKind::State, message))
    }
}

/// Refuses textures that come to more than a state may hold.
pub(super) fn check_size(shapes: impl Iterator<Item = Shape>) -> Result<(), String> {
    let levels = shapes.flat_map(|shape| (0..shape.mips).map(move |mip| level_bytes(shape, mip)));
    match levels.fold(0, u64::saturating_add) {
        ..=MAX_TEXEL_BYTES => Ok(()),
        bytes => {
            Err(format!("its texels take {bytes} bytes, and a state holds {} GiB", MAX_TEXEL_BYTES >> 30))
        }
    }
}

/// What lies between the header and the checksum, if both are right.
fn checked_body(bytes: &[u8]) -> Result<&[u8], String> {
    if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        return Err("this is not a simtex state; give a file that simtex has saved".to_owned());
    }
    let cut =
        |whole: &str| format!("this state is cut short, at {} bytes{whole}; use another save", bytes.len());
    let mut rest = bytes.get(MAGIC.len()..).unwrap_or_default();
    let version = take(&mut rest).map(u32::from_le_bytes).ok_or_else(|| cut(""))?;
    if version != VERSION {
        return Err(format!(
            "this state has version {version}, and this simtex reads {VERSION}; update simtex"
        ));
    }
    let length = take(&mut rest).map(u64::from_le_bytes).ok_or_else(|| cut(""))?;
    let whole = rest.split_last_chunk().filter(|_| bytes.len() as u64 >= length);
    let (body, &checksum) = whole.ok_or_else(|| cut(&format!(" of {length}")))?;
    if bytes.len() as u64 > length
        || crc32fast::hash(&bytes[..HEADER_BYTES + body.len()]).to_le_bytes() != checksum
    {
        return Err("this state is damaged: its checksum does not match; use another save".to_owned());
    }
    Ok(body)
}

fn read_contents(mut body: &[u8]) -> Result<Contents, String> {
    let mut contents: Contents =
        ron::de::from_bytes(take_chunk(&mut body)?).map_err(|error| error.code.to_string())?;
    let parts = || contents.parts.iter().map(|(_, part)| part);
    let shapes = || parts().filter_map(|part| part.shape);
    let has_chain = |shape: Shape| [1, shape.size.full_mip_count()].contains(&shape.mips);
    let has_words = |shape: Shape| shape.stride.is_none_or(|stride| stride > 0 && stride.is_multiple_of(4));
    let is_time = (0.0..f64::INFINITY).contains(&contents.clock.seconds)
        && contents.clock.frames < 1 << 63
        && contents.scene.as_ref().is_none_or(|scene| scene.is_valid());
    if !(is_time
        && shapes().all(has_chain)
        && shapes().all(has_words)
        && parts().all(|part| part.counters.are_valid()))
    {
        return Err("a number is out of range".to_owned());
    }
    check_size(shapes())?;
    for (_, part) in &mut contents.parts {
        let Some(shape) = part.shape else { continue };
        for mip in 0..shape.mips {
            part.levels.push(Arc::new(read_level(take_chunk(&mut body)?, shape, mip)?));
        }
    }
    if body.is_empty() { Ok(contents) } else { Err("there is more after the last mip".to_owned()) }
}

fn read_level(compressed: &[u8], shape: Shape, mip: u32) -> Result<Texels, String> {
    let expected =
        usize::try_from(level_bytes(shape, mip)).map_err(|_| "it is too large for this machine")?;
    let planes = decompress_to_vec_with_limit(compressed, expected).ok();
    let planes =
        planes.filter(|planes| planes.len() == expected).ok_or("a mip does not inflate to its size")?;
    let bytes = transpose(&planes, expected / texel_bytes(shape.format));
    Texels::new(shape.format, shape.level_size(mip), bytes).map_err(|error| error.to_string())
}

fn texel_bytes(format: wgpu::TextureFormat) -> usize {
    format.block_copy_size(None).unwrap_or(1) as usize
}

fn level_bytes(shape: Shape, mip: u32) -> u64 {
    let sides = shape.level_size(mip).map(u64::from);
    sides.into_iter().fold(texel_bytes(shape.format) as u64, u64::saturating_mul)
}

/// Turns rows of `width` bytes into columns. With a texel for a row, like bytes of neighbouring texels come to
/// lie together, and floats then compress far better.
fn transpose(bytes: &[u8], width: usize) -> Vec<u8> {
    let (mut turned, height) = (vec![0; bytes.len()], bytes.len() / width);
    for (y, row) in bytes.chunks_exact(width).enumerate() {
        turned[y..].iter_mut().step_by(height).zip(row).for_each(|(to, &from)| *to = from);
    }
    turned
}

fn push_chunk(bytes: &mut Vec<u8>, chunk: &[u8]) {
    bytes.extend((chunk.len() as u64).to_le_bytes());
    bytes.extend(chunk);
}

fn take_chunk<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], &'static str> {
    let length = take(bytes).and_then(|length| usize::try_from(u64::from_le_bytes(length)).ok());
    length.and_then(|length| bytes.split_off(..length)).ok_or("a chunk is missing")
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file with this index and these mips, whose checksum is right.
    fn forged(index: &str, levels: &[&[u8]]) -> Result<SavedState, Error> {
        let mut body = Vec::new();
        push_chunk(&mut body, index.as_bytes());
        levels.iter().for_each(|level| push_chunk(&mut body, &compress_to_vec(level, 1)));
        let length = (HEADER_BYTES + body.len() + 4) as u64;
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &body].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        SavedState::from_bytes(&bytes)
    }

    const INDEX: &str = r#"(clock: (seconds: 1.5, frames: 3), timeline: None,
        parts: [("", (counters: (remainder: 0.25), shape: Some((size: D2(2, 1), format: Rg8Uint, mips: 1))))])"#;

    #[test]
    fn a_mip_is_stored_as_planes_of_bytes() {
        let state = forged(INDEX, &[&[1, 2, 3, 4]]).unwrap();
        assert_eq!(state.0.parts[0].1.levels[0].bytes(), [1, 3, 2, 4]);
        assert_eq!(SavedState::from_bytes(&state.to_bytes()), Ok(state));
    }

    #[test]
    fn contents_that_no_save_gives_are_refused() {
        let texels: &[u8] = &[0; 4];
        for (from, to, levels, cause) in [
            ("1.5", "NaN", &[texels][..], "out of range"),
            ("0.25", "-inf", &[texels], "out of range"),
            ("mips: 1", "mips: 4000000000", &[texels], "out of range"),
            ("D2(2, 1)", "D3(4000000000, 4000000000, 4000000000)", &[texels], "4 GiB"),
            ("D2(2, 1)", "D2(30000, 30000)", &[texels], "inflate"),
            ("D2(2, 1)", "D2(1, 1)", &[texels], "inflate"),
            ("Rg8Uint", "Bc1RgbaUnorm", &[texels], "Bc1RgbaUnorm"),
            ("", "", &[], "missing"),
            ("", "", &[texels, texels], "more after"),
        ] {
            let error = forged(&INDEX.replace(from, to), levels).unwrap_err();
            assert!(error.to_string().contains(cause), "{to}: {error}");
        }
    }
}
