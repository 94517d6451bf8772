//! Compute passes and buffers.

mod buffers;
mod errors;
mod hosts;
mod kernels;

use crate::rig::Rig;

const SHADER: &str = include_str!("kernels.wgsl");

/// Scenes call the shader `k.wgsl`. `$name` stands for a material that runs that pass, up to its closing bracket.
fn expanded(scene: &str) -> String {
    let mut parts = scene.split('$');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (pass, rest) =
            part.split_at(part.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap());
        format!(r#"{text}material: (shader: "k.wgsl", pass: "{pass}"{rest}"#)
    })
}

fn rig(scene: &str) -> Rig {
    Rig::new(&expanded(scene)).with("k.wgsl", SHADER)
}

fn rig_without_gpu(scene: &str) -> Rig {
    Rig::without_gpu(&expanded(scene)).with("k.wgsl", SHADER)
}

impl Rig {
    fn elements<T: bytemuck::Pod>(&mut self, name: &str) -> Vec<T> {
        self.0.read_elements(self.entity(name)).unwrap().to_vec().unwrap()
    }

    fn numbers(&mut self, name: &str) -> Vec<u32> {
        self.elements(name)
    }
}
