//! Scenes that are built in code, captured, written and read again.

use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use simtex::bevy_ecs::prelude::*;
use simtex::schema::*;
use simtex::*;

const FULL: &str = include_str!("../../../src/scene/tests/full.ron");
const WORDS: [&str; 12] =
    ["a", "None", "Some", "水 é", "it's", "\"q\"", "“q”", "back\\slash", "two\nlines", "// no", "1", "r#"];

struct Dice {
    rng: Rng,
    names: Vec<String>,
}

impl Dice {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.rng.bool().then(|| make(self))
    }

    fn few<T, C: FromIterator<T>>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> C {
        (0..self.rng.u8(..3)).map(|_| make(self)).collect()
    }

    fn word(&mut self) -> String {
        self.pick(&WORDS).to_owned()
    }

    fn name(&mut self) -> String {
        self.pick(&self.names.clone())
    }

    fn path(&mut self) -> String {
        self.pick(&["a.wgsl", "../x64/new é.png", "/root.npy", "embedded://b/c"]).to_owned()
    }

    fn whole(&mut self) -> u32 {
        self.pick(&[0, 1, 2, 300, u32::MAX])
    }

    fn float(&mut self) -> f32 {
        let any = Some(f32::from_bits(self.rng.u32(..))).filter(|any| !any.is_nan()).unwrap_or(0.0);
        self.pick(&[0.0, 1.0, -0.1, 1e-30, 3e20, f32::INFINITY, any, any])
    }

    fn vector<const MIN: usize, const MAX: usize>(&mut self) -> Option<Vector<f32, MIN, MAX>> {
        let given: Vec<_> = (0..self.rng.usize(..=MAX)).map(|_| self.float()).collect();
        Vector::from_slice(&given)
    }

    fn value(&mut self, depth: u32) -> Value {
        match self.rng.u8(..if depth == 0 { 3 } else { 6 }) {
            0 => self.whole().into(),
            1 => self.float().into(),
            2 => (self.rng.f64() - 0.5).into(),
            3 => (0..self.rng.u8(..60)).map(|_| self.float()).collect(),
            4 => self.few(|dice| dice.value(depth - 1)),
            _ => {
                let members: Map<_, _> = self.few(|dice| (dice.word(), dice.value(depth - 1)));
                Value::Struct(members.into_iter().collect())
            }
        }
    }

    fn mode(&mut self) -> Mode {
        self.pick(&[Mode::OnLoad, Mode::Realtime, Mode::OnDemand])
    }

    fn sampler(&mut self) -> Sampler {
        let wrap = self.pick(&[Wrap::Clamp, Wrap::Repeat, Wrap::Mirror]);
        Sampler::new(wrap, self.pick(&[Filter::Point, Filter::Bilinear])).with_anisotropy(self.rng.u16(..3))
    }

    fn input(&mut self) -> InputDesc {
        match self.rng.u8(..4) {
            0 => InputDesc::Texture(self.name()),
            1 => InputDesc::Previous(self.name()),
            2 => InputDesc::Image(self.path()),
            _ => InputDesc::Raw(self.path()),
        }
    }

    fn pass(&mut self) -> PassSettings {
        let pass = PassSettings::default()
            .with_blend(self.pick(&[Blend::Replace, Blend::Alpha, Blend::Max]))
            .with_channels(self.pick(&[Channels::RGBA, Channels::NONE, Channels::G | Channels::A]));
        let meshes = [ScatterMesh::Points(self.whole()), ScatterMesh::Grid(self.whole(), 2)];
        let mut pass =
            if self.rng.bool() { pass.with_scatter(self.word(), self.pick(&meshes)) } else { pass };
        if let Some(scatter) = &mut pass.scatter {
            (scatter.uv_set, scatter.wrap_uvs) =
                (self.maybe(Self::whole), self.maybe(|dice| dice.rng.bool()));
        }
        pass
    }

    fn material(&mut self) -> MaterialDesc {
        let mut material = MaterialDesc::new(self.path());
        material.pass = self.maybe(Self::word);
        material.params = self.few(|dice| (dice.word(), dice.value(2)));
        material.inputs = self.few(|dice| (dice.word(), dice.input()));
        material.outputs = self.few(|dice| (dice.word(), dice.name()));
        material.samplers = self.few(|dice| (dice.word(), dice.sampler()));
        material.passes = self.few(|dice| (dice.word(), dice.pass()));
        material
    }

    fn zone(&mut self) -> ZoneDesc {
        let mut zone = ZoneDesc::default();
        (zone.center, zone.size, zone.data) = (self.vector(), self.vector(), self.vector());
        (zone.rotation, zone.pass, zone.swap) = (self.float(), self.maybe(Self::word), self.rng.bool());
        zone
    }

    fn emitter(&mut self) -> EmitterDesc {
        let mut emitter = EmitterDesc::default();
        (emitter.rate, emitter.seed, emitter.zone) = (self.float().into(), self.rng.u64(..), self.zone());
        (emitter.vary_size, emitter.vary_rotation) = (self.float(), self.float());
        emitter.vary_data = self.vector();
        emitter
    }

    fn texture(&mut self) -> TextureDesc {
        let [x, y, z] = [(); 3].map(|()| self.whole());
        let sizes = [
            TextureSize::D2(x, y),
            TextureSize::Cube(x),
            TextureSize::D3(x, y, z),
            TextureSize::Array(x, y, z),
        ];
        let mut texture = TextureDesc::new(self.pick(&sizes));
        texture.format = self.pick(FORMATS);
        texture.mips = self.pick(&[Mips::Off, Mips::Auto, Mips::Manual]);
        (texture.sampler, texture.double_buffered) = (self.sampler(), self.rng.bool());
        texture.init.mode = self.mode();
        texture.init.color = self.maybe(|dice| [dice.whole().into(), dice.rng.f64(), 0.0].into());
        (texture.init.texture, texture.init.material) = (self.maybe(Self::input), self.maybe(Self::material));
        texture.update = Updates::new(self.mode()).with_period(self.float().into()).with_steps(self.whole());
        texture.material = Some(self.material());
        (texture.zones, texture.emitters) = (self.few(Self::zone), self.few(Self::emitter));
        texture.zone_space = self.pick(&[ZoneSpace::Normalized, ZoneSpace::Pixel]);
        texture.wrap_zones = self.rng.bool();
        texture.faces = self.maybe(|dice| dice.few(|dice| dice.pick(&Face::ALL))).unwrap_or_default();
        texture
    }

    fn copy_end(&mut self) -> CopyEnd {
        let mut end = CopyEnd::new(self.name());
        (end.layer, end.mip) = (self.whole(), self.whole());
        end.origin = self.maybe(|dice| [dice.whole(), 1].into());
        end
    }

    fn command(&mut self) -> schema::Command {
        use schema::Command::*;
        let name = self.name();
        match self.rng.u8(..7) {
            0 => Initialize(name),
            1 => Update(name, self.whole()),
            2 => SetParam(name, self.word(), self.value(2)),
            3 => SetZones(name, self.few(Self::zone)),
            4 => Stamp(name, self.zone()),
            5 => GenerateMips(name),
            _ => Copy { from: self.copy_end(), to: self.copy_end(), size: self.maybe(|_| [4, 3, 2].into()) },
        }
    }

    fn scene(seed: u64) -> SceneFile {
        let mut dice = Self { rng: Rng::with_seed(seed), names: Vec::new() };
        dice.names = (0..dice.rng.u8(1..4)).map(|_| dice.word()).collect();
        let mut file = SceneFile::default();
        file.textures = dice.names.clone().into_iter().map(|name| (name, dice.texture())).collect();
        (file.output, file.frames) = (dice.maybe(Self::name), dice.pick(&[1, 2, u64::MAX]));
        file.timeline = dice.few(|dice| (dice.rng.u64(..), dice.few(Self::command)));
        if file.timeline.values().flatten().all(|command| !matches!(command, schema::Command::Update(..))) {
            file.groups.insert("group".into(), GroupDesc::new([dice.name()]));
        }
        file
    }
}

