//! Groups in a scene: their names, their commands, and their way through a reload and a capture.

use bevy_ecs::prelude::*;
use bevy_ecs::system::RunSystemOnce;

use super::parse;
use crate::*;

fn river(groups: &str, commands: &str) -> String {
    format!(
        r#"(textures: {{"flux": (size: D2(4, 4)), "water": (size: D2(4, 4)), "view": (size: D2(4, 4))}},
            groups: {{{groups}}},
            timeline: {{0: [{commands}]}})"#
    )
}

const RIVER: &str = r#""river": (textures: ["flux", "water"], update: (steps: 4))"#;

#[test]
fn a_group_is_spawned_asked_reloaded_and_captured() {
    let scene = parse(&river(RIVER, r#"Update("river", 3), Initialize("river")"#));
    assert_eq!((scene.output(), scene.names().count()), ("view", 3));
    let file = scene.to_file("a.ron").unwrap();
    assert_eq!(SceneFile::parse(file.to_ron().unwrap(), "a.ron").unwrap(), file);
    let mut world = World::new();
    world.init_resource::<Clock>();
    let root = scene.spawn(&mut world);
    let instance = world.get::<SceneInstance>(root).unwrap();
    assert_eq!(instance.iter().len(), 3);
    let [group, flux, water] = ["river", "flux", "water"].map(|name| instance.get(name).unwrap());
    assert_eq!(world.get(group), Some(&SimGroup::new([flux, water])));
    assert_eq!(world.get::<DeclaredAt>(group).unwrap().0, "art/test.ron:2");
    world.run_system_once(play_timelines).unwrap();
    let requests = world.get::<Requests>(group).unwrap();
    assert_eq!((requests.updates, requests.initialize), (3, true));

    assert_eq!(Scene::capture(&world).unwrap().to_file("a.ron").unwrap().groups, file.groups);
    let around_flux = Scene::capture_only(&world, [flux]).unwrap().to_file("a.ron").unwrap();
    assert_eq!((around_flux.textures.len(), around_flux.groups), (2, file.groups));

    parse(&river(r#""river": (textures: ["water"])"#, "")).apply(&mut world, root);
    assert_eq!(
        (world.get(group), world.get(group)),
        (Some(&SimGroup::new([water])), Some(&Updates::default()))
    );
    // The name now goes to a texture, which is another entity.
    parse(&river("", "").replace("view", "river")).apply(&mut world, root);
    assert!(world.get_entity(group).is_err());
}

#[test]
fn a_mistake_with_a_group_is_found_at_its_line() {
    for (groups, commands, line, words) in [
        (r#""g": (textures: ["flux", "watr"])"#, "", 2, "did you mean `water`?"),
        (r#""g": (textures: ["flux", "flux"])"#, "", 2, "in group \"g\" already"),
        (r#""g": (textures: ["flux"]), "h": (textures: ["flux"])"#, "", 2, "in group \"g\" already"),
        (r#""g": (textures: ["flux"]), "h": (textures: ["g"])"#, "", 2, "\"g\" is a group"),
        (r#""view": (textures: ["flux"])"#, "", 2, "also a texture's name"),
        (r#""g": (texture: ["flux"])"#, "", 2, "`textures`?"),
        (RIVER, r#"Update("flux", 2)"#, 3, r#"write `Update("river", 2)`"#),
        (RIVER, r#"Update("rivr", 2)"#, 3, "`river`?"),
        (RIVER, r#"GenerateMips("river")"#, 3, "\"river\" is a group"),
    ] {
        let errors = Scene::parse(river(groups, commands), "a.ron").unwrap_err();
        let text = errors.to_string();
        assert!(
            errors.len() == 1 && text.starts_with(&format!("a.ron:{line}:")) && text.contains(words),
            "{text}"
        );
    }
}
