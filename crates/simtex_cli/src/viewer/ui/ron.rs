//! A texture's tuned values as a scene file writes them.

use simtex::schema::to_ron;
use simtex::{Error, Scene};
use simtex_live::{Knob, Role, Texture};

use crate::viewer::live::Live;

/// Whole fields, each to replace the one of its name: the params, and any mode or timing that was tuned.
pub fn settings(live: &Live, texture: &Texture, role: Role) -> Result<String, Error> {
    let file = Scene::capture_only(live.world(), [texture.entity])?.to_file("")?;
    let (init, update, material) = match (file.textures.get(&texture.name), file.buffers.get(&texture.name)) {
        (Some(texture), _) => (&texture.init, &texture.update, &texture.material),
        (_, Some(buffer)) => (&buffer.init, &buffer.update, &buffer.material),
        _ => return Ok(String::new()),
    };
    let is_tuned = |knob| live.tuning.is_tuned(texture, &knob);
    let is_timing_tuned = [Knob::Mode(Role::Update), Knob::Period, Knob::Rounds].into_iter().any(is_tuned);
    let material = match role {
        Role::Update => material,
        Role::Init => &init.material,
    };
    let mut text = String::new();
    if let Some(material) = material {
        text += &format!("params: {},\n", to_ron(&material.params)?);
    }
    match role {
        Role::Update if is_tuned(Knob::Steps) || is_timing_tuned && texture.group.is_none() => {
            text += &format!("update: {},\n", to_ron(update)?);
        }
        Role::Init if text.is_empty() || is_tuned(Knob::Mode(role)) => {
            text += &format!("mode: {},\n", to_ron(&init.mode)?);
        }
        _ => {}
    }
    let group = texture.group.as_ref().and_then(|(name, _)| file.groups.get_key_value(name));
    if let Some((name, group)) = group.filter(|_| role == Role::Update && is_timing_tuned) {
        text += &format!("// the group {name:?}\nupdate: {},\n", to_ron(&group.update)?);
    }
    Ok(text)
}
