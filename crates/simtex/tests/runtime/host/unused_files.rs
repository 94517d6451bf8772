//! The bytes of images and models are kept only while a texture uses them.

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard};
use std::task::Poll;

use simtex::*;

use crate::rig::*;

/// Files in memory, which know whether the library holds their bytes too.
#[derive(Clone, Default)]
struct Shelf(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    files: HashMap<String, Arc<[u8]>>,
    /// These are pending.
    late: HashSet<String>,
    changed: Vec<String>,
    loads: usize,
}

impl Shelf {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    fn save(&self, path: &str, contents: impl AsRef<[u8]>) {
        let mut state = self.state();
        let is_change = state.files.insert(path.into(), contents.as_ref().into()).is_some();
        state.changed.extend(is_change.then(|| path.into()));
    }

    fn held(&self) -> Vec<String> {
        let state = self.state();
        let mut held: Vec<_> = state
            .files
            .iter()
            .filter(|(_, bytes)| Arc::strong_count(bytes) > 1)
            .map(|(path, _)| path.clone())
            .collect();
        held.sort();
        held
    }

    fn rig(&self, texture: &str) -> Rig {
        let mut simulation = Simulation::new(&GPU);
        simulation.world_mut().insert_resource(Library::new(self.clone()));
        Rig::on(simulation, &single(texture))
    }
}

impl Loader for Shelf {
    fn load(&mut self, path: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        let mut state = self.state();
        if state.late.contains(path) {
            return Poll::Pending;
        }
        state.loads += 1;
        Poll::Ready(state.files.get(path).cloned().ok_or(io::ErrorKind::NotFound.into()))
    }

    fn changed(&mut self) -> Vec<String> {
        std::mem::take(&mut self.state().changed)
    }
}

fn image(value: f64) -> Vec<u8> {
    Texels::from_fn(TextureFormat::R32Float, [4, 4, 1], |_, _, _| [value; 4])
        .unwrap()
        .encode(FileFormat::Npy)
        .unwrap()
}

fn show(rig: &mut Rig, path: &str) {
    rig.edit::<SimMaterial>("t").inputs.insert("source".into(), Input::Raw(path.into()));
}

#[test]
fn an_image_goes_with_its_last_reader_and_comes_back_on_demand() {
    let shelf = Shelf::default();
    (0..9).for_each(|index| shelf.save(&index.to_string(), image(index.into())));
    let mut rig = shelf.rig(&follower(r#"Raw("0")"#));
    // A file that never comes must not hold up the freeing of others.
    shelf.state().late.insert("never".into());
    rig.0.spawn(
        &Scene::parse(r#"(textures: {"u": (size: D2(1, 1), init: (texture: Raw("never")))})"#, "u.ron")
            .unwrap(),
    );
    for index in (0..9).chain([3]) {
        show(&mut rig, &index.to_string());
        assert_eq!(rig.run(2).red("t"), f64::from(index));
        assert_eq!(shelf.held(), [index.to_string()]);
    }
    assert_eq!(rig.world().resource::<Library>().paths().filter(|path| path.len() == 1).count(), 9);
    let texture = rig.entity("t");
    rig.world().despawn(texture);
    assert!(rig.run(2).0.take_warnings().is_empty() && shelf.held().is_empty());
}

#[test]
fn a_refused_image_is_not_kept_and_still_reloads() {
    // One cannot be decoded, and the other does not fit its texture.
    for refused in [b"no picture".to_vec(), image(300.0)] {
        let shelf = Shelf::default();
        shelf.save("a", &refused);
        let mut rig = shelf.rig(r#"size: D2(4, 4), format: R8Uint, init: (texture: Raw("a"))"#);
        rig.fail(&["a"]);
        rig.run(2);
        assert!(shelf.held().is_empty());

        shelf.save("a", &refused);
        rig.run(3);
        assert_eq!(
            (shelf.held().len(), shelf.state().loads),
            (0, 2),
            "a save that changes nothing is only compared"
        );
        shelf.save("a", image(7.0));
        assert_eq!(rig.run(1).red("t"), 7.0);
    }
}

#[test]
fn a_file_is_kept_while_its_texture_waits_for_another() {
    let shelf = Shelf::default();
    shelf.save("a", image(1.0));
    shelf.save("b", image(2.0));
    shelf.state().late.insert("b".into());
    let mut rig = shelf.rig(&format!(r#"{}, init: (texture: Raw("a"))"#, follower(r#"Raw("b")"#)));
    rig.run(4);
    shelf.state().late = HashSet::from(["a".into()]);
    assert_eq!(rig.run(1).red("t"), 2.0);
}

#[test]
fn a_model_goes_with_its_last_pass() {
    let shelf = Shelf::default();
    for path in ["a.obj", "b.obj"] {
        shelf.save(path, "v 0 0 0\nvt 0 0\nf 1/1 1/1 1/1");
    }
    let shader = "@vertex fn v(in: CrtVertex) -> Fragment { return crt_place(in, crt_model(in).uv); }
        @fragment fn f(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }";
    let mut rig = shelf.rig(r#"size: D2(1, 1), material: (shader: "s.wgsl")"#).with("s.wgsl", shader);
    for path in ["a.obj", "b.obj", "a.obj"] {
        rig.edit::<SimMaterial>("t").passes.insert("f".into(), PassSettings::default().with_model("v", path));
        rig.run(2);
        assert_eq!(shelf.held(), [path]);
    }
}
