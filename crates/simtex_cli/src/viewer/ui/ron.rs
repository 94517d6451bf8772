//! A texture's tuned values as a scene file writes them.

use simtex::{Initialization, Updates};

use crate::viewer::live::{Knob, Live, Role, Texture};

/// Whole fields, each to replace the one of its name: the params, and any mode or timing that was tuned.
pub fn settings(live: &Live, texture: &Texture, role: Role) -> String {
    let (world, entity) = (live.world(), texture.entity);
    let is_tuned = |knob| live.tuning.is_tuned(texture, &knob);
    let mut text = String::new();
    if let Some(material) = role.material(world, entity) {
        let params: Vec<String> =
            material.params.iter().map(|(name, value)| format!("{name:?}: {value}")).collect();
        text += &format!("params: {{{}}},\n", params.join(", "));
    }
    match (role, world.get::<Updates>(entity), world.get::<Initialization>(entity)) {
        (Role::Update, Some(Updates { mode, period, steps, max_catch_up, .. }), _)
            if [Knob::Mode(role), Knob::Period, Knob::Steps].into_iter().any(is_tuned) =>
        {
            text += &format!(
                "update: (mode: {mode:?}, period: {period}, steps: {steps}, max_catch_up: {max_catch_up}),\n"
            );
        }
        (Role::Init, _, Some(init)) if text.is_empty() || is_tuned(Knob::Mode(role)) => {
            text += &format!("mode: {:?},\n", init.mode);
        }
        _ => {}
    }
    text
}
