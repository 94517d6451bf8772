//! The one copy of each decoded image, and the jobs that decode them.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::task::Poll;

use super::file_cache::Contents;
use super::workers::{Task, Workers};
use super::{Image, ImageKey};
use crate::device::Capabilities;
use crate::report::{Error, ErrorKind};

#[derive(Default)]
pub(super) struct ImageCache {
    /// Weak, so that an image is freed with the last texture that reads it.
    images: HashMap<ImageKey, Result<Weak<Image>, Error>>,
    decoding: HashMap<ImageKey, Job>,
    /// Keeps images from jobs alive while the textures that want them may be waiting for something else.
    unclaimed: Vec<Arc<Image>>,
}

struct Job {
    task: Task<Result<Image, String>>,
    memory_left: u64,
    /// What the images in use took when it began.
    bytes_before: u64,
}

impl ImageCache {
    /// What is known of this image, if anything.
    pub fn get(&self, key: &ImageKey) -> Option<Poll<Result<Arc<Image>, Error>>> {
        if self.decoding.contains_key(key) {
            return Some(Poll::Pending);
        }
        self.images.get(key)?.as_ref().map(Weak::upgrade).map_err(Error::clone).transpose().map(Poll::Ready)
    }

    /// Decodes an image now, or else on `workers`. `memory_left` is before counting the images here.
    pub fn decode(
        &mut self,
        key: &ImageKey,
        contents: Contents,
        (capabilities, memory_left): (&Capabilities, u64),
        workers: Option<&Workers>,
    ) -> Poll<Result<Arc<Image>, Error>> {
        let (own_key, capabilities, bytes_before) = (key.clone(), capabilities.clone(), self.bytes());
        let decode = move || {
            let bytes = contents.map_err(|error| error.to_string())?;
            Image::decode(&bytes, &own_key, &capabilities, memory_left.saturating_sub(bytes_before))
        };
        let Some(workers) = workers else { return Poll::Ready(self.insert(key.clone(), decode())) };
        self.decoding.insert(key.clone(), Job { task: workers.spawn(decode), memory_left, bytes_before });
        Poll::Pending
    }

    /// Takes in the results of jobs, and tells whether there were any.
    pub fn collect(&mut self) -> bool {
        let before = self.jobs();
        for (key, job) in std::mem::take(&mut self.decoding) {
            match job.task.take() {
                None => _ = self.decoding.insert(key, job),
                // Images that came in meanwhile have taken its room. Asking again gives the limit's error.
                Some(Ok(image))
                    if self.bytes() > job.bytes_before
                        && self.bytes() + image.layout.bytes() > job.memory_left => {}
                Some(decoded) => {
                    let image = self.insert(key, decoded);
                    self.unclaimed.extend(image);
                }
            }
        }
        self.jobs() < before
    }

    pub fn jobs(&self) -> usize {
        self.decoding.len()
    }

    pub fn release_unclaimed(&mut self) {
        self.unclaimed.clear();
    }

    /// The texture memory of the images in use.
    pub fn bytes(&self) -> u64 {
        self.images.values().flatten().filter_map(Weak::upgrade).map(|image| image.layout.bytes()).sum()
    }

    /// Drops the errors, and tells whether there were any.
    pub fn forget_errors(&mut self) -> bool {
        self.images.extract_if(|_, image| image.is_err()).count() > 0
    }

    pub fn reads(&self, path: &str) -> bool {
        self.images.keys().chain(self.decoding.keys()).any(|key| key.path == path)
    }

    /// Drops all that was made from this file's old contents.
    pub fn forget(&mut self, path: &str) {
        self.images.retain(|key, _| key.path != path);
        self.decoding.retain(|key, _| key.path != path);
    }

    fn insert(&mut self, key: ImageKey, decoded: Result<Image, String>) -> Result<Arc<Image>, Error> {
        let image = decoded
            .map(Arc::new)
            .map_err(|cause| Error::new(ErrorKind::Image, format!("cannot read {}: {cause}", key.path)));
        self.images.retain(|_, image| !image.as_ref().is_ok_and(|image| image.strong_count() == 0));
        self.images.insert(key, image.as_ref().map(Arc::downgrade).map_err(Error::clone));
        image
    }
}
