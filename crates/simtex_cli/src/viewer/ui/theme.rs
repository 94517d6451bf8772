//! The window's colours. They are neutral, so that they do not tint the eye's view of a texture.

use egui::{Color32, Context, Theme, vec2};

pub const BACKDROP: Color32 = Color32::from_gray(16);
pub const ACCENT: Color32 = Color32::from_rgb(110, 180, 255);
pub const TUNED: Color32 = Color32::from_rgb(255, 200, 90);
pub const AWAKE: Color32 = Color32::from_rgba_premultiplied(0, 80, 40, 80);
pub const ZONE: Color32 = Color32::from_rgb(255, 225, 40);
pub const GOOD: Color32 = Color32::from_rgb(130, 215, 140);
pub const BAD: Color32 = Color32::from_rgb(255, 125, 115);
pub const PROBLEM_FILL: Color32 = Color32::from_rgb(62, 18, 20);
pub const EFFECT: Color32 = Color32::from_rgb(52, 66, 88);
pub const LINK: Color32 = Color32::from_gray(95);

pub fn install(context: &Context) {
    context.set_theme(Theme::Dark);
    context.global_style_mut(|style| {
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(6.0, 2.0);
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_width = 90.0;
        style.interaction.selectable_labels = false;
        style.visuals.panel_fill = Color32::from_gray(31);
        style.visuals.weak_text_color = Some(Color32::from_gray(150));
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(205);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(220);
    });
}
