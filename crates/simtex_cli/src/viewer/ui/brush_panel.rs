//! The brush's controls.

use egui::{ComboBox, DragValue, Slider, Ui};
use simtex::glam::Vec4;
use simtex::inspect;
use simtex_live::{Brush, Texture};

use super::row::table;
use super::{Desk, text};
use crate::viewer::live::Live;

const MENU_WIDTH: f32 = 150.0;

impl Desk {
    pub(super) fn brush_panel(&mut self, ui: &mut Ui, live: &Live, shown: &Texture) {
        let before = self.brush(live, shown);
        let mut brush = before.clone();
        table(ui, "brush", |ui| {
            ui.label("Texture").on_hover_text("Where a click stamps, whichever texture is on show");
            texture_menu(ui, live, &mut brush);
            ui.end_row();
            let Some(brush) = &mut brush else { return };

            ui.label("Pass");
            ComboBox::from_id_salt("pass").width(MENU_WIDTH).truncate().selected_text(&brush.pass).show_ui(
                ui,
                |ui| {
                    let target = live.find(&brush.texture);
                    for pass in
                        target.map(|target| inspect::passes(live.world(), target.entity)).unwrap_or_default()
                    {
                        ui.selectable_value(&mut brush.pass, pass.clone(), pass);
                    }
                },
            );
            ui.end_row();

            ui.label("Size").on_hover_text("A share of the texture's width  ([ and ])");
            let slider = Slider::new(&mut brush.width, Brush::WIDTHS).logarithmic(true);
            ui.add(slider.clamping(egui::SliderClamping::Edits).max_decimals(3));
            ui.end_row();

            vector(ui, "Data", "Reaches the shader as in.data", &mut brush.data);
            vector(ui, "Vary", "Each stamp adds a random share of this to its data", &mut brush.vary_data);
        });
        // Until it is touched, the brush goes on following the scene and the texture on show.
        if brush != before {
            self.brush = brush;
        }
    }
}

fn texture_menu(ui: &mut Ui, live: &Live, brush: &mut Option<Brush>) {
    let current = brush.as_ref().map(|brush| brush.texture.clone());
    let menu = ComboBox::from_id_salt("texture").width(MENU_WIDTH).truncate();
    menu.selected_text(current.as_deref().unwrap_or("choose one")).show_ui(ui, |ui| {
        for texture in live.textures.iter().filter(|texture| !texture.is_buffer) {
            let Some(last) = inspect::passes(live.world(), texture.entity).pop() else { continue };
            if ui.selectable_label(current.as_ref() == Some(&texture.name), &texture.name).clicked() {
                let guess = Brush::near(live, texture).filter(|guess| guess.texture == texture.name);
                *brush = guess.or_else(|| Some(Brush::new(texture, &last)));
            }
        }
    });
}

fn vector(ui: &mut Ui, label: &str, help: &str, vector: &mut Vec4) {
    ui.label(label).on_hover_text(help);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for part in vector.as_mut() {
            let field = DragValue::new(part).speed(0.01).range(-1e30..=1e30).clamp_existing_to_range(false);
            ui.add(field.custom_formatter(|value, _| text::float(value)));
        }
    });
    ui.end_row();
}
