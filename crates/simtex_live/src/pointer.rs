//! Fills a scene's `Pointer` params.

use simtex::glam::Vec2;
use simtex::schema::ParamKind;
use simtex::{Scene, SceneInstance, Value};

#[derive(Default)]
pub struct Pointer {
    /// Nothing until it has first been over the picture, so that the scene's own values hold.
    place: Option<Vec2>,
    is_down: bool,
    /// Since the last frame in which time passed. A click that falls between two frames must still count.
    went_down: bool,
}

impl Pointer {
    pub fn params(scene: &Scene) -> impl Iterator<Item = &String> {
        scene.params().iter().filter(|(_, param)| param.kind == ParamKind::Pointer).map(|(name, _)| name)
    }

    /// Whether that is a change.
    pub fn follow(&mut self, place: Vec2, is_down: bool) -> bool {
        if !place.is_finite() || (self.place, self.is_down) == (Some(place), is_down) {
            return false;
        }
        *self = Self { place: Some(place), is_down, went_down: self.went_down || is_down && !self.is_down };
        true
    }

    /// Gives an instance the values for its next frame.
    pub fn fill(&mut self, instance: &mut SceneInstance, paused: bool) {
        let Some(place) = self.place else { return };
        let [is_down, went_down] = [self.is_down || self.went_down, self.went_down].map(f32::from);
        let value = Value::from([place.x, place.y, is_down, went_down]);
        let stale = Self::params(instance.scene()).filter(|name| instance.value(name) != Some(&value));
        for name in stale.cloned().collect::<Vec<_>>() {
            // The name is declared, and the value is of its kind.
            _ = instance.set(&name, value.clone());
        }
        self.went_down &= paused;
    }
}
