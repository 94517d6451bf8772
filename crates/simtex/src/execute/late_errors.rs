//! Error scopes that have not answered yet. Native backends answer at once, and a browser some frames later.

use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

use bevy_ecs::prelude::*;

use super::Backend;
use crate::report::{Error, Health};

type Answer = Pin<Box<dyn Future<Output = Option<wgpu::Error>> + Send>>;

/// Each with the texture that it was opened for.
#[derive(Default)]
pub(super) struct LateErrors(Mutex<Vec<(Option<Entity>, Answer)>>);

impl LateErrors {
    /// The scope's error, if it is known by now. Otherwise the scope is kept for [`take`](Self::take).
    pub fn ask(
        &self,
        owner: Option<Entity>,
        answer: impl Future<Output = Option<wgpu::Error>> + Send + 'static,
    ) -> Option<Error> {
        let mut answer: Answer = Box::pin(answer);
        match poll(&mut answer) {
            Poll::Ready(error) => error,
            Poll::Pending => {
                self.0.lock().unwrap_or_else(PoisonError::into_inner).push((owner, answer));
                None
            }
        }
    }

    /// The errors that have arrived since the last call.
    fn take(&mut self) -> Vec<(Option<Entity>, Error)> {
        let mut errors = Vec::new();
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner).retain_mut(|(owner, answer)| {
            poll(answer).map(|error| errors.extend(error.map(|error| (*owner, error)))).is_pending()
        });
        errors
    }
}

fn poll(answer: &mut Answer) -> Poll<Option<Error>> {
    let polled = answer.as_mut().poll(&mut Context::from_waker(Waker::noop()));
    polled.map(|error| error.as_ref().map(Error::from_wgpu))
}

/// Pauses each texture that a late error belongs to. Errors that belong to none are reported once while they last.
pub(crate) fn deliver_late_errors(
    mut backend: ResMut<Backend>,
    mut healths: Query<&mut Health>,
    mut messages: MessageWriter<Error>,
    mut last: Local<Option<Error>>,
) {
    for (owner, error) in backend.factory.late_errors.take() {
        // Whatever was refused has been cached as if it were valid.
        backend.groups.clear();
        match owner.and_then(|owner| healths.get_mut(owner).ok()) {
            Some(mut health) => _ = health.gpu.get_or_insert(error),
            None if last.as_ref() != Some(&error) => _ = messages.write(last.insert(error).clone()),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An answer that takes so many polls.
    fn answer_after(
        mut polls: u32,
        error: Option<&'static str>,
    ) -> impl Future<Output = Option<wgpu::Error>> {
        std::future::poll_fn(move |_| match polls.checked_sub(1) {
            Some(left) => {
                polls = left;
                Poll::Pending
            }
            None => Poll::Ready(
                error.map(|text| wgpu::Error::Validation { source: text.into(), description: text.into() }),
            ),
        })
    }

    #[test]
    fn a_scope_is_kept_until_it_answers_and_then_reported_once() {
        let (mut scopes, owner) = (LateErrors::default(), Some(Entity::PLACEHOLDER));
        assert!(scopes.ask(None, answer_after(0, Some("at once"))).unwrap().to_string().contains("at once"));
        assert_eq!(scopes.ask(owner, answer_after(2, Some("late"))), None);
        assert_eq!(scopes.ask(None, answer_after(1, None)), None);
        assert_eq!(scopes.take(), []);
        assert!(
            matches!(&scopes.take()[..], [(blamed, error)] if *blamed == owner && error.to_string().contains("late"))
        );
        assert!(scopes.take().is_empty() && scopes.0.get_mut().unwrap().is_empty());
    }
}
