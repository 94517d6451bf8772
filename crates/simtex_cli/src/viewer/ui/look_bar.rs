//! The controls above the picture: which part of the texture it shows, and how.

use egui::{DragValue, Slider, Ui};
use simtex::{SimTexture, TextureSize, Zones};
use simtex_live::{Channel, Look, Texture};

use super::action::Action;
use super::{Desk, text};
use crate::viewer::live::Live;

impl Desk {
    pub(super) fn look_bar(&mut self, ui: &mut Ui, live: &Live, shown: &Texture) {
        let settings = &shown.settings;
        // Also for a texture whose card has scrolled away, so that its range goes on following it.
        self.summary(shown);
        ui.horizontal_wrapped(|ui| {
            let look = self.look(shown);
            for channel in Channel::all(settings.format) {
                Action::NextChannel.explain(ui.selectable_value(
                    &mut look.channel,
                    channel,
                    channel.label(settings.format),
                ));
            }
            ui.separator();
            range(ui, look);
            ui.separator();
            self.button(ui, "Fit", Action::Fit);
            self.button(ui, "1:1", Action::ActualSize);
            Action::Awake.explain(ui.toggle_value(&mut self.shows_awake, "Awake"));
            let zones = live.world().get::<Zones>(shown.entity).map_or(0, |zones| zones.list.len());
            if zones > 0 {
                Action::Zones.explain(
                    ui.toggle_value(&mut self.shows_zones, text::count(zones as f64, "zone", "zones")),
                );
            }
        });
        if settings.mip_count() > 1 || settings.size.extent().z > 1 {
            ui.horizontal_wrapped(|ui| layer_and_mip(ui, self.look(shown), settings));
        }
    }
}

fn range(ui: &mut Ui, look: &mut Look) {
    let speed = (look.range[1] - look.range[0]).abs().max(1e-6) / 200.0;
    for (end, (label, help)) in
        look.range.iter_mut().zip([("Range", "The value shown as black"), ("to", "The value shown as white")])
    {
        ui.label(label);
        let field = DragValue::new(end).speed(speed).range(-1e38..=1e38).clamp_existing_to_range(false);
        look.auto_range &=
            !ui.add(field.custom_formatter(|value, _| text::float(value))).on_hover_text(help).changed();
    }
    let auto = ui.toggle_value(&mut look.auto_range, "Auto").on_hover_text("Follow the texture's values");
    if auto.changed() && !look.auto_range {
        look.range = [0.0, 1.0];
    }
    ui.toggle_value(&mut look.is_linear, "sRGB")
        .on_hover_text("Take the values as linear light, and encode them for the display");
}

fn layer_and_mip(ui: &mut Ui, look: &mut Look, settings: &SimTexture) {
    if settings.size.extent().z > 1 {
        ui.label(text::layer_noun(settings.size));
        if let TextureSize::Cube(_) = settings.size {
            for (layer, face) in (0..).zip(text::FACES) {
                ui.selectable_value(&mut look.layer, layer, face);
            }
        } else {
            let last = look.extent(settings).z - 1;
            ui.add(Slider::new(&mut look.layer, 0..=last));
        }
    }
    if settings.mip_count() > 1 {
        ui.label("Mip");
        Action::NextMip.explain(ui.add(Slider::new(&mut look.mip, 0..=settings.mip_count() - 1)));
        let extent = look.extent(settings);
        ui.weak(format!("{}×{}", extent.x, extent.y));
    }
}
