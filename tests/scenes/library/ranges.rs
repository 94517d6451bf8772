//! What holds for every effect.

use simtex::glam::Vec2;
use simtex::schema::{ParamDesc, ParamKind};
use simtex::{Checked, Requests, Value, Zone};
use simtex_effects::SCENES;

use super::{effect, mask, open, paint_input};
use crate::rig::Rig;

#[test]
fn every_effect_checks_and_every_param_has_a_doc_and_a_range_that_its_presets_keep_to() {
    for (name, _) in SCENES {
        let scene = open(name);
        assert_eq!(scene.check(), Checked::default(), "{name}");
        for (param, declared) in scene.params().iter() {
            assert!(
                !declared.doc.is_empty() && !ends(declared, &declared.default).is_empty(),
                "{name}: {param}"
            );
        }
        for (preset, values) in scene.presets().iter() {
            for (param, value) in values.iter() {
                let numbers = if let Value::List(list) = value { list.clone() } else { vec![value.clone()] };
                let fits = |range: [f64; 2]| {
                    numbers.iter().all(
                        |number| matches!(number, Value::Number(at) if (range[0]..=range[1]).contains(at)),
                    )
                };
                assert!(
                    scene.params()[param].range.is_none_or(|range| fits([range[0], range[1]])),
                    "{name}: {preset}: {param}"
                );
            }
        }
    }
}

/// The values at the ends of a param's range. A vector goes to the least, and then one component at a time to the greatest.
fn ends(param: &ParamDesc, usual: &Value) -> Vec<Value> {
    match (param.kind, param.range, usual) {
        (ParamKind::Bool, ..) => vec![false.into(), true.into()],
        (ParamKind::Color, ..) => vec![[0.0; 4].into(), [1.0; 4].into()],
        (_, None, _) => param.choices.values().map(|&choice| choice.into()).collect(),
        (_, Some(range), Value::List(components)) => {
            let with_greatest =
                |at| (0..components.len()).map(|index| range[usize::from(index == at)].into()).collect();
            (0..=components.len()).map(|at| Value::List(with_greatest(at))).collect()
        }
        (_, Some(range), _) => vec![range[0].into(), range[1].into()],
    }
}

/// Starts afresh, stamps, runs, and reads all textures, which fails at a NaN. Nor may a value be near overflow.
fn assert_sound(rig: &mut Rig, seconds: f64, what: &str) {
    let scene = rig.instance().scene().clone();
    scene.names().chain(scene.buffers()).for_each(|name| rig.get::<Requests>(name).initialize());
    if scene.brush().is_some() {
        rig.stamp(Zone::new(Vec2::new(0.8, 0.5), Vec2::new(0.6, 0.3)));
    }
    println!("{what}");
    rig.run_for(seconds, 1.0 / seconds.min(0.1));
    for texture in scene.names().filter(|texture| !texture.starts_with('_')) {
        let greatest = rig.read(texture).max(|_, texel| texel.abs().max_element());
        assert!(greatest < 1e4, "{what}: {texture} has reached {greatest}");
    }
}

/// `small` are params that make it cheap to run.
fn sweep(name: &str, small: &str) {
    let mut rig = effect(name, small);
    let scene = open(name);
    for input in scene.inputs().keys().filter(|input| ["source", "walls"].contains(&input.as_str())) {
        paint_input(&mut rig, input, [21, 13], |uv| mask(uv.distance([0.4, 0.5].into()) < 0.2));
    }
    assert_sound(&mut rig, 0.1, name);
    for (param, declared) in scene.params().iter() {
        let usual = rig.instance().value(param).unwrap().clone();
        // The greatest sizes are too slow for more than a step.
        let seconds = if ["size", "count"].contains(&param.as_str()) { 1.0 / 60.0 } else { 0.3 };
        for value in ends(declared, &usual) {
            rig.set(param, value.clone());
            assert_sound(&mut rig, seconds, &format!("{name} with {param} at {value}"));
        }
        rig.set(param, usual);
    }
}

macro_rules! sweeps {
    ($($name:ident: $small:literal,)*) => {
        $(#[test]
        fn $name() {
            sweep(stringify!($name), $small);
        })*

        #[test]
        fn every_effect_is_swept() {
            assert_eq!([$(stringify!($name)),*].to_vec(), SCENES.iter().map(|scene| scene.0).collect::<Vec<_>>());
        }
    };
}

sweeps! {
    water: "size=(24,16)",
    ocean: "size=32 picture_size=(16,12)",
    fluid: "size=(16,16) detail=1 quality=4",
    fire: "size=16 quality=4 picture_scale=0.5",
    snow: "size=(24,16)",
    paint: "size=(24,16)",
    fog_of_war: "size=(24,16)",
    reaction_diffusion: "size=(24,16) stripes=2 speed=240",
    slime: "size=(24,16) count=200",
    blur: "",
    bloom: "",
    distance: "",
    measure: "",
    levels: "",
    normals: "",
    noise: "size=(24,16)",
}
