//! The one copy of each decoded image, and the jobs that decode them.

use std::collections::HashMap;
use std::sync::{Arc, Weak};
use std::task::Poll;

use super::file_cache::Contents;
use super::image::{Budget, Image, ImageKey, MemoryInUse};
use super::workers::{Task, Workers};
use crate::report::{Error, ErrorKind};

/// What has come of reading one file in various ways. Weak, so that an image is freed with the last texture that
/// reads it.
type Readings = HashMap<ImageKey, Result<Weak<Image>, Error>>;

#[derive(Default)]
pub(super) struct ImageCache {
    by_path: HashMap<String, Readings>,
    decoding: HashMap<ImageKey, Job>,
    /// Keeps images from jobs alive while the textures that want them may be waiting for something else.
    unclaimed: Vec<Arc<Image>>,
    memory: MemoryInUse,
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
        let known = self.by_path.get(&key.path)?.get(key)?;
        known.as_ref().map(Weak::upgrade).map_err(Error::clone).transpose().map(Poll::Ready)
    }

    /// Decodes an image now, or else on `workers`. The budget is before counting the images here.
    pub fn decode(
        &mut self,
        key: &ImageKey,
        contents: Contents,
        mut budget: Budget,
        workers: Option<&Workers>,
    ) -> Poll<Result<Arc<Image>, Error>> {
        let (own_key, memory_left, bytes_before) = (key.clone(), budget.bytes, self.bytes());
        budget.bytes = memory_left.saturating_sub(bytes_before);
        let decode = move || Image::decode(&contents.map_err(|error| error.to_string())?, &own_key, &budget);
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

    /// Drops the images that no texture holds, and gives their files. `is_idle` says that nothing is loading.
    pub fn drop_unused(&mut self, is_idle: bool) -> Vec<String> {
        self.unclaimed.retain(|image| !is_idle && Arc::strong_count(image) == 1);
        let mut paths = Vec::new();
        self.by_path.retain(|_, readings| {
            let gone =
                readings.extract_if(|_, image| image.as_ref().is_ok_and(|image| image.strong_count() == 0));
            paths.extend(gone.map(|(key, _)| key.path));
            !readings.is_empty()
        });
        paths
    }

    /// Whether an image from this file is here.
    pub fn uses(&self, path: &str) -> bool {
        self.by_path.get(path).is_some_and(|readings| readings.values().any(Result::is_ok))
    }

    /// The texture memory of the images in use.
    pub fn bytes(&self) -> u64 {
        self.memory.bytes()
    }

    /// Drops the errors, and tells whether there were any.
    pub fn forget_errors(&mut self) -> bool {
        self.by_path.values_mut().flat_map(|readings| readings.extract_if(|_, image| image.is_err())).count()
            > 0
    }

    /// Drops all that was made from this file's old contents.
    pub fn forget(&mut self, path: &str) {
        // The old images do not count against the new ones, or a large one could never be reloaded.
        let old = self.by_path.remove(path).into_iter().flat_map(HashMap::into_values);
        old.filter_map(|image| image.ok()?.upgrade()).for_each(|image| image.stop_counting());
        self.decoding.retain(|key, _| key.path != path);
    }

    fn insert(&mut self, key: ImageKey, decoded: Result<Image, String>) -> Result<Arc<Image>, Error> {
        let image = decoded
            .map(|image| Arc::new(image.counted_in(&self.memory)))
            .map_err(|cause| Error::of_file(ErrorKind::Image, &key.path, cause));
        let readings = self.by_path.entry(key.path.clone()).or_default();
        readings.insert(key, image.as_ref().map(Arc::downgrade).map_err(Error::clone));
        image
    }
}
