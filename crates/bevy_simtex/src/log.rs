//! Logs the errors and warnings of scenes and saved states, which arise in the main world.
//!
//! All others have been logged before they become messages here: by the render world, or by the asset server.

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;
use simtex::{Error, Warning};

#[derive(Resource, Default)]
pub(crate) struct Logged {
    errors: MessageCursor<Error>,
    warnings: MessageCursor<Warning>,
}

pub(crate) fn skip_earlier_messages(
    mut logged: ResMut<Logged>,
    errors: Res<Messages<Error>>,
    warnings: Res<Messages<Warning>>,
) {
    logged.errors.clear(&errors);
    logged.warnings.clear(&warnings);
}

pub(crate) fn log_new_messages(
    mut logged: ResMut<Logged>,
    errors: Res<Messages<Error>>,
    warnings: Res<Messages<Warning>>,
) {
    logged.errors.read(&errors).for_each(|error| error!("{error}"));
    logged.warnings.read(&warnings).for_each(|warning| warn!("{warning}"));
}
