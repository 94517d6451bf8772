//! The files of the effects that simtex carries.

use anyhow::{Result, anyhow};
use simtex_effects::{SCENE_SHADERS, SCENES};
use simtex_shader::text::{printable_name, suggest};

#[derive(Clone, Copy)]
pub struct BuiltIn {
    pub name: &'static str,
    pub scene: &'static str,
    pub shader: &'static str,
}

impl BuiltIn {
    pub fn all() -> impl Iterator<Item = Self> {
        SCENES.iter().zip(SCENE_SHADERS).map(|(&(name, scene), &(_, shader))| Self { name, scene, shader })
    }

    /// Takes `water` and `simtex::water` alike.
    pub fn find(name: &str) -> Result<Self> {
        let name = name.strip_prefix("simtex::").unwrap_or(name);
        Self::all().find(|effect| effect.name == name).ok_or_else(|| {
            let advice = suggest(name, Self::all().map(|effect| effect.name));
            anyhow!("the library has no effect `{}`; {advice}", printable_name(name))
        })
    }

    /// What a scene calls it.
    pub fn path(self) -> String {
        format!("simtex::{}", self.name)
    }

    /// The first line of its scene's opening comment.
    pub fn summary(self) -> &'static str {
        self.scene.lines().next().and_then(comment).unwrap_or_default()
    }

    /// The comment on the line above one of its textures or buffers.
    pub fn doc_of(self, name: &str) -> &'static str {
        let start = format!("\"{name}\": (");
        let lines =
            self.scene.lines().skip_while(|line| !["textures: {", "buffers: {"].contains(&line.trim()));
        let above = lines.take_while(|line| !line.trim_start().starts_with(&start)).last();
        above.and_then(comment).unwrap_or_default()
    }

    /// Its scene and its shader as files for one folder, each with its name.
    pub fn files(self) -> [(String, String); 2] {
        let shader = format!("{}.wgsl", self.name);
        let scene = self.scene.replace(&format!("simtex::scenes::{}", self.name), &shader);
        [(format!("{}.ron", self.name), scene), (shader, self.shader.to_owned())]
    }
}

fn comment(line: &str) -> Option<&str> {
    line.trim().strip_prefix("// ")
}
