//! Textures that were exported as KTX2, in Bevy's own loader.

use bevy::asset::RenderAssetUsages;
use bevy::image::{CompressedImageFormats, ImageSampler, ImageType};
use bevy::prelude::*;
use bevy::render::render_resource::TextureViewDimension;
use bevy_simtex::prelude::*;
use simtex::{FileFormat, Texels, TextureData};

use crate::game::{Game, floats};

/// Each texel holds 10 times its mip, plus its layer.
fn numbered(size: TextureSize) -> Vec<u8> {
    let mip = |mip: u32| {
        let [width, height, layers] = size.mip_extent(mip).to_array();
        let layer = |layer| ((10 * mip + layer) as f32).to_le_bytes().repeat((width * height) as usize);
        Texels::new(TextureFormat::R32Float, [width, height, layers], (0..layers).flat_map(layer).collect())
            .unwrap()
    };
    TextureData::new(size.view_dimension(), (0..3).map(mip).collect())
        .unwrap()
        .encode(FileFormat::Ktx2)
        .unwrap()
}

#[test]
fn a_sky_a_volume_and_an_array_load_with_their_mips() {
    let mut game = Game::new();
    for (name, size, read, expected) in [
        (
            "cube",
            TextureSize::Cube(4),
            "textureSampleLevel(source, source_sampler, vec3f(0, 0, -1), 1.0)",
            15.0,
        ),
        ("3d", TextureSize::D3(4, 4, 4), "textureLoad(source, vec3i(1), 1)", 11.0),
        ("2d_array", TextureSize::Array(4, 4, 3), "textureLoad(source, vec2i(0), 2, 2)", 22.0),
    ] {
        let shader = format!(
            "@group(1) @binding(0) var source: texture_{name}<f32>;
            @group(1) @binding(1) var source_sampler: sampler;
            @fragment fn show(in: Fragment) -> @location(0) vec4f {{ return {read}; }}"
        );
        game.files.write(&format!("{name}.wgsl"), shader);
        game.files.write(&format!("{name}.ktx2"), numbered(size));
        let image = game.server().load(format!("{name}.ktx2"));
        let source = Input::Texture(game.spawn(InputImage(image)));
        let material = SimMaterial::new(format!("{name}.wgsl"))
            .with_input("source", source)
            .with_sampler("source_sampler", simtex::Sampler::new(simtex::Wrap::Clamp, simtex::Filter::Point));
        let texture = game.spawn((floats(4), material));
        game.until_running(&[texture]);
        game.play(1);
        assert_eq!(game.value(texture), expected, "{name}");
    }
    assert_eq!(game.errors, []);
}

#[test]
fn every_format_loads_as_itself() {
    let mut lost = Vec::new();
    // Bevy 0.19 looks for one of these under the Vulkan format with red and blue exchanged, and lacks the other.
    let unknown = [TextureFormat::Rgb10a2Unorm, TextureFormat::Rgb10a2Uint];
    for &format in simtex::FORMATS.iter().filter(|format| !unknown.contains(format)) {
        let bytes: Vec<u8> = (0..4 * format.block_copy_size(None).unwrap() as u8).collect();
        let texels = Texels::new(format, [2, 2, 1], bytes.clone()).unwrap();
        let file = TextureData::new(TextureViewDimension::D2, vec![texels])
            .unwrap()
            .encode(FileFormat::Ktx2)
            .unwrap();
        let (kind, formats, usage) =
            (ImageType::Extension("ktx2"), CompressedImageFormats::NONE, RenderAssetUsages::all());
        let image = Image::from_buffer(&file, kind, formats, format.is_srgb(), ImageSampler::Default, usage);
        if !image.is_ok_and(|image| (image.texture_descriptor.format, image.data) == (format, Some(bytes))) {
            lost.push(format);
        }
    }
    assert_eq!(lost, []);
}