#[test]
fn random_scenes_read_back_equal() {
    for seed in 0..300 {
        let file = Dice::scene(seed);
        let text = file.to_ron().unwrap();
        let read = SceneFile::parse(&text, "a.ron").unwrap_or_else(|errors| panic!("{errors}\n{text}"));
        assert_eq!(read, file, "seed {seed}: {text}");

        // A `Scene` sorts its maps and drops what means nothing, so only the second trip changes nothing.
        let trip = |file: &SceneFile| file.to_scene("art/a.ron").unwrap().to_file("art/a.ron").unwrap();
        let once = trip(&file);
        assert_eq!(trip(&once), once, "seed {seed}");
    }
}

#[test]
fn text_is_tidy_and_has_no_defaults() {
    let loose = r#"Scene(output: None, textures: {"a": (size: D2(4.0, 4), mips: Off, update: (steps: 1)), "b": (
        size: Cube(8), sampler: (wrap: Repeat, filter: Bilinear), init: (color: [1, 0.1, 0]), double_buffered: true,
        material: (shader: "b.wgsl", params: {"k": (2, 0.5)}, inputs: {"a": Texture("a")}))})"#;
    let tidy = r#"(
    version: 1,
    textures: {
        "a": (size: D2(4, 4)),
        "b": (
            size: Cube(8),
            sampler: (wrap: Repeat),
            double_buffered: true,
            init: (color: (1.0, 0.1, 0.0)),
            material: (shader: "b.wgsl", params: {"k": [2, 0.5]}, inputs: {"a": Texture("a")}),
        ),
    },
)
"#;
    assert_eq!(SceneFile::parse(loose, "a.ron").unwrap().to_ron().unwrap(), tidy);
}

