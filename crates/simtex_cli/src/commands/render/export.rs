//! One `--out`: a texture or a buffer, and the file or files that it goes to.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use simtex::bevy_ecs::entity::Entity;
use simtex::{Effect, FileFormat, Scene, SceneInstance, SimBuffer, Simulation};
use simtex_image::{AtomicFile, GifWriter};
use simtex_shader::text;

use super::animation::Animation;
use super::file_name::FileName;
use super::size::Size;

pub struct Export {
    texture: String,
    name: FileName,
    format: FileFormat,
    size: Option<Size>,
    kind: Kind,
}

enum Kind {
    LastFrame,
    Numbered,
    Animation(Box<Animation>),
}

impl Export {
    /// Reads each `[TEXTURE=]FILE`. With a `delay` between them, many frames are wanted.
    pub fn parse_all(arguments: &[PathBuf], scene: &Scene, delay: Option<Duration>) -> Result<Vec<Self>> {
        let names: HashSet<&str> =
            scene.names().chain(scene.buffers()).chain(scene.effects().map(Effect::name)).collect();
        let is_in_effect =
            |name: &str| name.split_once('/').is_some_and(|(first, _)| scene.effect(first).is_some());
        let parse = |argument: &PathBuf| {
            let text = text::of_path(argument);
            // Both a texture's name and a file's may hold an equals sign.
            let mut splits = text.rmatch_indices('=').map(|(at, _)| (&text[..at], &text[at + 1..]));
            let (texture, file) =
                match (splits.find(|(texture, _)| names.contains(texture)), text.split_once('=')) {
                    (Some(named), _) => named,
                    (None, Some((texture, _)))
                        if !texture.contains(std::path::is_separator) || is_in_effect(texture) =>
                    {
                        let advice = text::suggest(
                            texture,
                            scene.effects().map(Effect::name).chain(scene.names()).chain(scene.buffers()),
                        );
                        bail!("--out {text}: the scene has no texture \"{texture}\"; {advice}")
                    }
                    (None, _) => (scene.output(), text.as_str()),
                };
            let path = text::to_path(file);
            let needs_number = delay.is_some() && FileFormat::from_path(&path)? != FileFormat::Gif;
            Self::new(texture, FileName::parse(path, needs_number), delay)
        };
        arguments.iter().map(parse).collect()
    }

    /// A buffer is no picture.
    pub fn check_kind(&self, scene: &Scene) -> Result<()> {
        let name = scene.texture(&self.texture)?;
        if (self.format != FileFormat::Npy || self.size.is_some())
            && scene.buffers().any(|buffer| buffer == name)
        {
            let name = text::printable_name(name);
            bail!(
                "\"{name}\" is a buffer, which is written only as NPY and without --size; give --out {name}=FILE.npy"
            );
        }
        Ok(())
    }

    /// Refuses a file that could not be written, before any time is spent on it.
    pub fn new(texture: &str, name: FileName, delay: Option<Duration>) -> Result<Self> {
        let format = FileFormat::from_path(name.path())?;
        drop(AtomicFile::create(name.of_frame(0))?);
        let kind = match delay {
            Some(_) if name.numbering().is_some() => Kind::Numbered,
            Some(delay) if format == FileFormat::Gif => {
                Kind::Animation(Box::new(Animation::new(GifWriter::create(name.path(), delay)?)))
            }
            _ => Kind::LastFrame,
        };
        Ok(Self { texture: texture.to_owned(), name, format, size: None, kind })
    }

    pub fn with_size(self, size: Option<Size>) -> Self {
        Self { size, ..self }
    }

    pub fn with_crossfade(mut self, pictures: u16) -> Self {
        if let Kind::Animation(animation) = &mut self.kind {
            animation.set_crossfade(pictures.into());
        }
        self
    }

    pub fn is_animation(&self) -> bool {
        matches!(self.kind, Kind::Animation(_))
    }

    pub fn name(&self) -> &FileName {
        &self.name
    }

    pub fn is_series(&self) -> bool {
        !matches!(self.kind, Kind::LastFrame)
    }

    pub fn write(&mut self, simulation: &mut Simulation, root: Entity, frame: u64) -> Result<()> {
        let texture =
            simulation.world().get::<SceneInstance>(root).and_then(|instance| instance.get(&self.texture));
        let texture = texture.context("the scene has lost a texture")?;
        if simulation.world().get::<SimBuffer>(texture).is_some() {
            return Ok(simulation.read_elements(texture)?.save(self.name.of_frame(frame))?);
        }
        let mut data = simulation.read_all(texture)?;
        if self.format != FileFormat::Ktx2 {
            data = data.without_mips();
        }
        if let Some(size) = self.size {
            data = size.apply(&data)?;
        }
        match &mut self.kind {
            Kind::Animation(gif) => gif.push(data.mips()[0].clone()),
            Kind::LastFrame | Kind::Numbered => Ok(data.save(self.name.of_frame(frame))?),
        }
    }

    /// Writes what is left to write after the last frame, and says where it all went.
    pub fn finish(mut self, simulation: &mut Simulation, root: Entity, frame: u64) -> Result<PathBuf> {
        match self.kind {
            Kind::LastFrame => {
                return self.write(simulation, root, frame).map(|()| self.name.of_frame(frame));
            }
            Kind::Animation(gif) => gif.finish()?,
            Kind::Numbered => {}
        }
        Ok(self.name.path().to_owned())
    }
}
