//! The mips and formats that an image gets, by what passes do with it.

use simtex::*;

use crate::rig::*;

const BINDINGS: &str =
    "@group(1) @binding(0) var image: texture_2d<f32>; @group(1) @binding(1) var image_sampler: sampler;";

fn reader(simulation: Simulation, read: &str, more: &str) -> Rig {
    let fields = r#"size: D2(1, 1), material: (shader: "s.wgsl", inputs: {"image": Raw("in.npy")})"#;
    let shader = format!(
        "{BINDINGS} @fragment fn main(in: Fragment) -> @location(0) vec4f {{ return {read}; }} {more}"
    );
    // No half float holds these, but one holds their mean, and one their difference.
    let texels =
        Texels::from_fn(TextureFormat::R32Float, [2, 1, 1], |x, _, _| [[4097.0, 4103.0][x as usize]; 4]);
    Rig::on(simulation, &single(fields))
        .with("s.wgsl", shader)
        .with("in.npy", texels.unwrap().encode(FileFormat::Npy).unwrap())
}

#[test]
fn an_image_has_mips_whatever_the_filter_if_any_pass_can_read_them() {
    for (read, expected) in [
        ("textureLoad(image, vec2i(), 1)", 4100.0),
        ("textureSampleLevel(image, image_sampler, vec2f(), 1.0)", 4100.0),
        ("vec4f(f32(textureNumLevels(image)))", 2.0),
    ] {
        assert_eq!(reader(Simulation::new(&GPU), read, "").run(1).red("t"), expected, "{read}");
    }
    let stamp =
        "@fragment fn coarse(in: Fragment) -> @location(0) vec4f { return textureLoad(image, vec2i(), 1); }";
    let mut rig = reader(Simulation::new(&GPU), "vec4f()", stamp);
    rig.edit::<Updates>("t").mode = Mode::OnDemand;
    rig.run(1).ask("t").stamp(Zone::default().with_pass("coarse"));
    assert_eq!(rig.run(1).red("t"), 4100.0);
}

#[test]
fn a_level_past_the_last_gets_a_warning_whose_advice_works() {
    let read = "textureSampleLevel(image, image_sampler, vec2f(), 9.0)";
    let mut rig = reader(Simulation::new(&GPU), read, "");
    assert_eq!(rig.run(1).red("t"), 4096.0, "the first texel, as a half float");
    let warnings = rig.0.take_warnings();
    assert!(matches!(&warnings[..], [only] if only.to_string().contains("Trilinear")), "{warnings:?}");

    let trilinear = Sampler::new(Wrap::Clamp, Filter::Trilinear);
    rig.edit::<SimMaterial>("t").samplers.insert("image_sampler".into(), trilinear);
    assert_eq!(rig.run(1).red("t"), 4100.0);
}

#[test]
fn an_image_has_no_mips_if_no_pass_can_read_them() {
    let created = |level: u32| {
        let mut rig = reader(Simulation::new(&GPU), &format!("textureLoad(image, vec2i(), {level})"), "");
        // Every adapter draws the mips of this format.
        let bytes = Texels::new(TextureFormat::Rgba8Unorm, [2, 1, 1], vec![0; 8]).unwrap();
        rig.write("in.npy", bytes.encode(FileFormat::Png).unwrap());
        inspect::objects_created(rig.run(1).0.world())
    };
    assert!(created(0) < created(1));
}

#[test]
fn a_device_that_cannot_filter_32_bit_floats_filters_halves_and_loads_every_bit() {
    // On GL, a second device on the shared adapter would take the first one's context with it.
    let own = Gpu::headless().unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits: own.adapter().limits(), ..Default::default() };
    let (device, queue) = pollster::block_on(own.adapter().request_device(&descriptor)).unwrap();
    let bare = Gpu::new(own.adapter(), &device, &queue);
    for (read, expected) in [
        ("textureSampleLevel(image, image_sampler, vec2f(0.5), 0.0)", 4100.0),
        ("textureLoad(image, vec2i(1, 0), 0) - textureLoad(image, vec2i(), 0)", 6.0),
        ("textureLoad(image, vec2i(), 1) - textureLoad(image, vec2i(), 0)", 3.0),
    ] {
        assert_eq!(reader(Simulation::new(&bare), read, "").run(1).red("t"), expected, "{read}");
    }
    let mut rig = reader(Simulation::new(&bare), "vec4f()", "");
    (rig.edit::<Initialization>("t").texture, rig.edit::<Updates>("t").mode) =
        (Some(Input::Raw("in.npy".into())), Mode::OnDemand);
    assert_eq!(rig.run(1).red("t"), 4100.0);
}
