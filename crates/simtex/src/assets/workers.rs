//! Threads for work that would make a frame long.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Each may be decoding a large image, and the game needs its cores too.
const MAX_THREADS: usize = 4;
/// That of a main thread, which the limits on a shader's nesting count on.
const STACK_BYTES: usize = 8 << 20;

/// A queue of jobs. Its threads start when there is work, and end when there is none. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct Workers(Arc<Mutex<Queue>>);

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Box<dyn FnOnce() + Send>>,
    threads: usize,
}

/// A job, and then its result. Dropping it cancels a job that has not started.
pub(crate) struct Task<T>(Arc<Mutex<State<T>>>);

/// It is locked while the job runs.
struct State<T> {
    job: Option<Box<dyn FnOnce() -> T + Send>>,
    result: Option<thread::Result<T>>,
}

impl Workers {
    /// If no thread can be started, the job runs within this call.
    pub fn spawn<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Task<T> {
        let task = Task(Arc::new(Mutex::new(State { job: Some(Box::new(job)), result: None })));
        let state = Arc::downgrade(&task.0);
        let mut queue = lock(&self.0);
        queue.jobs.push_back(Box::new(move || {
            if let Some(state) = state.upgrade() {
                let mut state = lock(&state);
                state.result = state.job.take().map(|job| catch_unwind(AssertUnwindSafe(job)));
            }
        }));
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        if queue.threads == 0 || queue.threads < (cores() / 2).min(MAX_THREADS) {
            queue.threads += 1;
            drop(queue);
            let workers = self.clone();
            let builder = thread::Builder::new().name("simtex worker".into()).stack_size(STACK_BYTES);
            if builder.spawn(move || workers.run_jobs()).is_err() {
                self.run_jobs();
            }
        }
        task
    }

    fn run_jobs(&self) {
        while let Some(job) = self.next_job() {
            job();
        }
    }

    /// Counts the thread out under the same lock, so that no job is left without one.
    fn next_job(&self) -> Option<Box<dyn FnOnce() + Send>> {
        let mut queue = lock(&self.0);
        let job = queue.jobs.pop_front();
        queue.threads -= usize::from(job.is_none());
        job
    }
}

impl<T> Task<T> {
    /// Gives the result once, and never waits. A panic of the job goes on here, as if the job had run here.
    pub fn take(&self) -> Option<T> {
        let result = self.0.try_lock().ok()?.result.take()?;
        Some(result.unwrap_or_else(|panic| resume_unwind(panic)))
    }

    /// As dropping it, but waits for a job that has started, and frees what that made on this thread.
    pub fn cancel(self) {
        *lock(&self.0) = State { job: None, result: None };
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::channel;

    use super::*;

    #[test]
    fn a_job_runs_on_another_thread_and_is_not_waited_for() {
        let ((started, has_started), (release, released)) = (channel(), channel());
        let task = Workers::default().spawn(move || {
            started.send(()).unwrap();
            released.recv().map(|()| thread::current().id())
        });
        has_started.recv().unwrap();
        assert!(task.take().is_none());
        release.send(()).unwrap();
        let id = std::iter::repeat_with(|| task.take()).flatten().next().unwrap().unwrap();
        assert_ne!(id, thread::current().id());
    }
}
