//! Where the picture lies on the canvas.

use egui::{Pos2, Rect, Vec2, vec2};
use simtex::SimTexture;

const MARGIN: f32 = 12.0;
const MOST_POINTS_A_TEXEL: f32 = 256.0;
const LEAST_ZOOM: f32 = 0.1;

/// It goes by shares of the picture, so that choosing another texture or mip shows the same part.
pub struct Camera {
    /// 1 fits the canvas.
    zoom: f32,
    /// The point of the picture in the middle of the canvas, from 0 to 1.
    focus: Vec2,
    wants_actual_size: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self { zoom: 1.0, focus: Vec2::splat(0.5), wants_actual_size: false }
    }
}

impl Camera {
    pub fn fit(&mut self) {
        *self = Self::default();
    }

    pub fn show_actual_size(&mut self) {
        self.wants_actual_size = true;
    }

    /// The picture's rectangle. Its corner is on a whole pixel, which keeps texels sharp.
    pub fn place(&mut self, canvas: Rect, texture: &SimTexture, pixels_per_point: f32) -> Rect {
        let whole = fitted(canvas.shrink(MARGIN), texture).size();
        let width = extent(texture).x;
        let actual_size = width / pixels_per_point / whole.x;
        if std::mem::take(&mut self.wants_actual_size) {
            self.zoom = actual_size;
        }
        self.zoom =
            self.zoom.max(LEAST_ZOOM.min(actual_size)).min((MOST_POINTS_A_TEXEL * width / whole.x).max(1.0));
        let size = whole * self.zoom;
        let corner = (canvas.center() - self.focus * size) * pixels_per_point;
        Rect::from_min_size(corner.round() / pixels_per_point, size)
    }

    /// Some of the picture always stays in view.
    pub fn pan(&mut self, picture: Rect, by: Vec2) {
        self.focus = (self.focus - by / picture.size()).clamp(Vec2::ZERO, Vec2::splat(1.0));
    }

    /// Keeps the point under `anchor` where it is.
    pub fn zoom(
        &mut self,
        canvas: Rect,
        texture: &SimTexture,
        pixels_per_point: f32,
        anchor: Pos2,
        factor: f32,
    ) {
        let before = self.place(canvas, texture, pixels_per_point).size();
        self.zoom *= factor;
        let after = self.place(canvas, texture, pixels_per_point);
        self.pan(after, (anchor - canvas.center()) * (1.0 - after.width() / before.x));
    }
}

/// The largest rectangle of the texture's shape in the middle of `room`. A thin one is widened to be seen.
pub fn fitted(room: Rect, texture: &SimTexture) -> Rect {
    let extent = extent(texture);
    let size = extent * (room.size() / extent).min_elem();
    Rect::from_center_size(room.center(), size.max(Vec2::splat(8.0)))
}

fn extent(texture: &SimTexture) -> Vec2 {
    let extent = texture.size.mip_extent(0);
    vec2(extent.x as f32, extent.y as f32)
}
