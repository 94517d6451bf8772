use simtex::glam::DVec3;
use simtex::*;

use crate::rig::*;

#[test]
fn previous_load_follows_the_wrap_mode() {
    let shader =
        "@fragment fn shift(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(-2, 0)); }";
    for (wrap, expected) in
        [("Clamp", [0.0, 0.0, 0.0, 1.0]), ("Repeat", [2.0, 3.0, 0.0, 1.0]), ("Mirror", [1.0, 0.0, 0.0, 1.0])]
    {
        let mut rig = Rig::single(&format!(
            r#"size: D2(4, 1), double_buffered: true, sampler: (wrap: {wrap}),
               init: (material: (shader: "basic.wgsl", pass: "place")), material: (shader: "s.wgsl")"#
        ))
        .with("s.wgsl", shader);
        assert_eq!(rig.run(1).reds("t"), expected, "{wrap}");
    }
}

#[test]
fn a_sampler_takes_its_inputs_settings_unless_it_has_its_own() {
    let shader = "
        @group(1) @binding(7) var ramp: texture_2d<f32>;
        @group(1) @binding(3) var ramp_sampler: sampler;
        @fragment fn look(in: Fragment) -> @location(0) vec4f { return textureSample(ramp, ramp_sampler, vec2f(1.3125, 0.5)); }";
    let cases = [
        ("", 0.75),
        (r#""ramp_sampler": (wrap: Repeat, filter: Point)"#, 1.0),
        (r#""ramp_sampler": ()"#, 3.0),
        (r#""ramp_sampler": (wrap: Mirror, filter: Trilinear, anisotropy: 1)"#, 2.25),
    ];
    for (samplers, expected) in cases {
        let mut rig = Rig::new(&format!(
            r#"(textures: {{
                "ramp": (size: D2(4, 1), format: R32Float, sampler: (wrap: Repeat), material: (shader: "basic.wgsl", pass: "place")),
                "t": (size: D2(1, 1), material: (shader: "s.wgsl", inputs: {{"ramp": Texture("ramp")}}, samplers: {{{samplers}}})),
            }})"#
        ))
        .with("s.wgsl", shader);
        assert_eq!(rig.run(1).red("t"), expected, "{samplers}");
    }
}

#[test]
fn auto_mips_follow_the_base_and_manual_ones_wait_to_be_asked() {
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"auto": ({COUNTER}, mips: Auto, sampler: (filter: Trilinear, anisotropy: 8)), "manual": ({COUNTER}, mips: Manual)}})"#
    ));
    let top = |rig: &mut Rig, name| {
        rig.0.read_region(rig.entity(name), Region::default().with_mip(2)).unwrap().get(0, 0, 0).unwrap()[0]
    };
    rig.run(3);
    assert_eq!([top(&mut rig, "auto"), top(&mut rig, "manual")], [3.0, 0.0]);
    rig.ask("manual").generate_mips();
    rig.run(2);
    assert_eq!([top(&mut rig, "auto"), top(&mut rig, "manual")], [5.0, 3.0]);
}

#[test]
fn a_cube_painted_with_its_directions_returns_them_across_the_seams() {
    let shader = "
        @group(1) @binding(0) var sky: texture_cube<f32>;
        @group(1) @binding(1) var sky_sampler: sampler;
        @fragment fn paint(in: Fragment) -> @location(0) vec4f { return vec4f(normalize(in.direction), 1.0); }
        @fragment fn look(in: Fragment) -> @location(0) vec4f {
            let angle = floor(in.position.xy) * radians(3.0);
            let direction = vec3f(sin(angle.y) * cos(angle.x), cos(angle.y), sin(angle.y) * sin(angle.x));
            return textureSampleLevel(sky, sky_sampler, direction, 0.0);
        }";
    let mut rig = Rig::new(
        r#"(textures: {
            "sky": (size: Cube(32), material: (shader: "s.wgsl", pass: "paint")),
            "map": (size: D2(120, 61), material: (shader: "s.wgsl", pass: "look", inputs: {"sky": Texture("sky")})),
        })"#,
    )
    .with("s.wgsl", shader);
    // Steps of 3 degrees land on the seams at 45 degrees. GL without seamless filtering is half a texel off there.
    let tolerance = if GPU.adapter().get_info().backend == wgpu::Backend::Gl { 0.03 } else { 0.012 };
    for ([x, y, _], found) in places([120, 61, 1]).zip(rig.run(1).texels("map").iter()) {
        let [around, down] = [x, y].map(|step| (3.0 * f64::from(step)).to_radians());
        let direction = DVec3::new(down.sin() * around.cos(), down.cos(), down.sin() * around.sin());
        assert_near(found, direction.extend(1.0).into(), tolerance, (x, y));
    }
}