#[test]
fn a_scene_that_would_not_open_is_not_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let good = SceneFile::parse(FULL, "a.ron").unwrap();
    good.save(&path).unwrap();
    let mut bad = good.clone();
    bad.output = Some("inc".into());
    assert!(bad.save(&path).unwrap_err().to_string().contains("`ink`?"));
    bad.textures["ink"].format = TextureFormat::Depth32Float;
    assert!(bad.save(&path).unwrap_err().to_string().contains("Depth32Float"));
    assert_eq!(SceneFile::open(&path).unwrap(), good);
    assert!(good.save(folder.path().join("no/a.ron")).unwrap_err().to_string().contains("no/a.ron"));
}

fn full_world() -> (Scene, World, Entity) {
    let (scene, mut world) = (Scene::parse(FULL, "art/a.ron").unwrap(), World::new());
    let root = scene.spawn(&mut world);
    (scene, world, root)
}

#[test]
fn a_capture_has_the_settings_of_the_moment() {
    let (scene, mut world, root) = full_world();
    let ink = world.get::<SceneInstance>(root).unwrap().output();
    world.get_mut::<SimMaterial>(ink).unwrap().set_param("rate", 0.1_f32);
    let mut wanted = scene.to_file("art/a.ron").unwrap();
    wanted.textures["ink"].material.as_mut().unwrap().params["rate"] = 0.1_f64.into();
    (wanted.frames, wanted.timeline) = (1, Map::default());
    assert_eq!(Scene::capture(&world).unwrap().to_file("art/a.ron").unwrap(), wanted);

    let elsewhere = Scene::capture(&world).unwrap().to_file("saves/a.ron").unwrap();
    assert_eq!(elsewhere.textures["ink"].material.as_ref().unwrap().shader, "../art/fx/ink.wgsl");
}

#[test]
fn a_capture_follows_inputs_and_tells_namesakes_apart() {
    let mut world = World::new();
    let texture = SimTexture::new(TextureSize::Cube(1));
    let reader = |source| (texture, Initialization::from_texture(Input::Texture(source)));
    let first = world.spawn((texture, Name::new("a"))).id();
    let second = world.spawn((reader(first), Name::new("a"))).id();
    world.spawn((texture, Name::new("a 2")));
    world.spawn(texture);
    let all = Scene::capture(&world).unwrap();
    assert_eq!(all.names().collect::<Vec<_>>(), ["a", "a 3", "a 2", "texture"]);

    let some = Scene::capture_only(&world, [second]).unwrap().to_file("").unwrap();
    assert_eq!((some.output.as_deref(), some.textures.len()), (Some("a"), 2));
    assert_eq!(some.textures["a"].init.texture, Some(InputDesc::Texture("a 2".into())));

    let video = world.spawn((HostTexture::default(), Name::new("video"))).id();
    world.spawn(reader(video));
    assert!(Scene::capture(&world).unwrap_err().to_string().contains("\"video\" is not a simulated texture"));
    assert!(Scene::capture(&World::new()).is_err());
}

#[test]
fn the_settings_survive_postcard_and_plain_ron() {
    fn check<C: Component + Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(world: &mut World) {
        let components: Vec<_> = world.query::<&C>().iter(world).collect();
        assert!(!components.is_empty());
        for component in components {
            assert_eq!(
                &postcard::from_bytes::<C>(&postcard::to_allocvec(component).unwrap()).unwrap(),
                component
            );
            assert_eq!(&ron::from_str::<C>(&ron::to_string(component).unwrap()).unwrap(), component);
        }
    }
    let (_, mut world, _) = full_world();
    (0..20).for_each(|seed| _ = Dice::scene(seed).to_scene("a.ron").unwrap().spawn(&mut world));
    check::<SimTexture>(&mut world);
    check::<Initialization>(&mut world);
    check::<Updates>(&mut world);
    check::<SimMaterial>(&mut world);
    check::<Zones>(&mut world);
    check::<Emitters>(&mut world);
    check::<SimGroup>(&mut world);
}
