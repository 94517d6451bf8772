//! The one copy of each shader, and the jobs that link shaders and compile their passes.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::{Poll, ready};

use simtex_shader::{LinkOptions, MAX_SHADER_BYTES, Shader};

use super::file_cache::{Contents, FileCache};
use super::workers::{Task, Workers};
use crate::report::{Error, ErrorKind};

/// A path, with the options that it is linked with.
pub(super) type ShaderKey = (String, LinkOptions);

/// So many shaders that nothing uses are kept, of each file. They differ in their features.
const MAX_SPARE: usize = 8;

#[derive(Default)]
pub(super) struct ShaderCache {
    /// An attempt stops at the first import that has not loaded, and is made again once it has.
    attempts: HashMap<ShaderKey, Attempt>,
    linking: HashMap<ShaderKey, Task<Attempt>>,
    /// One job for each shader at a time, since its passes share modules.
    compiling: Vec<(Arc<Shader>, Task<()>)>,
    generated: HashMap<String, Result<Arc<Shader>, Error>>,
    /// How many attempts there were when unused ones were last dropped.
    swept_at: usize,
}

struct Attempt {
    shader: Poll<Result<Arc<Shader>, Error>>,
    /// Its own file, and every file that its imports tried.
    files: Vec<String>,
}

impl Attempt {
    fn new(path: &str, options: &LinkOptions, mut read: impl FnMut(&str) -> Poll<Contents>) -> Self {
        let mut files = Vec::new();
        let shader = Shader::load(path, options, &mut |file| {
            files.push(file.to_owned());
            read(file)
        });
        Self { shader: shader.map_ok(Arc::new).map_err(|error| Error::new(ErrorKind::Shader, error)), files }
    }
}

impl ShaderCache {
    /// With `workers`, a shader that is not linked yet is linked there.
    pub fn get(
        &mut self,
        key: ShaderKey,
        files: &mut FileCache,
        workers: Option<&Workers>,
    ) -> Poll<Result<Arc<Shader>, Error>> {
        match self.attempts.get(&key) {
            Some(Attempt { shader: Poll::Ready(shader), .. }) => return Poll::Ready(shader.clone()),
            Some(Attempt { files: tried, .. }) => {
                _ = ready!(files.get(tried.last().unwrap_or(&key.0), MAX_SHADER_BYTES));
            }
            None => {}
        }
        let Some(workers) = workers else {
            let attempt = Attempt::new(&key.0, &key.1, |file| files.get(file, MAX_SHADER_BYTES));
            return self.attempts.entry(key).insert_entry(attempt).get().shader.clone();
        };
        self.linking.entry(key).or_insert_with_key(|key| {
            let (key, loaded) = (key.clone(), files.loaded.clone());
            workers.spawn(move || {
                Attempt::new(&key.0, &key.1, |file| {
                    loaded.get(file).cloned().map_or(Poll::Pending, Poll::Ready)
                })
            })
        });
        Poll::Pending
    }

    /// The same text gives the same shader, so that pipelines are shared.
    pub fn generated(&mut self, name: &str, source: String) -> Result<Arc<Shader>, Error> {
        let link = |source: &String| {
            Shader::from_source(name, source)
                .map(Arc::new)
                .map_err(|error| Error::new(ErrorKind::Shader, error))
        };
        self.generated.entry(source).or_insert_with_key(link).clone()
    }

    /// Starts `job`, unless one is running for this shader.
    pub fn compile(&mut self, shader: &Arc<Shader>, workers: &Workers, job: impl FnOnce() + Send + 'static) {
        if !self.compiling.iter().any(|(other, _)| Arc::ptr_eq(other, shader)) {
            self.compiling.push((shader.clone(), workers.spawn(job)));
        }
    }

    /// Takes in the results of jobs, and tells whether there were any.
    pub fn collect(&mut self) -> bool {
        let before = self.jobs();
        self.linking
            .retain(|key, task| task.take().map(|done| self.attempts.insert(key.clone(), done)).is_none());
        self.compiling.retain(|(_, task)| task.take().is_none());
        self.jobs() < before
    }

    /// Drops the unused shaders of each file that has too many. Call it while nothing is on its way to a texture.
    pub fn drop_unused(&mut self) {
        if std::mem::replace(&mut self.swept_at, self.attempts.len()) == self.attempts.len() {
            return;
        }
        let mut spare = HashMap::<String, usize>::new();
        self.attempts.retain(|(path, _), attempt| match &attempt.shader {
            Poll::Ready(Ok(shader)) if Arc::strong_count(shader) > 1 => true,
            _ => *spare.entry(path.clone()).and_modify(|count| *count += 1).or_insert(1) <= MAX_SPARE,
        });
        self.swept_at = self.attempts.len();
    }

    pub fn jobs(&self) -> usize {
        self.linking.len() + self.compiling.len()
    }

    pub fn reads(&self, path: &str) -> bool {
        self.attempts.values().any(|attempt| attempt.files.iter().any(|file| file == path))
    }

    /// Drops all that may have been made from this file's old contents.
    pub fn forget(&mut self, path: &str) {
        self.attempts.retain(|_, attempt| attempt.files.iter().all(|file| file != path));
        self.linking.clear();
    }
}
