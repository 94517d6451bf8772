//! The bottom line: the texel under the pointer, and passing messages.

use std::time::Duration;

use egui::{Align, Color32, Label, Layout, RichText, Ui};
use simtex::Region;
use simtex::glam::UVec2;
use simtex_live::{Texture, is_integer};

use super::{AWAIT_TEXELS, Desk, text, theme};
use crate::viewer::live::Live;

const NOTICE_LASTS: Duration = Duration::from_secs(6);
const CHANNELS: [(&str, Color32); 4] = [
    ("R", Color32::from_rgb(255, 150, 140)),
    ("G", Color32::from_rgb(150, 230, 150)),
    ("B", Color32::from_rgb(150, 190, 255)),
    ("A", Color32::from_gray(200)),
];

impl Desk {
    pub(super) fn status_bar(
        &mut self,
        ui: &mut Ui,
        live: &mut Live,
        shown: &Texture,
        pointed: Option<UVec2>,
    ) {
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            match pointed {
                Some(texel) => self.texel(ui, live, shown, texel),
                None => _ = ui.weak(self.hint(live, shown)),
            }
            let Some(notice) = live.notice.as_ref().filter(|notice| notice.since.elapsed() < NOTICE_LASTS)
            else {
                return;
            };
            let color = if notice.is_error { theme::BAD } else { theme::GOOD };
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(notice.text.replace('\n', " ")).color(color)).truncate());
            });
        });
    }

    fn hint(&self, live: &Live, shown: &Texture) -> String {
        match self.brush(live, shown) {
            _ if shown.is_buffer => {
                "Scroll, or turn the page with Left and Right. Point at a number for all its digits."
                    .to_owned()
            }
            Some(brush) => format!(
                "Click or drag to stamp {} on {}. Scroll to zoom, right-drag to pan.",
                brush.pass, brush.texture
            ),
            None => "Scroll to zoom, drag to pan.".to_owned(),
        }
    }

    fn texel(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture, texel: UVec2) {
        let region = self.look(shown).narrow(Region::texel(texel));
        let (at, values) = self.probe.read(live, shown, region).unwrap_or((texel, Vec::new()));
        if shown.is_running && (at != texel || values.is_empty()) {
            ui.ctx().request_repaint_after(AWAIT_TEXELS);
        }
        ui.monospace(format!("x {:<5} y {:<5}", at.x, at.y));
        for ((name, color), value) in CHANNELS.into_iter().zip(values) {
            ui.monospace(
                RichText::new(format!(
                    "{name} {:<14}",
                    text::value(value, is_integer(shown.settings.format))
                ))
                .color(color),
            );
        }
    }
}
