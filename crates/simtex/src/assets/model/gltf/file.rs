//! Opens a glTF file, as text or binary, and the buffers that it names.

use std::sync::Arc;
use std::task::{Poll, ready};

use super::json::Root;
use super::{Document, damaged};
use crate::assets::model::Read;

/// Without a decoder for these, the vertices would read as zeros.
const COMPRESSIONS: [&str; 3] =
    ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

pub(super) fn open(path: &str, bytes: &[u8], read: &mut Read) -> Poll<Result<Document, String>> {
    let (json, mut binary) = split(bytes)?;
    let root: Root = serde_json::from_slice(json).map_err(|error| match is_version_1(json) {
        true => old_version(),
        false => damaged(error),
    })?;
    if let Some(name) = root.extensions_required.iter().find(|name| COMPRESSIONS.contains(&name.as_str())) {
        return Poll::Ready(Err(format!("it needs {name}; export it without compression")));
    }
    let mut buffers = Vec::new();
    for buffer in &root.buffers {
        buffers.push(match &buffer.uri {
            Some(uri) => ready!(fetch(path, uri, read))?,
            // One that has no data matters only if an accessor reads it.
            None => binary.take().unwrap_or_default().into(),
        });
    }
    Poll::Ready(Ok(Document { root, buffers }))
}

/// The JSON, and the buffer that a binary file holds.
fn split(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    let mut chunks = match bytes {
        [b'g', b'l', b'T', b'F', 1, 0, 0, 0, ..] => return Err(old_version()),
        [b'g', b'l', b'T', b'F', ..] => bytes.get(12..).unwrap_or_default(),
        _ => return Ok((bytes, None)),
    };
    let mut next_chunk = |kind: &[u8; 4]| {
        let Some((length, rest)) = chunks.split_first_chunk().filter(|(_, rest)| rest.starts_with(kind))
        else {
            return Ok(None);
        };
        let split = rest[4..].split_at_checked(u32::from_le_bytes(*length) as usize);
        let (data, after) = split.ok_or_else(|| damaged("it is cut short"))?;
        chunks = after;
        Ok::<_, String>(Some(data))
    };
    let json = next_chunk(b"JSON")?.ok_or_else(|| damaged("it has no JSON"))?;
    // It should be padded with spaces, but some programs use zeros.
    let end = json.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    Ok((&json[..end], next_chunk(b"BIN\0")?))
}

/// A buffer that is embedded in its URI, or lies beside the model.
fn fetch(model: &str, uri: &str, read: &mut Read) -> Poll<Result<Arc<[u8]>, String>> {
    if let Ok(embedded) = data_url::DataUrl::process(uri) {
        return Poll::Ready(embedded.decode_to_vec().map(|(bytes, _)| bytes.into()).map_err(damaged));
    }
    // Programs on Windows write their own separator.
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    if name.contains(':') || name.starts_with('/') {
        return Poll::Ready(Err(format!("its buffer `{name}` is not at a relative path; export it as .glb")));
    }
    let path = format!("{}{}", model.trim_end_matches(|letter| letter != '/'), name.trim_start_matches("./"));
    read(&path)
        .map_err(|error| format!("its buffer {path}: {error}; keep the two together, or export it as .glb"))
}

/// Version 1 keeps its meshes by name, and version 2 in a list.
fn is_version_1(json: &[u8]) -> bool {
    serde_json::from_slice::<serde_json::Value>(json).is_ok_and(|root| root["meshes"].is_object())
}

fn old_version() -> String {
    "it is glTF 1; export it as glTF 2".into()
}
