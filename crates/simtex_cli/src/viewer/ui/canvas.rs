//! The chosen texture, large, and what the pointer does on it.

use egui::{
    Align2, Color32, CursorIcon, Event, FontId, PointerButton, Pos2, Rect, Response, Sense, Shape, Stroke, Ui,
};
use simtex::TextureSize;
use simtex::glam::{UVec2, Vec2};
use simtex_live::{Brush, Look, Texture};

use super::{Desk, awake, theme, zones};
use crate::viewer::live::Live;
use crate::viewer::picture;

/// The points of scrolling that double the zoom.
const SCROLL_TO_DOUBLE: f32 = 160.0;

impl Desk {
    /// Returns the texel under the pointer.
    pub(super) fn canvas(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture) -> Option<UVec2> {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let brush = self.brush(live, shown);
        let picture = self.steer(ui, &response, shown, brush.is_some() || live.has_pointer());
        let look = self.look(shown).clone();
        painter.rect_filled(response.rect, 0.0, theme::BACKDROP);
        painter.rect_stroke(
            picture,
            0.0,
            Stroke::new(1.0, Color32::from_gray(60)),
            egui::StrokeKind::Outside,
        );
        if !picture::paint(&mut self.pictures, &painter, picture, live.world(), shown, &look) {
            let words = "This texture has nothing to show until its error is fixed";
            painter.text(
                response.rect.center(),
                Align2::CENTER_CENTER,
                words,
                FontId::default(),
                Color32::GRAY,
            );
            return None;
        }
        awake::tint(&painter, picture, live, shown);
        if self.shows_zones {
            zones::outline(&painter, picture, live, shown, &look);
        }
        self.follow_pointer(ui, live, brush.as_ref(), picture, shown.settings.size, &look);

        let pointer = response.hover_pos().filter(|&pointer| picture.contains(pointer))?;
        if let Some((brush, target)) =
            brush.and_then(|brush| live.find(&brush.texture).map(|target| (brush, target)))
        {
            let size = brush.size(target);
            // An ellipse costs by its size, and one at this limit is far outside the window.
            let radius = (0.5 * picture.size() * egui::vec2(size.x, size.y)).min(egui::Vec2::splat(8192.0));
            painter.add(Shape::ellipse_stroke(
                pointer,
                radius,
                Stroke::new(2.5, Color32::from_black_alpha(90)),
            ));
            painter.add(Shape::ellipse_stroke(
                pointer,
                radius,
                Stroke::new(1.0, Color32::from_white_alpha(170)),
            ));
        }
        ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        let extent = look.extent(&shown.settings).truncate();
        Some((share(picture, pointer) * extent.as_vec2()).as_uvec2().min(extent - 1))
    }

    /// Zooms and pans, and returns the picture's place.
    fn steer(&mut self, ui: &Ui, response: &Response, shown: &Texture, takes_drags: bool) -> Rect {
        let (canvas, scale) = (response.rect, ui.pixels_per_point());
        if let Some(anchor) = response.hover_pos() {
            let factor = ui.input(|input| {
                input.zoom_delta() * (input.smooth_scroll_delta().y / SCROLL_TO_DOUBLE).exp2()
            });
            self.camera.zoom(canvas, &shown.settings, scale, anchor, factor);
        }
        if response.dragged() && !(takes_drags && response.dragged_by(PointerButton::Primary)) {
            let picture = self.camera.place(canvas, &shown.settings, scale);
            self.camera.pan(picture, response.drag_delta());
        }
        self.camera.place(canvas, &shown.settings, scale)
    }

    /// Stamps, and fills the scene's `Pointer` params.
    ///
    /// It follows each event, and not just the pointer's last place, so that a slow frame loses none of a stroke.
    fn follow_pointer(
        &mut self,
        ui: &Ui,
        live: &mut Live,
        brush: Option<&Brush>,
        picture: Rect,
        shown: TextureSize,
        look: &Look,
    ) {
        // The rim belongs to the handle that resizes the panel beside it.
        let open = picture.intersect(ui.clip_rect().shrink(ui.style().interaction.resize_grab_radius_side));
        let is_uncovered = |at| {
            !egui::Popup::is_any_open(ui.ctx())
                && ui.ctx().layer_id_at(at).is_none_or(|layer| layer == ui.layer_id())
        };
        for event in ui.input(|input| input.events.clone()) {
            let pos = match event {
                Event::PointerButton { button: PointerButton::Primary, pressed, pos, .. } => {
                    self.stroke.last = None;
                    let was_pressed = self.is_pressed;
                    self.is_pressed = pressed && open.contains(pos) && is_uncovered(pos);
                    if !was_pressed && !self.is_pressed {
                        continue;
                    }
                    pos
                }
                Event::PointerMoved(pos) if self.is_pressed || open.contains(pos) && is_uncovered(pos) => pos,
                _ => continue,
            };
            live.point(share(picture, pos), self.is_pressed);
            if let Some(brush) = brush.filter(|_| self.is_pressed) {
                brush.paint(live, &mut self.stroke, share(picture, pos), shown, look);
            }
        }
    }
}

/// A point as a share of the picture.
fn share(picture: Rect, point: Pos2) -> Vec2 {
    let share = (point - picture.min) / picture.size();
    Vec2::new(share.x, share.y)
}

/// The middle of the layer on show, from 0 to 1.
pub fn depth(look: &Look, shown: &Texture) -> f32 {
    (look.layer as f32 + 0.5) / look.extent(&shown.settings).z.max(1) as f32
}
