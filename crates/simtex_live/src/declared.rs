//! The params and presets that a scene and its effects declare, for the user to turn.

use simtex::schema::ParamDesc;
use simtex::{Effect, Error, Value};

use crate::Session;

/// A declared param as of the latest frame.
#[derive(Clone)]
pub struct DeclaredParam {
    /// With its effect's in front, as in `glow/strength`.
    pub name: String,
    pub desc: ParamDesc,
    pub value: Value,
    /// What the scene starts it with.
    pub original: Value,
    pub is_tuned: bool,
}

impl Session {
    /// Those of an effect, or without one of the scene itself.
    pub fn declared_params(&self, effect: Option<Effect<'_>>) -> Vec<DeclaredParam> {
        let describe = |(name, desc): (&String, &ParamDesc)| {
            let name = full_name(effect.map(Effect::name), name);
            let value = self.instance().and_then(|instance| instance.value(&name)).unwrap_or(&desc.default);
            DeclaredParam {
                desc: desc.clone(),
                value: value.clone(),
                original: self.start.value(&name).unwrap_or(&desc.default).clone(),
                is_tuned: self.tuning.declared.contains_key(&name),
                name,
            }
        };
        effect.map_or(self.scene().params(), Effect::params).iter().map(describe).collect()
    }

    /// The full names of an effect's presets, or without one of the scene's.
    pub fn presets(&self, effect: Option<Effect<'_>>) -> Vec<String> {
        let presets = effect.map_or(self.scene().presets(), Effect::presets);
        presets.keys().map(|name| full_name(effect.map(Effect::name), name)).collect()
    }

    /// Gives a declared param a value, or with `None` the scene's own again.
    pub fn set(&mut self, param: &str, value: Option<Value>) -> Result<(), Error> {
        let Some(mut instance) = self.instance_mut() else { return Ok(()) };
        match value {
            Some(value) => {
                instance.set(param, value.clone())?;
                self.tuning.declared.insert(param.to_owned(), value);
            }
            None => {
                instance.reset(param)?;
                self.tuning.declared.remove(param);
            }
        }
        self.expect_new_settings();
        Ok(())
    }

    /// Sets the values of a preset, and resets the params that only its other presets give.
    pub fn set_preset(&mut self, preset: &str) -> Result<(), Error> {
        // Only the scene has the words for a name that it lacks.
        let mut scene = self.scene().clone();
        scene.set_preset(preset)?;
        let effect = preset.rsplit_once('/').and_then(|(effect, name)| Some((scene.effect(effect)?, name)));
        let (presets, name) =
            effect.map_or((scene.presets(), preset), |(effect, name)| (effect.presets(), name));
        for param in presets.values().flat_map(|values| values.keys()) {
            let value = presets.get(name).and_then(|values| values.get(param));
            self.set(&full_name(effect.map(|(effect, _)| effect.name()), param), value.cloned())?;
        }
        Ok(())
    }

    /// The effects that a texture is in, from the outermost.
    pub fn effects_around<'a>(&'a self, texture: &'a str) -> impl Iterator<Item = Effect<'a>> {
        texture.match_indices('/').filter_map(|(end, _)| self.scene().effect(&texture[..end]))
    }
}

fn full_name(effect: Option<&str>, name: &str) -> String {
    effect.map_or_else(|| name.to_owned(), |effect| format!("{effect}/{name}"))
}
