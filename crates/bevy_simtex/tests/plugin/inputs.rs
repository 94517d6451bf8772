//! Textures that read Bevy's images, and each other.

use bevy::asset::RenderAssetUsages;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension};
use bevy_simtex::prelude::*;

use crate::game::{Game, counter, floats, viewer};
use crate::scenes::{PATH, find, pond};

pub fn row(values: &[f32]) -> Image {
    let size = Extent3d { width: values.len() as u32, ..default() };
    let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    Image::new(size, TextureDimension::D2, bytes, TextureFormat::R32Float, RenderAssetUsages::default())
}

pub fn set_image(game: &mut Game, handle: &Handle<Image>, image: Image) {
    game.world().resource_mut::<Assets<Image>>().insert(handle, image).unwrap();
}

#[test]
fn a_changed_or_resized_image_is_read_in_the_same_frame() {
    let mut game = Game::new();
    let image = game.world().add_asset(row(&[0.0]));
    let input = game.spawn(InputImage(image.clone()));
    let texture = game.spawn(viewer(input));
    game.until_running(&[texture]);
    let asked = [&[1.0][..], &[2.0], &[0.0, 0.0, 3.0], &[0.0, 4.0]].map(|values| {
        set_image(&mut game, &image, row(values));
        let id = game.ask(texture);
        game.play(1);
        id
    });
    assert_eq!(asked.map(|id| game.answer(id)[0]), [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(game.errors, []);
}

#[test]
fn on_load_work_and_copies_wait_for_a_late_image() {
    let mut game = Game::new();
    let image = game.reserve_image();
    let input = game.spawn(InputImage(image.clone()));
    let filled = game.spawn((counter(1.0), Initialization::from_texture(Input::Texture(input))));
    let copied = game.spawn(floats(2));
    game.until(|game| game.get::<Stats>(copied).memory > 0);
    game.edit::<Requests>(filled).update(2);
    game.edit::<Requests>(copied).copy(TextureCopy::new(input, Region::default()).with_origin(uvec2(0, 1)));
    game.play(5);
    assert!(game.get::<Status>(filled).is_waiting() && game.get::<Status>(copied).is_waiting());

    set_image(&mut game, &image, row(&[7.0, 7.0]));
    assert_eq!(game.value(filled), 9.0);
    assert_eq!(game.texels(copied), [0.0, 0.0, 7.0, 7.0]);
    assert_eq!(game.errors, []);
}

#[test]
fn an_input_brings_its_images_sampler() {
    let mut game = Game::new();
    let beyond = "
        @group(1) @binding(0) var source: texture_2d<f32>;
        @group(1) @binding(1) var source_sampler: sampler;
        @fragment fn beyond(in: Fragment) -> @location(0) vec4f {
            return textureSampleLevel(source, source_sampler, vec2f(3.5 / 3.0, 0.5), 0.0);
        }";
    game.files.write("show.wgsl", beyond);
    let image = game.world().add_asset(row(&[0.0]));
    let input = game.spawn(InputImage(image.clone()));
    let texture = game.spawn(viewer(input));
    game.until_running(&[texture]);
    for (address_mode_u, wanted) in [(ImageAddressMode::Repeat, 1.0), (ImageAddressMode::ClampToEdge, 3.0)] {
        let sampler = ImageSampler::Descriptor(ImageSamplerDescriptor { address_mode_u, ..default() });
        set_image(&mut game, &image, Image { sampler, ..row(&[1.0, 2.0, 3.0]) });
        game.play(1);
        assert_eq!(game.value(texture), wanted);
    }
}

#[test]
fn a_simulated_image_as_an_input_is_read_after_its_update() {
    let mut game = Game::new();
    let image = game.reserve_image();
    let input = game.spawn(InputImage(image.clone()));
    let reader = game.spawn(viewer(input));
    game.play(2);
    let source = game.spawn((counter(1.0), SimImage(image)));
    game.until_running(&[reader, source]);
    game.play(3);
    assert_eq!(game.value(reader), 3.0);

    // Reading one's own image is a cycle, and must not reach the GPU.
    *game.edit::<SimMaterial>(source) = viewer(input).1;
    game.until(|game| game.get::<Status>(source).is_broken());
    assert!(game.errors[0].to_string().contains("Previous"), "{}", game.errors[0]);
}

#[test]
fn an_input_may_be_resized_despawned_and_replaced() {
    let mut game = Game::new();
    let source = game.spawn((counter(1.0), Name::new("spring")));
    let reader = game.spawn(viewer(source));
    game.until_running(&[reader]);
    game.play(3);
    game.edit::<SimTexture>(source).size = TextureSize::D2(9, 5);
    game.play(2);
    assert_eq!(game.value(reader), 2.0);

    game.world().despawn(source);
    for _ in 0..5 {
        game.edit::<SimMaterial>(reader).set_changed();
        game.play(1);
    }
    assert!(game.get::<Status>(reader).is_broken());
    let [error] = &game.errors[..] else { panic!("{:#?}", game.errors) };
    assert_eq!(error.texture(), Some(reader));
    assert!(error.to_string().contains("\"spring\": it was despawned"), "{error}");

    // The new input becomes a texture only after it has been named.
    let later = game.spawn(());
    *game.edit::<SimMaterial>(reader) = viewer(later).1;
    game.play(2);
    game.world().entity_mut(later).insert(counter(10.0));
    game.play(2);
    assert_eq!(game.value(reader), 20.0);
}

#[test]
fn a_handle_is_an_input_without_an_entity() {
    let mut game = Game::new();
    let [first, second] = [5.0, 6.0].map(|value| game.world().add_asset(row(&[value])));
    let shown = game.reserve_image();
    let show = SimMaterial::new("show.wgsl");
    let updated = game.spawn((floats(4), show.clone(), SimInputs::new("source", first.clone())));
    let drawn = SimInputs::default().with_init("source", first.clone());
    let drawn = game.spawn((floats(4), Initialization::from_material(show), drawn));
    let filled = game.spawn((
        counter(1.0),
        SimInputs::default().with_init_texture(second.clone()),
        SimImage(shown.clone()),
    ));
    game.until_running(&[updated, drawn, filled]);
    game.play(1);
    assert_eq!([updated, drawn, filled].map(|texture| game.value(texture)), [5.0, 5.0, 7.0]);
    for (image, wanted) in [(second, 6.0), (shown, 9.0)] {
        game.edit::<SimInputs>(updated).set("source", image);
        game.play(1);
        assert_eq!(game.value(updated), wanted);
    }

    game.files.write(PATH, pond(1, "view"));
    let root =
        game.spawn(SimSceneRoot::new(game.server().load(PATH)).with("view", SimInputs::new("source", first)));
    let view = find(&mut game, root, "view");
    game.play(1);
    assert_eq!((game.value(view), game.errors), (5.0, vec![]));
}

#[test]
fn the_reader_of_a_still_image_draws_only_when_it_changes() {
    let mut game = Game::new();
    let image = game.world().add_asset(row(&[1.0]));
    let input = game.spawn(InputImage(image.clone()));
    let texture = game.spawn((viewer(input).0.with_format(TextureFormat::R16Float), viewer(input).1));
    game.edit::<SimTexture>(texture).double_buffered = false;
    game.until_running(&[texture]);
    for draws in [1, 2] {
        game.play(10);
        assert_eq!((game.value(texture), game.get::<Stats>(texture).total.draws), (draws as f64, draws));
        set_image(&mut game, &image, row(&[2.0]));
    }
}
