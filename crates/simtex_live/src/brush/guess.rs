//! Chooses a brush, so that a click on a picture disturbs the simulation behind it with no setting up.

use simtex::bevy_ecs::entity::EntityHashSet;
use simtex::glam::Vec2;
use simtex::{Emitter, Emitters, SceneBrush, SimMaterial, Zone, Zones, inspect};

use super::{Brush, unit};
use crate::{Role, Session, Texture};

/// How many textures the search looks at. It runs on every redraw.
const NEAREST: usize = 32;

impl Brush {
    /// The `brush` of the effect that the shown texture is in, or else the scene's, or else that of an effect that
    /// feeds it. Without any it is [found near](Self::near) the texture.
    pub fn guess(session: &Session, shown: &Texture) -> Option<Self> {
        if shown.is_buffer {
            return None;
        }
        let of_effects = |texture: &Texture| {
            session.effects_around(&texture.name).find_map(|effect| declared(session, effect.brush()?))
        };
        of_effects(shown)
            .or_else(|| declared(session, session.scene().brush()?))
            .or_else(|| upstream(session, shown).into_iter().find_map(of_effects))
            .or_else(|| Self::near(session, shown))
    }

    /// Among the shown texture and those that feed it: an emitter's stamp, or else a pass that nothing runs,
    /// or else a zone that looks like a source.
    pub fn near(session: &Session, shown: &Texture) -> Option<Self> {
        let mut near = upstream(session, shown);
        near.retain(|texture| !texture.is_buffer);
        // Of several textures with one shader, the one to disturb is one that keeps state.
        near.sort_by_key(|texture| !texture.settings.double_buffered);
        let ways = [like_emitter, with_spare_pass, like_source];
        ways.into_iter().find_map(|way| near.iter().find_map(|texture| way(session, texture)))
    }
}

/// A scene names only a texture and a pass. The size and the data are those that it gives that pass itself.
fn declared(session: &Session, brush: SceneBrush<'_>) -> Option<Brush> {
    let texture = session.find(brush.texture).filter(|texture| !texture.is_buffer)?;
    let pass = brush.pass.map(str::to_owned).or_else(|| default_pass(session, texture))?;
    let mut examples = [like_emitter, like_source].into_iter().filter_map(|way| way(session, texture));
    Some(examples.find(|example| example.pass == pass).unwrap_or_else(|| Brush::new(texture, &pass)))
}

/// The nearest first.
fn upstream<'a>(session: &'a Session, shown: &'a Texture) -> Vec<&'a Texture> {
    let (mut found, mut seen) = (vec![shown], EntityHashSet::from([shown.entity]));
    for next in 0..NEAREST {
        let Some(texture) = found.get(next) else { break };
        let read = texture
            .inputs(session.world())
            .filter_map(|input| input.entity())
            .filter(|&read| seen.insert(read));
        found.extend(read.filter_map(|read| session.textures.iter().find(|texture| texture.entity == read)));
    }
    found
}

fn like_emitter(session: &Session, texture: &Texture) -> Option<Brush> {
    let Emitter { zone, vary_data, vary_rotation, .. } =
        session.world().get::<Emitters>(texture.entity)?.0.first()?;
    Some(Brush { vary_data: *vary_data, vary_rotation: *vary_rotation, ..like(zone, session, texture)? })
}

/// A small zone with a pass of its own is a source of some kind.
fn like_source(session: &Session, texture: &Texture) -> Option<Brush> {
    let zones = &session.world().get::<Zones>(texture.entity)?.list;
    like(zones.iter().find(|zone| zone.pass.is_some() && zone.size.is_some())?, session, texture)
}

fn like(zone: &Zone, session: &Session, texture: &Texture) -> Option<Brush> {
    let pass = zone.pass.clone().or_else(|| default_pass(session, texture))?;
    let mut brush = Brush { data: zone.data, ..Brush::new(texture, &pass) };
    if let Some(size) = zone.size.filter(|size| size.is_finite() && size.min_element() > 0.0) {
        let share = size / unit(session, texture).truncate();
        let share = share.max(Vec2::splat(*Brush::WIDTHS.start())).min(Vec2::ONE);
        let texels = share * texture.settings.size.mip_extent(0).truncate().as_vec2();
        (brush.width, brush.aspect) = (share.x, texels.y / texels.x);
    }
    Some(brush)
}

fn default_pass(session: &Session, texture: &Texture) -> Option<String> {
    let named = session.world().get::<SimMaterial>(texture.entity)?.pass.clone();
    named.or_else(|| inspect::passes(session.world(), texture.entity).into_iter().next())
}

fn with_spare_pass(session: &Session, texture: &Texture) -> Option<Brush> {
    let world = session.world();
    let shader = &world.get::<SimMaterial>(texture.entity)?.shader;
    let mut spare = inspect::passes(world, texture.entity);
    let first = spare.first()?.clone();
    for (other, role) in
        session.textures.iter().flat_map(|other| [(other, Role::Update), (other, Role::Init)])
    {
        let Some(material) = role.material(world, other.entity).filter(|own| own.shader == *shader) else {
            continue;
        };
        let zones = world.get::<Zones>(other.entity).into_iter().flat_map(|zones| &zones.list);
        for run in
            zones.filter_map(|zone| zone.pass.as_ref()).chain([material.pass.as_ref().unwrap_or(&first)])
        {
            spare.retain(|pass| pass != run);
        }
    }
    Some(Brush::new(texture, spare.first()?))
}
