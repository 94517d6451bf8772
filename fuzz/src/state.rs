//! Any bytes are a state or an error, also behind a valid header and checksum.
#![no_main]

use simtex::SavedState;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = SavedState::from_bytes(bytes);
    let Some(body) = bytes.get(20..bytes.len().saturating_sub(4)) else { return };
    let mut sealed =
        [b"\x89simtex\n", &1u32.to_le_bytes()[..], &(bytes.len() as u64).to_le_bytes(), body].concat();
    sealed.extend(crc32fast::hash(&sealed).to_le_bytes());
    if let Ok(state) = SavedState::from_bytes(&sealed) {
        assert_eq!(SavedState::from_bytes(&state.to_bytes()), Ok(state));
    }
});
