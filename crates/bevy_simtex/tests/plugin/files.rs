//! An asset folder in memory, whose files can be made to arrive late.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use bevy::asset::io::memory::{Dir, MemoryAssetReader};
use bevy::asset::io::{AssetReader, AssetReaderError, PathStream, Reader};
use bevy::tasks::futures_lite::future::yield_now;

/// Adds `amount` to each texel, or one for the pass `increment`.
pub const ADD: &str = "
    @group(1) @binding(0) var<uniform> amount: f32;
    @fragment fn add(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0)) + amount; }
    @fragment fn increment(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0)) + 1.0; }";

/// Shows the last texel of `source`.
pub const SHOW: &str = "
    @group(1) @binding(0) var source: texture_2d<f32>;
    @fragment fn show(in: Fragment) -> @location(0) vec4f {
        return textureLoad(source, textureDimensions(source) - 1u, 0);
    }";

#[derive(Clone)]
pub struct Files {
    memory: MemoryAssetReader,
    held: Arc<Mutex<HashSet<PathBuf>>>,
}

impl Files {
    pub fn new() -> Self {
        let files = Self { memory: MemoryAssetReader { root: Dir::default() }, held: Arc::default() };
        files.write("add.wgsl", ADD);
        files.write("show.wgsl", SHOW);
        files
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        self.memory.root.insert_asset(Path::new(path), contents.as_ref().to_vec());
    }

    pub fn write_meta(&self, path: &str, contents: &str) {
        self.memory.root.insert_meta_text(Path::new(path), contents);
    }

    pub fn hold(&self, path: &str) {
        self.held.lock().unwrap().insert(path.into());
    }

    pub fn release(&self, path: &str) {
        self.held.lock().unwrap().remove(Path::new(path));
    }
}

impl AssetReader for Files {
    async fn read<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        while self.held.lock().unwrap().contains(path) {
            std::thread::yield_now();
            yield_now().await;
        }
        self.memory.read(path).await
    }

    async fn read_meta<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        self.memory.read_meta(path).await
    }

    async fn read_directory<'a>(&'a self, path: &'a Path) -> Result<Box<PathStream>, AssetReaderError> {
        self.memory.read_directory(path).await
    }

    async fn is_directory<'a>(&'a self, path: &'a Path) -> Result<bool, AssetReaderError> {
        self.memory.is_directory(path).await
    }
}
