//! The clock's controls, and the list of keys.

use egui::{Align, Align2, Button, Context, Grid, Layout, RichText, Ui, Window, vec2};
use simtex::{Clock, Stats};

use super::action::{Action, KEYS};
use super::{Desk, text};
use crate::viewer::live::Live;

const POINTER: [(&str, &str); 4] = [
    ("Click, drag", "Stamp with the brush"),
    ("Right or middle drag", "Pan"),
    ("Scroll", "Zoom"),
    ("Ctrl+Q", "Quit"),
];

impl Desk {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, live: &Live) {
        ui.horizontal(|ui| {
            let is_paused = live.pace.is_paused();
            let pause = Button::new(if is_paused { "▶ Play" } else { "⏸ Pause" }).selected(is_paused);
            if Action::Pause.explain(ui.add(pause.min_size(vec2(74.0, 0.0)))).clicked() {
                self.actions.push(Action::Pause);
            }
            self.button(ui, "⏭ Step", Action::Step);
            self.button(ui, "⏮ Restart", Action::Restart);
            ui.separator();
            let clock = live.world().resource::<Clock>();
            ui.monospace(format!("frame {:<6} {:.2} s", clock.frame(), clock.time()));

            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.button(ui, "Keys", Action::Keys);
                ui.separator();
                let stats =
                    live.textures.iter().filter_map(|texture| live.world().get::<Stats>(texture.entity));
                let totals = [
                    live.pace.achieved_fps().map(|fps| format!("{fps:.0} fps")),
                    live.costs.total_milliseconds().map(|time| format!("GPU {time:.2} ms")),
                    Some(text::bytes(stats.map(|stats| stats.memory).sum())),
                ];
                ui.weak(totals.into_iter().flatten().collect::<Vec<_>>().join("   ·   ")).on_hover_text(
                    "Frames simulated a second, their GPU time, and the memory of all textures and buffers",
                );
            });
        });
    }
}

pub fn keys(context: &Context, is_open: &mut bool) {
    let window = Window::new("Keys").open(is_open).collapsible(false).resizable(false);
    window.anchor(Align2::CENTER_CENTER, [0.0; 2]).show(context, |ui| {
        Grid::new("keys").striped(true).spacing([18.0, 2.0]).min_row_height(16.0).show(ui, |ui| {
            for (key, help) in KEYS.iter().map(|(key, _, help)| (key.symbol_or_name(), *help)).chain(POINTER)
            {
                ui.label(RichText::new(key).strong());
                ui.label(help);
                ui.end_row();
            }
        });
    });
}
