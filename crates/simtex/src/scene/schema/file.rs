//! The root of a scene file.

use std::cell::RefCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::naming::Naming;
use super::scope::{Problem, Scope};
use super::{Command, GroupDesc, Map, TextureDesc, group, is_default, is_one, one, packages, timeline};
use crate::report::{DeclaredAt, Error, Errors};
use crate::scene::instance::Blueprint;
use crate::scene::names::{Names, placeholder};
use crate::scene::{Scene, error};
use crate::settings::MAX_TEXTURES;

/// The newest version of the format.
pub(in crate::scene) const VERSION: u32 = 1;
pub(in crate::scene) const SMALLEST_SCENE: &str = r#"(textures: {"water": (size: D2(512, 512))})"#;

/// What a scene file holds, as data to build, edit and save. A [`Scene`] is its checked form.
///
/// It suits any self-describing serde format. For a binary one, store its RON text or the components.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SceneFile {
    /// The version of the format.
    #[serde(default = "one")]
    pub version: u32,
    /// The texture that is shown. Without one: the last.
    #[serde(default, skip_serializing_if = "is_default")]
    pub output: Option<String>,
    /// How many frames the scene asks to be run for.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub frames: u64,
    /// The folder in which `import NAME::..` looks, from the scene's folder.
    #[serde(default, skip_serializing_if = "is_default")]
    pub packages: Map<String, String>,
    /// The textures by name. There must be at least one.
    pub textures: Map<String, TextureDesc>,
    /// The groups by name. Textures and groups share one set of names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub groups: Map<String, GroupDesc>,
    /// The commands to play before each of these frames.
    #[serde(default, skip_serializing_if = "is_default")]
    pub timeline: Map<u64, Vec<Command>>,
}

impl Default for SceneFile {
    fn default() -> Self {
        Self {
            version: VERSION,
            output: None,
            frames: 1,
            packages: Map::default(),
            textures: Map::default(),
            groups: Map::default(),
            timeline: Map::default(),
        }
    }
}

impl SceneFile {
    /// Resolves the names, for a scene that can be spawned. Paths start from the folder of `path`.
    ///
    /// # Errors
    /// Each unknown name, and whatever else [`Scene::parse`] would refuse.
    pub fn to_scene(&self, path: &str) -> Result<Scene, Errors> {
        let (scene, problems) = self.resolve(path);
        Errors::check(problems.iter().map(|problem| error(problem).within(path)).collect())?;
        Ok(scene)
    }

    /// The scene is only sound if there are no problems.
    pub(in crate::scene) fn resolve(&self, path: &str) -> (Scene, Vec<Problem<'_>>) {
        let Self { version: _, output, frames, packages, textures, groups, timeline } = self;
        // All names come first, because a texture may read one that is declared after it.
        let names =
            Arc::new(Names::new(textures.keys().chain(groups.keys()).cloned().collect(), textures.len()));
        let problems = RefCell::default();
        let scope = Scope::root(&names, path, &problems);
        self.check(&scope);
        group::check(self, &scope);
        let mut blueprints: Vec<_> = (textures.iter())
            .map(|(name, texture)| {
                texture.resolve(DeclaredAt(path.to_owned()), &scope.at("textures").at(name.as_str()))
            })
            .collect();
        packages::share(&packages::resolve(packages, &scope.at("packages")), &mut blueprints);
        let output = output.as_ref().and_then(|name| scope.at("output").index(name));
        let scene = Scene {
            names: names.clone(),
            output: output.unwrap_or(textures.len().saturating_sub(1)),
            frames: *frames,
            timeline: Arc::new(timeline::resolve(timeline, &blueprints, &scope.at("timeline"))),
            textures: blueprints,
            groups: (groups.iter())
                .map(|(name, group)| {
                    group.resolve(DeclaredAt(path.to_owned()), &scope.at("groups").at(name.as_str()))
                })
                .collect(),
        };
        (scene, problems.take())
    }

    fn check<'a>(&'a self, scope: &Scope<'a, '_>) {
        if self.version != VERSION {
            scope.at("version").fail(format_args!("expected {VERSION}, found `{}`", self.version));
        }
        if self.frames == 0 {
            scope.at("frames").fail("expected at least 1, found `0`");
        }
        let textures = scope.at("textures");
        match self.textures.len() {
            0 => textures.fail(format_args!("there are no textures; declare one, as in `{SMALLEST_SCENE}`")),
            1..=MAX_TEXTURES => {}
            count => textures
                .fail(format_args!("{count} textures are more than the limit of {MAX_TEXTURES}; use fewer")),
        }
        if self.textures.contains_key("") {
            textures.at("").fail("expected a name, found `\"\"`");
        }
    }
}

/// Describes each texture under its name.
fn describe_textures<'a>(
    textures: impl Iterator<Item = (&'a str, &'a Blueprint)>,
    naming: &Naming,
) -> Result<Map<String, TextureDesc>, Error> {
    textures
        .map(|(name, blueprint)| match TextureDesc::describe(blueprint, naming) {
            Ok(texture) => Ok((name.to_owned(), texture)),
            Err(error) => Err(error.within(format_args!("texture \"{name}\""))),
        })
        .collect()
}

impl Scene {
    /// Describes the scene for a file at `path`, from whose folder its paths then start.
    ///
    /// # Errors
    /// It holds something that a file cannot, which no scene that was read from one does.
    pub fn to_file(&self, path: &str) -> Result<SceneFile, Error> {
        let naming = Naming::new((0..).map(placeholder).zip(self.names.all()), path);
        let mut textures = describe_textures(self.names().zip(&self.textures), &naming)?;
        Ok(SceneFile {
            version: VERSION,
            output: (self.output + 1 != self.textures.len()).then(|| self.output().to_owned()),
            frames: self.frames,
            packages: packages::take_shared(&mut textures),
            textures,
            groups: (self.names.all().skip(self.textures.len()).zip(&self.groups))
                .map(|(name, group)| Ok((name.to_owned(), GroupDesc::describe(group, &naming)?)))
                .collect::<Result<_, Error>>()?,
            timeline: timeline::describe(&self.timeline, &self.textures, &naming)?,
        })
    }
}
