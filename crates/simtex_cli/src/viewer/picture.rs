//! Puts a texture's picture among egui's shapes.

use egui::{Painter, Rect};
use simtex::bevy_ecs::world::World;
use simtex::glam::Vec2;
use simtex::wgpu;
use simtex_live::{Look, Picture, Pictures, Texture};

/// Stretches the texture over `place`. False if it has no texels to show.
pub fn paint(
    pictures: &mut Pictures,
    painter: &Painter,
    place: Rect,
    world: &World,
    texture: &Texture,
    look: &Look,
) -> bool {
    let pixels = place * painter.pixels_per_point();
    let (corner, size) = (Vec2::new(pixels.min.x, pixels.min.y), Vec2::new(pixels.width(), pixels.height()));
    let Some(picture) = pictures.prepare(world, texture, look, corner, size) else { return false };
    painter.add(egui_wgpu::Callback::new_paint_callback(place.intersect(painter.clip_rect()), Draw(picture)));
    true
}

struct Draw(Picture);

impl egui_wgpu::CallbackTrait for Draw {
    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        _: &egui_wgpu::CallbackResources,
    ) {
        self.0.draw(pass);
    }
}
