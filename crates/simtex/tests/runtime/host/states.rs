//! Save games.

use simtex::bevy_ecs::prelude::*;
use simtex::*;

use crate::rig::*;

const SHADER: &str = "
    struct Params { gain: f32 }
    @group(1) @binding(0) var<uniform> params: Params;
    @group(1) @binding(1) var source: texture_2d<f32>;
    @fragment fn start(in: Fragment) -> @location(0) vec4f {
        return vec4f(vec2f(crt_texel(in).xy + crt.origin), params.gain, 0.0);
    }
    @fragment fn step(in: Fragment) -> @location(0) vec4f {
        let clock = vec4f(crt.time, f32(crt.frame), f32(crt.update), f32(crt.origin.x));
        let read = textureLoad(source, vec2i(0), i32(textureDimensions(source).x) / 8);
        return 0.5 * previous_load(in, vec2i(1, 0)) + params.gain * clock + 0.25 * read;
    }";

/// All that a state has to hold: periods, emitters, scrolls, stale mips, and the timeline's lasting commands.
const SCENE: &str = r#"(
    textures: {
        "a": (
            size: D2(8, 6), format: Rgba32Float, mips: Manual, double_buffered: true,
            init: (material: (shader: "s.wgsl", pass: "start")),
            update: (period: 0.025, steps: 2),
            material: (shader: "s.wgsl", pass: "step", params: {"gain": 1}, inputs: {"source": Previous("b")}),
            emitters: [(rate: 40, zone: (size: (0.4, 0.4)))],
        ),
        "b": (
            size: D2(4, 4), rounding: Dither, double_buffered: true,
            material: (shader: "s.wgsl", pass: "step", params: {"gain": 0.1}, inputs: {"source": Texture("a")}),
        ),
        "c": (size: Cube(2), format: Rgba8UnormSrgb, mips: Auto, init: (color: (0.2, 0.4, 0.6))),
    },
    timeline: {
        1: [GenerateMips("a"), SetParam("a", "gain", 2), SetInitParam("a", "gain", 3)],
        2: [Scroll("a", (3, -1)), SetInput("a", "source", Previous("a")), SetZones("b", [(size: (0.5, 1))])],
        5: [Scroll("a", (1, 1)), SetParam("b", "gain", 0.2), SetInput("a", "source", Previous("b")), SetZones("b", [])],
        7: [SetInitParam("a", "gain", 4), Initialize("b")],
    },
)"#;

fn spawn(scene: &str) -> (Rig, Entity) {
    let mut rig = Rig::new(scene).with("s.wgsl", SHADER);
    let root = rig.world().query_filtered::<Entity, With<SceneInstance>>().single(rig.world()).unwrap();
    (rig, root)
}

fn texels(rig: &mut Rig) -> [Texels; 3] {
    ["a", "b", "c"].map(|name| rig.texels(name))
}

/// Runs frames until a save is answered.
fn answer(rig: &mut Rig) -> Saved {
    let answers = (0..2000).find_map(|_| {
        _ = rig.0.step();
        GPU.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
        rig.world().resource_mut::<Messages<Saved>>().drain().next()
    });
    answers.expect("the save is never answered")
}

fn queue(rig: &mut Rig, entity: Entity, command: impl EntityCommand<Out = ()>) {
    command.apply(rig.world().entity_mut(entity));
}

#[test]
fn a_resumed_run_gives_the_bits_of_an_unbroken_one() {
    let (mut unbroken, root) = spawn(SCENE);
    let states: Vec<_> = (0..9).map(|_| unbroken.run(1).0.save(root).unwrap()).collect();
    let expected = texels(&mut unbroken);
    for (done, state) in (1..).zip(&states[..8]) {
        let state = SavedState::from_bytes(&state.to_bytes()).unwrap();
        assert_eq!(state.frames(), done);
        let (mut fresh, fresh_root) = spawn(SCENE);
        // The second goes back in time.
        for (rig, root) in [(&mut fresh, fresh_root), (&mut unbroken, root)] {
            rig.0.load(root, &state).unwrap();
            assert!(texels(rig.run(9 - done)) == expected, "after {done} frames");
            assert_eq!(rig.0.save(root).unwrap(), states[8]);
        }
    }
}

#[test]
fn a_game_saves_what_the_next_frame_leaves_and_may_then_despawn() {
    let (mut rig, root) = spawn(SCENE);
    queue(rig.run(3), root, SaveState);
    let expected = rig.run(1).0.save(root).unwrap();
    rig.world().despawn(root);
    let saved = answer(&mut rig);
    assert_eq!((saved.entity, saved.state), (root, Ok(expected)));
}

