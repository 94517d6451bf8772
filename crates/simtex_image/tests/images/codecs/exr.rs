//! EXR files with the layouts that renderers write.

use std::io::Cursor;

use exr::image::write::layers::WritableLayers;
use exr::math::RoundingMode;
use exr::prelude::*;
use simtex_image::{DecodeLimits, FileFormat, ImageError, ImageFile, Reading, Texels};
use wgpu_types::TextureFormat;

use crate::support::{self, assert_error, decode, reds, values};

type Flat = Image<Layer<AnyChannels<FlatSamples>>>;

fn image(size: (usize, usize), encoding: Encoding, channels: Vec<(&str, FlatSamples)>) -> Flat {
    let channels = channels.into_iter().map(|(name, samples)| AnyChannel::new(name, samples)).collect();
    Image::from_layer(Layer::new(size, LayerAttributes::default(), encoding, AnyChannels::sort(channels)))
}

fn bytes<'a>(image: &'a Image<impl WritableLayers<'a>>) -> Vec<u8> {
    let mut file = Vec::new();
    image.write().to_buffered(Cursor::new(&mut file)).unwrap();
    file
}

fn ramp(count: u16) -> FlatSamples {
    FlatSamples::F32((1..=count).map(f32::from).collect())
}

/// One pixel whose channels hold 2, 3, 4 and so on.
fn pixel(names: &[&str]) -> Vec<u8> {
    let channels = (2u8..).zip(names).map(|(value, &name)| (name, FlatSamples::F16(vec![value.into()])));
    bytes(&image((1, 1), Encoding::UNCOMPRESSED, channels.collect()))
}

#[test]
fn tiles_line_orders_and_compressions_give_the_same_picture() {
    let expected: Vec<f64> = (1..=21 * 37).map(f64::from).collect();
    for compression in [Compression::Uncompressed, Compression::RLE, Compression::ZIP1, Compression::PIZ] {
        for blocks in [Blocks::ScanLines, Blocks::Tiles(Vec2(8, 16))] {
            for line_order in [LineOrder::Increasing, LineOrder::Decreasing] {
                let encoding = Encoding { compression, blocks, line_order };
                let file = bytes(&image((21, 37), encoding, vec![("Y", ramp(21 * 37))]));
                assert_eq!(reds(&support::read(&file, Reading::Color)), expected, "{encoding:?}");
            }
        }
    }
}

