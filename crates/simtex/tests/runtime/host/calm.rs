//! What calm regions cost.

use simtex::glam::Vec2;
use simtex::*;

use crate::rig::Rig;

const POND: &str = "
@fragment fn ripple(in: Fragment) -> @location(0) vec4f {
    return max(max(previous_load(in, vec2i(1, 0)), previous_load(in, vec2i(-1, 0))) - 0.25, vec4f(0.0));
}
@fragment fn flood(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }
@fragment fn churn(in: Fragment) -> @location(0) vec4f { return 1.0 - previous_load(in, vec2i(0, 0)); }
@fragment fn tide(in: Fragment) -> @location(0) vec4f { return vec4f(crt.time); }
@fragment fn flip(in: Fragment) -> @location(0) vec4f { return previous_sample(in.uv.yx); }";
const TEXELS: u64 = 600 * 500;

/// "pond" runs this pass, and "view" follows it, with mips.
fn pond(pass: &str, rest: &str) -> Rig {
    let scene = format!(
        r#"(textures: {{
            "pond": (size: D2(600, 500), format: R8Unorm, double_buffered: true, zone_space: Pixel, {rest}
                     material: (shader: "pond.wgsl", pass: "{pass}")),
            "view": (size: D2(600, 500), format: R8Unorm, mips: Auto,
                     material: (shader: "basic.wgsl", pass: "follow", inputs: {{"source": Texture("pond")}})),
        }})"#
    );
    Rig::new(&scene).with("pond.wgsl", POND)
}

fn splash(rig: &mut Rig) {
    rig.ask("pond").stamp(Zone::new(Vec2::new(80.0, 48.0), Vec2::splat(8.0)).with_pass("flood"));
}

/// Runs frames, each to its end so that its counts are in, and gives the texels that they shade.
fn shaded(rig: &mut Rig, frames: u32) -> [u64; 2] {
    let total = |rig: &Rig| {
        ["pond", "view"].map(|name| {
            rig.0.world().get::<Stats>(rig.entity(name)).map_or(0, |stats| stats.total.shaded_texels)
        })
    };
    let before = total(rig);
    (0..frames).for_each(|_| drop(rig.run(1).texels("pond")));
    [0, 1].map(|index| total(rig)[index] - before[index])
}

#[test]
fn a_dab_costs_its_reader_and_the_readers_mips_only_its_own_area() {
    let mut rig = pond("flood", "update: (mode: OnDemand),");
    shaded(&mut rig, 1);
    splash(&mut rig);
    let [dab, reader] = shaded(&mut rig, 1);
    assert!(dab == 64 && (64..200).contains(&reader), "{dab}, {reader}");
    assert_eq!(rig.reds("view").iter().sum::<f64>(), 64.0);
}

#[test]
fn a_ripple_wakes_its_own_tiles_and_a_pond_at_rest_records_nothing() {
    let mut rig = pond("ripple", "");
    let texture = rig.entity("pond");
    rig.world().entity_mut(texture).insert((inspect::Awake::default(), Output::default()));
    shaded(&mut rig, 3);
    splash(&mut rig);
    let [own, reader] = shaded(&mut rig, 2);
    assert!((200..1000).contains(&own) && (200..1000).contains(&reader), "{own}, {reader}");
    // The stamp's box has grown by the reach, twice.
    assert_eq!(rig.get::<inspect::Awake>("pond").areas, [[74, 44, 86, 52]]);
    assert!(rig.get::<Stats>("pond").total.copied_texels < 1000);
    assert!((2 * TEXELS + 1..2 * TEXELS * 102 / 100).contains(&rig.get::<Stats>("pond").memory));

    shaded(&mut rig, 6);
    assert_eq!(["pond", "view"].map(|name| rig.counts(name).render_passes), [0, 0]);
    assert_eq!((rig.red("view"), rig.get::<inspect::Awake>("pond").areas.len()), (0.0, 0));
}

#[test]
fn tracking_rests_while_everything_moves_and_resumes_by_itself() {
    let mut rig = pond("churn", "");
    shaded(&mut rig, 4);
    assert_eq!(shaded(&mut rig, 1)[0], TEXELS);
    assert!(inspect::sleep(rig.0.world(), rig.entity("pond")).unwrap().contains("most of it moves"));
    rig.edit::<SimMaterial>("pond").pass = Some("ripple".into());
    shaded(&mut rig, 64);
    assert_eq!(shaded(&mut rig, 1), [0, 0]);
}

#[test]
fn the_plan_names_the_read_that_keeps_a_texture_awake() {
    for (pass, words) in [
        ("ripple", ["can sleep", ""]),
        ("tide", ["cannot sleep: it reads the clock at pond.wgsl:7", "crt.time"]),
        ("flip", ["cannot sleep: it may read `previous` anywhere at pond.wgsl:8", "in.uv.yx"]),
    ] {
        let graph = inspect::graph(pond(pass, "").run(1).0.world());
        let own = graph.split("\"view\"").next().unwrap();
        assert!(words.iter().all(|word| own.contains(word)), "{graph}");
    }
}

/// One texel in each block of tiles counts up, so that the search for changed tiles can pass over none of them.
#[test]
fn many_inputs_that_reach_far_leave_no_tile_asleep_that_should_wake() {
    const COUNT: &str = "@fragment fn count(in: Fragment) -> @location(0) vec4f {
        let counts = all((crt_texel(in).xy & vec2i(255, 31)) == vec2i(7));
        return vec4f(select(0.0, previous_load(in, vec2i(0)).x + 1.0, counts));
    }";
    for (inputs, reach) in [(8, 380), (12, 200), (3, 100)] {
        let each = |text: &dyn Fn(u32) -> String| (0..inputs).map(text).collect::<String>();
        let sum = format!(
            "@group(1) @binding(20) var wrap: sampler; {}
            @fragment fn sum(in: Fragment) -> @location(0) vec4f {{ return vec4f(0.0){}; }}",
            each(&|i| format!("@group(1) @binding({i}) var s{i}: texture_2d<f32>;")),
            each(&|i| format!(" + textureSampleLevel(s{i}, wrap, in.uv + {}.0 / 1536.0, 0.0)", reach - i)),
        );
        let scene = format!(
            r#"(textures: {{
                "s": (size: D2(1536, 1536), format: R16Float, double_buffered: true, material: (shader: "count.wgsl")),
                "sum": (size: D2(1024, 1024), format: R16Float,
                        material: (shader: "sum.wgsl", samplers: {{"wrap": (wrap: Repeat)}}, inputs: {{{}}})),
            }})"#,
            each(&|i| format!(r#""s{i}": Texture("s"),"#))
        );
        let [planned, literal] = [false, true].map(|reference| {
            let mut rig = Rig::new(&scene).with("count.wgsl", COUNT).with("sum.wgsl", &sum);
            rig.world().resource_mut::<Options>().reference = reference;
            rig.run(2).texels("sum")
        });
        assert!(planned == literal, "{inputs} inputs that reach {reach} texels");
    }
}
