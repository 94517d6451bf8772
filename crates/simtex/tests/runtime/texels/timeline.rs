use simtex::*;

use crate::rig::*;

const SHADER: &str = "
    @group(1) @binding(0) var<uniform> first: f32;
    @group(1) @binding(1) var source: texture_2d<f32>;
    @fragment fn start(in: Fragment) -> @location(0) vec4f { return vec4f(first); }
    @fragment fn add(in: Fragment) -> @location(0) vec4f { return textureLoad(source, vec2i(0), 0); }";

fn scene(timeline: &str) -> String {
    format!(
        r#"(textures: {{
            "sum": (size: D2(1, 1), init: (material: (shader: "s.wgsl", pass: "start", params: {{"first": 1}})),
                material: (shader: "s.wgsl", pass: "add", inputs: {{"source": Texture("two")}}, passes: {{"add": (blend: Add)}})),
            "two": (size: D2(1, 1), init: (color: (2, 0, 0))),
            "ten": (size: D2(1, 1), init: (color: (10, 0, 0))),
        }}, timeline: {{{timeline}}})"#
    )
}

#[test]
fn inputs_and_init_params_change_and_outlast_a_reload() {
    let text = scene(r#"1: [SetInput("sum", "source", Texture("ten")), SetInitParam("sum", "first", 100)]"#);
    let mut rig = Rig::new(&text).with("s.wgsl", SHADER);
    assert_eq!(rig.run(1).red("sum"), 3.0);
    assert_eq!(rig.run(1).red("sum"), 13.0, "a new init param does not initialise");

    let root = rig.get::<bevy_ecs::hierarchy::ChildOf>("sum").parent();
    Scene::parse(text, "test.ron").unwrap().apply(rig.world(), root);
    rig.ask("sum").initialize();
    assert_eq!(rig.run(1).red("sum"), 110.0);
}

#[test]
fn a_command_names_what_is_missing() {
    for (command, words) in [
        (r#"SetInput("two", "source", Texture("ten"))"#, "needs a `material`"),
        (r#"SetInput("sum", "source", Texture("tem"))"#, "ten"),
        (r#"SetInput("sum", Texture("ten"))"#, r#"SetInput("texture", "name", input)"#),
        (r#"SetInitParam("two", "first", 1)"#, "needs an `init.material`"),
    ] {
        let errors = Scene::parse(scene(&format!("1: [{command}]")), "test.ron").unwrap_err().to_string();
        assert!(errors.contains("test.ron:6:") && errors.contains(words), "{errors}");
    }
    let mut rig = Rig::without_gpu(&scene(r#"0: [SetInput("sum", "sorce", Texture("ten"))]"#));
    rig.write("s.wgsl", SHADER);
    rig.fail(&["`sorce`", "did you mean `source`"]);
}
