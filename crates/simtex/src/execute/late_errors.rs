//! Error scopes that have not answered yet. Native backends answer at once, and a browser some frames later.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, Waker};

use bevy_ecs::prelude::*;
use simtex_shader::Pass;

use super::Backend;
use crate::report::{Error, ErrorKind, Health};

struct Question {
    /// The texture that it was asked for.
    owner: Option<Entity>,
    answer: Pin<Box<dyn Future<Output = Option<Error>> + Send>>,
}

/// In the order in which they were asked.
#[derive(Default)]
pub(super) struct LateErrors(Mutex<VecDeque<Question>>);

impl LateErrors {
    /// The scope's error, if it is known by now. Otherwise the scope is kept for [`take`](Self::take).
    pub fn ask(
        &self,
        owner: Option<Entity>,
        scope: impl Future<Output = Option<wgpu::Error>> + Send + 'static,
    ) -> Option<Error> {
        let mut question =
            Question { owner, answer: Box::pin(async { scope.await.as_ref().map(Error::from_wgpu) }) };
        match question.poll() {
            Poll::Ready(error) => error,
            Poll::Pending => {
                self.keep(question);
                None
            }
        }
    }

    /// Asks a browser's compiler where a shader is wrong. Each browser words the error of a scope in its own way,
    /// and Firefox leaves the line out. Call it inside the scope, so that this answer comes first.
    pub fn ask_compiler(&self, owner: Option<Entity>, module: &wgpu::ShaderModule, pass: &Arc<Pass>) {
        if pass.module.is_some() {
            return;
        }
        let (info, pass) = (module.get_compilation_info(), pass.clone());
        let answer = Box::pin(async move {
            let messages = info.await.messages;
            let first =
                messages.iter().find(|own| own.message_type == wgpu::CompilationMessageType::Error)?;
            Some(Error::new(
                ErrorKind::Shader,
                pass.browser_error(first.location?.line_number, &first.message),
            ))
        });
        self.keep(Question { owner, answer });
    }

    fn keep(&self, question: Question) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push_back(question);
    }

    /// The errors that have arrived since the last call. None overtakes an earlier one, which may be its cause.
    fn take(&mut self) -> Vec<(Option<Entity>, Error)> {
        let (questions, mut errors) = (self.0.get_mut().unwrap_or_else(PoisonError::into_inner), Vec::new());
        while let Some(question) = questions.front_mut()
            && let Poll::Ready(error) = question.poll()
        {
            errors.extend(error.map(|error| (question.owner, error)));
            questions.pop_front();
        }
        errors
    }
}

impl Question {
    fn poll(&mut self) -> Poll<Option<Error>> {
        self.answer.as_mut().poll(&mut Context::from_waker(Waker::noop()))
    }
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
    fn a_scope_is_kept_until_it_answers_and_then_reported_once_and_in_order() {
        let (mut scopes, owner) = (LateErrors::default(), Some(Entity::PLACEHOLDER));
        assert!(scopes.ask(None, answer_after(0, Some("at once"))).unwrap().to_string().contains("at once"));
        assert_eq!(scopes.ask(owner, answer_after(2, Some("late"))), None);
        assert_eq!(scopes.ask(None, answer_after(1, None)), None);
        assert_eq!(scopes.ask(None, answer_after(1, Some("its effect"))), None);
        assert_eq!(scopes.take(), []);
        assert!(
            matches!(&scopes.take()[..], [(blamed, error), (None, _)] if *blamed == owner && error.to_string().contains("late"))
        );
        assert!(scopes.take().is_empty() && scopes.0.get_mut().unwrap().is_empty());
    }
}
