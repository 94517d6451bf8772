//! The errors that stand. They lie over the picture, so that it does not jump when one comes or goes.

use egui::{Align2, Area, Color32, Context, Frame, Label, Rect, RichText, ScrollArea, Stroke};
use simtex::Status;

use super::theme;
use crate::viewer::live::Live;

const MOST_ERRORS: usize = 50;
const MARGIN: f32 = 10.0;

pub fn show(context: &Context, live: &Live, canvas: Rect) {
    let errors = distinct(live.errors().take(MOST_ERRORS));
    if errors.is_empty() {
        return;
    }
    let heading = if live.statuses().any(Status::is_broken) {
        "A broken texture waits until this is fixed"
    } else if !live.formula_errors().is_empty() {
        "A value is missing or cannot be used. What follows it keeps its last good one, or waits"
    } else {
        "The reload failed. The last good version runs on"
    };
    let room = canvas.shrink(MARGIN);
    let area = Area::new("problems".into()).pivot(Align2::LEFT_BOTTOM).fixed_pos(room.left_bottom());
    area.default_size(room.size()).fade_in(false).show(context, |ui| {
        let frame = Frame::new().fill(theme::PROBLEM_FILL).stroke(Stroke::new(1.0, theme::BAD));
        frame.corner_radius(4).inner_margin(MARGIN).show(ui, |ui| {
            ui.set_width((room.width() - 2.0 * MARGIN - 2.0).max(1.0));
            ui.label(RichText::new(heading).color(theme::BAD).size(14.0));
            let most = (0.45 * room.height()).max(1.0);
            ScrollArea::vertical()
                .max_height(most)
                .min_scrolled_height(most)
                .auto_shrink([false, true])
                .show(ui, |ui| {
                    for error in errors {
                        ui.add(
                            Label::new(RichText::new(error).monospace().color(Color32::WHITE))
                                .selectable(true),
                        );
                    }
                });
        });
    });
}

/// Each texture that runs a broken shader has the same error after its own name. Once is enough.
fn distinct(errors: impl Iterator<Item = String>) -> Vec<String> {
    let excerpt = |error: &str| error.split_once('\n').map(|(_, excerpt)| excerpt.to_owned());
    let cause = |error: &str| {
        error.lines().next().and_then(|line| line.split_once("\": ")).map(|(_, cause)| cause.to_owned())
    };
    let mut seen = std::collections::HashSet::new();
    errors.filter(|error| cause(error).zip(excerpt(error)).is_none_or(|key| seen.insert(key))).collect()
}
