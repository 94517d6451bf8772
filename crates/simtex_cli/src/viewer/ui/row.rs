//! The inspector's layout: sections, and tables of labelled controls.

use egui::{Align, CollapsingHeader, Grid, Label, Layout, RichText, Ui};
use simtex_live::{Knob, Setting, Texture};

use super::theme;
use crate::viewer::live::Live;

const LABEL_WIDTH: f32 = 84.0;

/// The words beside a control.
#[derive(Clone, Copy)]
pub struct Caption<'a> {
    pub label: &'a str,
    /// Shown under the pointer.
    pub help: &'a str,
}

impl Caption<'_> {
    /// A tuned control's caption is marked, and has a button to put it back. Returns whether that was clicked.
    pub fn show(self, ui: &mut Ui, is_tuned: bool) -> bool {
        let contents = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let back = egui::Button::new("⟲").frame(false);
            let is_put_back = is_tuned && ui.add(back).on_hover_text("Back to the scene's value").clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let color = if is_tuned { theme::TUNED } else { ui.visuals().text_color() };
                let label = ui.add(Label::new(RichText::new(self.label).color(color)).truncate());
                if !self.help.is_empty() {
                    label.on_hover_text(self.help);
                }
            });
            is_put_back
        };
        ui.allocate_ui_with_layout(
            egui::vec2(LABEL_WIDTH, 20.0),
            Layout::right_to_left(Align::Center),
            contents,
        )
        .inner
    }
}

pub fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    fold(ui, title, body);
}

/// A section with no line above it.
pub fn fold(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).strong()).default_open(true).show_unindented(ui, body);
}

/// Labels on the left, and controls on the right.
pub fn table(ui: &mut Ui, id: impl egui::AsIdSalt, rows: impl FnOnce(&mut Ui)) {
    Grid::new(id).num_columns(2).min_col_width(LABEL_WIDTH).show(ui, rows);
}

/// A knob's caption and its control, which returns a new setting.
pub fn row(
    ui: &mut Ui,
    live: &mut Live,
    shown: &Texture,
    knob: Knob,
    caption: Caption<'_>,
    control: impl FnOnce(&mut Ui, Option<Setting>) -> Option<Setting>,
) {
    let setting = knob.get(live.world(), knob.holder(shown).1);
    if caption.show(ui, live.tuning.is_tuned(shown, &knob)) {
        live.tune(shown, knob.clone(), None);
    }
    if let Some(setting) = ui.push_id(&knob, |ui| control(ui, setting)).inner {
        live.tune(shown, knob, Some(setting));
    }
    ui.end_row();
}