#[test]
fn a_save_that_cannot_be_made_is_answered_with_the_reason() {
    let (mut rig, root) = spawn(SCENE);
    let nothing = rig.run(1).world().spawn_empty().id();
    let mut refusal = |entity, spoil: &dyn Fn(&mut Rig)| {
        queue(&mut rig, entity, SaveState);
        spoil(&mut rig);
        answer(&mut rig).state.unwrap_err().to_string()
    };
    assert!(refusal(nothing, &|_| ()).contains("no texture"));
    let broken = refusal(root, &|rig| rig.edit::<SimMaterial>("b").set_param("typo", 1));
    assert!(broken.contains("\"b\": it is stopped by an error"), "{broken}");
    let gone = refusal(root, &|rig| {
        let first = rig.entity("a");
        rig.world().despawn(first);
    });
    assert!(gone.contains("\"a\": it was despawned"), "{gone}");
}

#[test]
fn one_texture_loads_into_another_and_its_readers_follow() {
    let scene =
        format!(r#"(textures: {{"t": ({COUNTER}), "reader": ({})}})"#, follower(r#"Texture("still")"#));
    let (mut rig, _) = spawn(&scene.replace(r#""reader""#, r#""still": (size: D2(4, 4)), "reader""#));
    let (counter, still) = (rig.entity("t"), rig.entity("still"));
    let state = rig.run(3).0.save(counter).unwrap();
    queue(rig.run(2), still, LoadState::new(state.clone()).keep_clock());
    assert_eq!((rig.run(1).red("reader"), rig.world().resource::<Clock>().frame()), (3.0, 5));
    queue(&mut rig, counter, LoadState::new(state));
    assert_eq!((rig.run(1).red("t"), rig.world().resource::<Clock>().frame()), (4.0, 3));
}

#[test]
fn a_load_waits_for_its_scene_and_leaves_the_games_own_settings() {
    let (mut rig, root) = spawn(SCENE);
    let state = rig.run(3).0.save(root).unwrap();
    let expected = texels(rig.run(1));
    rig.edit::<SimMaterial>("b").set_param("gain", 9);
    rig.0.load(root, &state).unwrap();
    assert_eq!(rig.get::<SimMaterial>("b").params["gain"], 9.into());

    rig.world().despawn(root);
    let later = rig.world().spawn_empty().id();
    queue(&mut rig, later, LoadState::new(state));
    Scene::parse(SCENE, "test.ron").unwrap().apply(rig.run(2).world(), later);
    assert!(texels(rig.run(1)) == expected);
}

#[test]
fn a_foreign_state_is_refused_and_changes_nothing() {
    let (mut rig, root) = spawn(SCENE);
    let before = rig.run(6).0.save(root).unwrap();
    let lone = rig.0.save(rig.entity("a")).unwrap();
    let others = [
        ("Cube(2)", "Cube(4)", "Cube(4) in Rgba8UnormSrgb with mips, and is now Cube(2)"),
        ("Rgba8UnormSrgb", "Rgba8Unorm", "Rgba8Unorm with"),
        ("mips: Auto", "mips: Off", "without mips"),
        (r#""c":"#, r#""d":"#, "no \"c\""),
        (r#""c":"#, r#""d": (size: D2(1, 1)), "c":"#, "\"d\", which is not here"),
    ];
    let others = others.map(|(from, to, words)| {
        let (mut other, root) = spawn(&SCENE.replace(from, to));
        (other.run(1).0.save(root).unwrap(), words)
    });
    for (state, words) in others.into_iter().chain([(lone.clone(), "one texture's")]) {
        let error = rig.0.load(root, &state).unwrap_err();
        assert!(error.kind() == ErrorKind::State && error.to_string().contains(words), "{error}");
        assert_eq!(rig.0.save(root).unwrap(), before);
    }
    queue(&mut rig, root, LoadState::new(lone));
    rig.fail(&["does not fit"]);
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let (mut rig, root) = spawn(SCENE);
    let bytes = rig.run(3).0.save(root).unwrap().to_bytes();
    let refusal = |bytes: &[u8]| SavedState::from_bytes(bytes).unwrap_err().to_string();
    for at in 1..bytes.len() {
        assert!(refusal(&bytes[..at]).contains("cut short"), "{at}");
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        let words =
            [(8, "not a simtex state"), (12, "update simtex"), (20, "another save"), (usize::MAX, "damaged")];
        assert!(refusal(&changed).contains(words.iter().find(|(end, _)| at < *end).unwrap().1), "{at}");
    }
    assert!(
        refusal(&[]).contains("not a simtex state")
            && refusal(&[&bytes[..], &[0]].concat()).contains("damaged")
    );
}

#[test]
fn every_format_and_shape_comes_back_bit_for_bit() {
    let mut simulation = Simulation::new(&GPU);
    let mut random = fastrand::Rng::with_seed(1);
    let sizes =
        [TextureSize::D2(5, 3), TextureSize::Cube(3), TextureSize::D3(3, 2, 4), TextureSize::Array(2, 2, 6)];
    let formats = FORMATS.iter().filter(|&&format| GPU.supports(format, FormatUse::Render));
    for (&format, size) in formats.zip(sizes.into_iter().cycle()) {
        let texture = SimTexture::new(size).with_format(format).with_mips(Mips::Manual);
        let [from, to] = [(); 2].map(|()| simulation.world_mut().spawn(texture).id());
        simulation.step().unwrap();
        for mip in 0..texture.mip_count() {
            let length = size.mip_extent(mip).element_product() * format.block_copy_size(None).unwrap();
            let bytes = (0..length).map(|_| random.u8(8..0x70)).collect();
            let texels = Texels::new(format, size.mip_extent(mip).to_array(), bytes).unwrap();
            simulation
                .world_mut()
                .get_mut::<Requests>(from)
                .unwrap()
                .write(Region::default().with_mip(mip), texels);
        }
        simulation.step().unwrap();
        let bytes = simulation.save(from).unwrap().to_bytes();
        simulation.load(to, &SavedState::from_bytes(&bytes).unwrap()).unwrap();
        simulation.step().unwrap();
        for region in (0..texture.mip_count()).map(|mip| Region::default().with_mip(mip)) {
            let [saved, loaded] = [from, to].map(|texture| simulation.read_region(texture, region).unwrap());
            assert!(saved == loaded && saved.bytes()[0] != 0, "{format:?}, {size:?}, {region:?}");
        }
    }
}

#[test]
fn a_smooth_texture_takes_a_fraction_of_its_memory() {
    let mut rig =
        Rig::single(r#"size: D2(128, 128), format: Rgba32Float, init: (material: (shader: "s.wgsl"))"#)
            .with("s.wgsl", SHADER);
    let texture = rig.run(1).entity("t");
    assert!(rig.0.save(texture).unwrap().to_bytes().len() < 128 * 128 * 16 / 20);
}

#[test]
fn a_group_goes_with_its_members_and_their_outputs() {
    let shader = "
        struct Next { @location(0) own: vec4f, @location(1) sum: vec4f }
        @fragment fn f(in: Fragment) -> Next {
            return Next(previous_load(in, vec2i(0)) + crt.step_time, previous_sum_load(in, vec2i(0)) + f32(crt.update));
        }";
    let scene = r#"(
        textures: {
            "a": (size: D2(2, 2), double_buffered: true, material: (shader: "g.wgsl", outputs: {"sum": "b"})),
            "b": (size: D2(2, 2), double_buffered: true),
        },
        groups: {"all": (textures: ["a"], update: (period: 0.007, max_catch_up: 4))},
    )"#;
    let [(mut unbroken, group), (mut resumed, other)] = [(); 2].map(|()| {
        let (mut rig, root) = spawn(scene);
        let group = rig.world().get::<SceneInstance>(root).unwrap().get("all").unwrap();
        (rig.with("g.wgsl", shader), group)
    });
    resumed.0.load(other, &unbroken.run(2).0.save(group).unwrap()).unwrap();
    let [expected, found] = [unbroken, resumed].map(|mut rig| [rig.run(3).red("a"), rig.red("b")]);
    assert_eq!((found, found[1]), (expected, 55.0));
}

#[test]
fn a_load_wakes_a_texture_that_has_come_to_rest() {
    let shader = "@fragment fn f(in: Fragment) -> @location(0) vec4f { return max(previous_load(in, vec2i(1, 0)) - 1.0, vec4f()); }";
    let texture = r#"size: D2(1024, 1024), format: R16Float, double_buffered: true, init: (color: (4, 0, 0)), material: (shader: "f.wgsl")"#;
    let mut rig = Rig::single(texture).with("f.wgsl", shader);
    let texture = rig.entity("t");
    let state = rig.run(1).0.save(texture).unwrap();
    assert_eq!(rig.run(24).red("t"), 0.0);
    rig.0.load(texture, &state).unwrap();
    assert_eq!(rig.run(2).red("t"), 1.0);
}
