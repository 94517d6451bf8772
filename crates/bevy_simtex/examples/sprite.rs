//! A sprite that burns: the smallest app with a simulated texture.

mod screenshot;

use bevy::prelude::*;
use bevy_simtex::prelude::*;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SimtexPlugin, screenshot::plugin))
        .add_systems(Startup, setup)
        .run()
}

fn setup(mut commands: Commands, images: Res<Assets<Image>>) {
    let image = images.reserve_handle();
    commands.spawn((
        SimTexture::new(TextureSize::D2(320, 180)).double_buffered(),
        SimMaterial::new("flames.wgsl"),
        Updates::default().with_period(1.0 / 60.0).with_max_catch_up(4),
        SimImage(image.clone()),
    ));
    commands.spawn((Sprite::from_image(image), Transform::from_scale(Vec3::splat(4.0))));
    commands.spawn(Camera2d);
}