#[test]
fn only_the_largest_mip_is_read() {
    let levels = Levels::Mip {
        rounding_mode: RoundingMode::Down,
        level_data: vec![ramp(4), FlatSamples::F32(vec![9.0])],
    };
    let channels = AnyChannels::sort([AnyChannel::new("Y", levels)].into_iter().collect());
    let layer = Layer::new((2, 2), LayerAttributes::default(), Encoding::FAST_LOSSLESS, channels);
    assert_eq!(reds(&support::read(&bytes(&Image::from_layer(layer)), Reading::Raw)), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn channels_are_found_by_name() {
    let cases: [(&[&str], [u8; 4]); 12] = [
        (&["R", "G", "B", "A", "Z"], [2, 3, 4, 5]),
        (&["r", "g", "b"], [2, 3, 4, 1]),
        (&["R", "G"], [2, 3, 0, 1]),
        (&["Y"], [2, 2, 2, 1]),
        (&["Y", "A"], [2, 2, 2, 3]),
        (&["height"], [2, 2, 2, 1]),
        (&["View.Combined.R", "View.Combined.G", "View.Combined.B", "View.Depth.Z"], [2, 3, 4, 1]),
        (&["View.AO.R", "View.Combined.R", "Z"], [3, 3, 3, 1]),
        (&["A.Combined.R", "Composite.Combined.R"], [3, 3, 3, 1]),
        (&["albedo.red", "rgba.red", "rgba.green"], [3, 4, 0, 1]),
        (&["X", "Y", "Z"], [2, 3, 4, 1]),
        (&["Y", "Z"], [2, 2, 2, 1]),
    ];
    for (names, expected) in cases {
        assert_eq!(values(&pixel(names), Reading::Raw), [expected.map(f64::from)], "{names:?}");
    }
    assert_error(decode(&pixel(&["p", "q"])), r#"["p", "q"]"#);
}

fn first_texel(bytes: &[u8], layer: Option<&str>) -> std::result::Result<[f64; 4], ImageError> {
    let picture = ImageFile { bytes, name: "", layer }.decode(DecodeLimits::default())?;
    Ok(picture.to_texels(Reading::Raw)?.get(0, 0, 0).unwrap())
}

#[test]
fn a_layer_is_chosen_by_the_end_of_its_name() {
    let file = pixel(&[
        "V.Normal.X",
        "V.Normal.Y",
        "V.Normal.Z",
        "V.Smooth Normal.X",
        "V.Mist.Z",
        "W.Mist.Z",
        "R",
        "Z",
    ]);
    for (layer, expected) in
        [("normal", [2, 3, 4, 1]), ("h Normal", [5, 5, 5, 1]), ("W.Mist", [7, 7, 7, 1]), ("Z", [9, 9, 9, 1])]
    {
        assert_eq!(first_texel(&file, Some(layer)), Ok(expected.map(f64::from)), "{layer}");
    }
    assert_error(first_texel(&file, Some("Mist")), r#"any of ["V.Mist", "W.Mist"]"#);
    assert_error(first_texel(&file, Some("Depth")), r#""V.Normal", "V.Smooth Normal""#);
    assert_error(first_texel(&support::npy("|u1", "(1, 1)", &[0]), Some("Mist")), "only EXR files");
}

#[test]
fn a_part_is_a_layer() {
    let part = |name: &str, red: f32| {
        let channels =
            AnyChannels::sort([AnyChannel::new("R", FlatSamples::F32(vec![red]))].into_iter().collect());
        Layer::new((1, 1), LayerAttributes::named(name), Encoding::UNCOMPRESSED, channels)
    };
    let attributes = ImageAttributes::with_size((1, 1));
    let file = bytes(&Image::from_layers(attributes, vec![part("diffuse", 2.0), part("beauty", 3.0)]));
    assert_eq!([None, Some("diffuse")].map(|layer| first_texel(&file, layer).unwrap()[0]), [3.0, 2.0]);
}

#[test]
fn channels_of_mixed_types_keep_their_values() {
    let channels = vec![
        ("R", FlatSamples::U32(vec![u32::MAX])),
        ("G", FlatSamples::F16(vec![3u8.into()])),
        ("B", FlatSamples::F32(vec![70_001.0])),
    ];
    let file = bytes(&image((1, 1), Encoding::UNCOMPRESSED, channels));
    assert_eq!(values(&file, Reading::Uint), [[4_294_967_295.0, 3.0, 70_001.0, 1.0]]);
}

#[test]
fn the_data_window_is_placed_in_the_display_window() {
    let mut image = image((2, 2), Encoding::SMALL_LOSSLESS, vec![("Y", ramp(4))]);
    image.attributes.display_window = IntegerBounds::new((10, -5), (3, 2));
    for (position, expected) in [
        (Vec2(11, -5), [0, 1, 2, 0, 3, 4]),
        (Vec2(9, -6), [4, 0, 0, 0, 0, 0]),
        (Vec2(12, -4), [0, 0, 0, 0, 0, 1]),
        (Vec2(50, -5), [0; 6]),
    ] {
        image.layer_data.attributes.layer_position = position;
        assert_eq!(reds(&support::read(&bytes(&image), Reading::Raw)), expected.map(f64::from));
    }
}

#[test]
fn a_small_file_cannot_declare_a_huge_picture() {
    let resized = |window: &[u8], last: i32| {
        let mut file = pixel(&["Y"]);
        // The name is followed by the type, a length and the lowest corner.
        let corner = file.windows(window.len()).position(|name| name == window).unwrap() + window.len() + 19;
        file[corner..][..8].copy_from_slice(&last.to_le_bytes().repeat(2));
        file
    };
    assert_error(decode(&resized(b"displayWindow", 99_999)), "100000 x 100000");
    assert_error(decode(&resized(b"dataWindow", 99_999)), "EXR");
    let whole = pixel(&["Y"]);
    assert_error(decode(&whole[..whole.len() - 1]), "cut short");
}

#[test]
fn an_export_has_the_formats_channels_and_precision() {
    let texels =
        Texels::new(TextureFormat::Rg16Float, [1, 1, 2], vec![0, 0x3c, 0, 0x40, 0, 0x42, 0, 0x44]).unwrap();
    let file = Cursor::new(texels.encode(FileFormat::Exr).unwrap());
    let reader = read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer = reader.all_attributes().from_buffered(file).unwrap().layer_data;
    let halves = |values: [u8; 2]| FlatSamples::F16(values.map(f16::from).to_vec());
    let channels: Vec<_> =
        layer.channel_data.list.into_iter().map(|c| (c.name.to_string(), c.sample_data)).collect();
    assert_eq!(layer.size, Vec2(2, 1));
    assert_eq!(channels, [("G".into(), halves([2, 4])), ("R".into(), halves([1, 3]))]);
}
