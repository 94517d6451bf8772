use std::io;
use std::sync::Arc;
use std::task::Poll;

use simtex::glam::Vec2;
use simtex::*;

use crate::rig::*;

type Edit<'a> = &'a dyn Fn(&mut Rig);

#[test]
fn each_error_in_a_setting_names_the_texture_the_value_and_the_fix() {
    let cases: &[(&str, &[&str])] = &[
        ("size: D2(0, 4)", &["D2(0, 4)", "at least 1"]),
        ("size: D2(100000, 4)", &["100000", "16384"]),
        ("size: D3(2048, 2048, 2048)", &["memory limit", "4096 MiB"]),
        ("size: D2(4, 4), sampler: (anisotropy: 4)", &["anisotropy: 4", "Trilinear"]),
        (
            r#"size: D2(4, 4), material: (shader: "basic.wgsl", pass: "count")"#,
            &["previous", "double_buffered"],
        ),
        (r#"size: D2(4, 4), material: (shader: "basic.wgsl", pass: "Fill")"#, &["`Fill`", "`fill`"]),
        (
            r#"size: D2(4, 4), material: (shader: "basic.wgsl", params: {"valeu": 1})"#,
            &["`valeu`", "`value`"],
        ),
        (r#"size: D2(4, 4), material: (shader: "basic.wgsl", pass: "follow")"#, &["`source`", "inputs"]),
        (r#"size: D2(4, 4), material: (shader: "absent.wgsl")"#, &["absent.wgsl"]),
        (r#"size: D2(4, 4), init: (texture: Image("absent.png"))"#, &["absent.png"]),
        (
            r#"size: D2(4, 4), double_buffered: true, init: (material: (shader: "basic.wgsl", pass: "count"))"#,
            &["init pass"],
        ),
        (&format!("{COUNTER}, zones: [(), (size: (-1, 1))]"), &["zones[1]", "-1", "negative"]),
        (&format!("{COUNTER}, update: (steps: 65537)"), &["65537", "65536"]),
        (&format!("{COUNTER}, emitters: [(rate: 1e30)]"), &["1048576", "`rate`"]),
        (&format!("{COUNTER}, wrap_zones: true, zones: [(size: (100, 100))]"), &["16 times"]),
    ];
    for (texture, words) in cases {
        Rig::without_gpu(&single(texture)).fail(&[&["test.ron:1", "texture \"t\""], *words].concat());
    }
}

#[test]
fn numbers_that_are_not_finite_are_refused() {
    for number in [f32::NAN, f32::INFINITY] {
        let edits: [(&str, Edit<'_>); 4] = [
            ("period", &|rig| rig.edit::<Updates>("t").period = number.into()),
            ("rate", &|rig| rig.edit::<Emitters>("t").0.push(Emitter::new(number.into(), Zone::default()))),
            ("rotation", &|rig| rig.edit::<Zones>("t").list.push(Zone::default().with_rotation(number))),
            ("center", &|rig| rig.ask("t").stamp(Zone::new(Vec2::splat(number), Vec2::ONE))),
        ];
        for (field, edit) in edits {
            let mut rig = Rig::without_gpu(&single(COUNTER));
            edit(&mut rig);
            rig.fail(&[field, &number.to_string()]);
        }
    }
}

#[test]
fn a_request_past_a_limit_is_dropped_and_the_texture_goes_on() {
    let mut rig = Rig::without_gpu(&single(COUNTER));
    rig.ask("t").update(65_536);
    assert_eq!(rig.fail(&["65537", "65536"])[0].kind(), ErrorKind::Request);
    (0..=1 << 20).for_each(|_| rig.ask("t").stamp(Zone::default()));
    rig.fail(&["1048576"]);
    assert_eq!(rig.run(1).counts("t").updates, 1);

    rig.edit::<Zones>("t").list = vec![Zone::default(); 1000];
    rig.ask("t").update(60_000);
    rig.fail(&["60001000 draws", "8388608"]);
}

#[test]
fn textures_past_the_limit_are_refused() {
    let mut simulation = Simulation::without_gpu();
    simulation.world_mut().spawn_batch((0..=1 << 16).map(|_| SimTexture::new(TextureSize::D2(1, 1))));
    let errors = simulation.step().unwrap_err();
    assert_eq!(errors.len(), 1);
    assert!(errors.to_string().contains("65536"), "{errors}");
}

#[test]
fn check_finds_every_error_at_once_late_ones_in_the_timeline_too() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("basic.wgsl"), BASIC).unwrap();
    let scene = format!(
        r#"(textures: {{"flat": (size: D2(0, 1)), "lost": ({}), "plain": (size: D2(4, 4), material: (shader: "basic.wgsl"))}},
            timeline: {{1000000000: [Stamp("plain", (pass: "dab"))]}})"#,
        follower(r#"Image("lost.png")"#)
    );
    let checked = Scene::parse(scene, folder.path().join("scene.ron").to_str().unwrap()).unwrap().check();
    let kinds: Vec<_> = checked.errors.iter().map(Error::kind).collect();
    assert_eq!(kinds.len(), 3, "{checked:?}");
    assert!(
        [ErrorKind::Setting, ErrorKind::Image, ErrorKind::Request].iter().all(|kind| kinds.contains(kind))
    );
    assert!(
        matches!(&checked.warnings[..], [only] if only.contains("\"plain\"") && only.contains("`value`")),
        "{checked:?}"
    );
}

/// Has `fx/basic.wgsl`, and is pending for a while each time.
#[derive(Default)]
struct Slow(u32);

impl simtex::Loader for Slow {
    fn load(&mut self, path: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        self.0 += 1;
        match path {
            _ if !self.0.is_multiple_of(5) => Poll::Pending,
            "fx/basic.wgsl" => Poll::Ready(Ok(crate::rig::BASIC.as_bytes().into())),
            _ => Poll::Ready(Err(io::ErrorKind::NotFound.into())),
        }
    }
}

#[test]
fn a_check_waits_for_a_librarys_files() {
    let errors = |material: &str| {
        let text = crate::rig::single(&format!("size: D2(1, 1), material: ({material})"));
        Scene::parse(text, "fx/a.ron").unwrap().check_with(Library::new(Slow::default())).errors
    };
    assert!(errors(r#"shader: "basic.wgsl", pass: "fil""#)[0].to_string().contains("`fill`"));
    assert_eq!(errors(r#"shader: "basic.wgsl""#), []);
    assert!(errors(r#"shader: "other.wgsl""#)[0].to_string().contains("fx/other.wgsl"));
}

#[test]
fn a_library_is_asked_for_paths_without_parents() {
    let text =
        single(r#"size: D2(1, 1), init: (texture: Raw("../a.npy")), material: (shader: "../fx/basic.wgsl")"#);
    let scene = Scene::parse(text, "scenes/a.ron").unwrap();
    let image =
        Texels::new(TextureFormat::R8Unorm, [1; 3], vec![0]).unwrap().encode(FileFormat::Npy).unwrap();
    let (mut from_loader, mut inserted) = (Library::new(Slow::default()), Library::default());
    inserted.insert("fx/basic.wgsl", BASIC);
    [&mut from_loader, &mut inserted].into_iter().for_each(|library| library.insert("a.npy", &image));
    assert_eq!([from_loader, inserted].map(|library| scene.check_with(library).errors), [[], []]);

    assert_eq!(scene.files(&mut Slow(0)), Poll::Pending);
    assert_eq!(scene.files(&mut Slow(4)), Poll::Ready(["a.npy", "fx/basic.wgsl"].map(String::from).into()));
}
