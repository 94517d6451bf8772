//! Damaged scenes: each is spawned, or refused with its place.

use bevy_ecs::world::World;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::expand::{Scene, SceneInstance};
use crate::scene::tests::FULL;

const SCRAPS: &[&str] = &[
    "",
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "\"",
    "\\",
    "\n",
    "/*",
    "//",
    "#![",
    "r#\"",
    "'",
    "“",
    "水",
    "Some(",
    "Some",
    "None",
    "()",
    "0,5",
    "-1",
    "1e999",
    "NaN",
    "99999999999999999999",
    "version: 2,",
    " x ",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_scene_spawns_or_is_refused_with_a_place(
        edits in prop::collection::vec((any::<Index>(), 0..6_usize, select(SCRAPS)), 1..4),
    ) {
        let mut bytes = FULL.as_bytes().to_vec();
        for (index, removed, scrap) in edits {
            let start = index.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), scrap.bytes());
        }
        match Scene::parse(bytes, "test.ron") {
            Ok(scene) => {
                let mut world = World::new();
                let root = scene.spawn(&mut world);
                prop_assert!(world.get::<SceneInstance>(root).unwrap().get(scene.output()).is_some());
            }
            Err(errors) => prop_assert!(errors[0].to_string().ends_with('^'), "{errors}"),
        }
    }
}
