//! A frame that the host begins, runs in parts between its own work, and ends.

use simtex::bevy_ecs::prelude::*;
use simtex::*;
use simtex_copy::{Copier, Place};

use super::frame::host_texture;
use crate::rig::{BASIC, GPU};

struct Game {
    world: World,
    begin: Schedule,
    end: Schedule,
    copier: Copier,
}

impl Game {
    fn new() -> Self {
        let (mut world, mut begin, mut end) = (World::new(), Schedule::default(), Schedule::default());
        install(&mut world, &GPU);
        world.resource_mut::<Library>().insert("basic.wgsl", BASIC);
        begin.add_systems(begin_frame());
        end.add_systems(end_frame());
        Self { world, begin, end, copier: Copier::new(GPU.adapter(), GPU.device(), GPU.queue()) }
    }

    fn spawn(&mut self, pass: &str, source: Option<Input>) -> Entity {
        let texture =
            SimTexture::new(TextureSize::D2(4, 4)).with_format(TextureFormat::R32Float).double_buffered();
        let mut material = SimMaterial::new("basic.wgsl").with_pass(pass);
        material.inputs.extend(source.map(|input| ("source".to_owned(), input)));
        self.world.spawn((texture, material, Output::default())).id()
    }

    fn red(&mut self, texture: Entity) -> f32 {
        let shown = self.world.get::<Output>(texture).unwrap().texture().unwrap();
        f32::from_le_bytes(self.copier.read_blocking(Place::new(shown), 1).unwrap().try_into().unwrap())
    }

    /// Records a pass of the host's own, which fills a texture.
    fn draw(&mut self, target: &wgpu::Texture, red: f64) {
        let HostEncoder(encoder) = &mut *self.world.resource_mut::<HostEncoder>();
        let color = wgpu::Color { r: red, ..wgpu::Color::BLACK };
        self.copier.clear_region(encoder, Place::new(target), [4, 4], color).unwrap();
    }
}

#[test]
fn each_part_sees_what_the_host_has_drawn_before_it_in_the_same_encoder() {
    use wgpu::TextureUsages as Usages;
    for reference in [false, true] {
        let mut game = Game::new();
        game.world.resource_mut::<Options>().reference = reference;
        let view = host_texture(Usages::TEXTURE_BINDING | Usages::RENDER_ATTACHMENT | Usages::COPY_DST);
        let camera = Some(Input::Texture(game.world.spawn(HostTexture::new(view.clone())).id()));
        let [early, first, second] = [0, 1, 2].map(|part| {
            let (texture, parent) =
                (game.spawn("follow", camera.clone()), game.world.spawn(FramePart(part)).id());
            game.world.entity_mut(texture).insert(ChildOf(parent)).id()
        });
        let waits = game.spawn("follow_plus_one", Some(Input::Texture(second)));
        let looks_back = game.spawn("follow", Some(Input::Previous(second)));

        for frame in [10.0, 20.0, 30.0] {
            game.world.insert_resource(HostEncoder(GPU.device().create_command_encoder(&Default::default())));
            game.draw(&view, frame);
            game.begin.run(&mut game.world);
            game.draw(&view, frame + 1.0);
            run_frame_part(&mut game.world, FramePart(1));
            game.draw(&view, frame + 2.0);
            game.end.run(&mut game.world);
            GPU.queue().submit([game.world.remove_resource::<HostEncoder>().unwrap().0.finish()]);

            let last = if frame == 10.0 { 0.0 } else { frame - 8.0 };
            let found = [early, first, second, waits, looks_back].map(|texture| f64::from(game.red(texture)));
            assert_eq!(found, [frame, frame + 1.0, frame + 2.0, frame + 3.0, last]);
        }
    }
}

#[test]
fn a_late_texture_runs_once_and_still_sees_an_early_one_as_the_frame_began() {
    let mut game = Game::new();
    let counter = game.spawn("count", None);
    let (late_counter, reader) =
        (game.spawn("count", None), game.spawn("follow", Some(Input::Previous(counter))));
    [late_counter, reader].into_iter().for_each(|late| _ = game.world.entity_mut(late).insert(FramePart(5)));
    for frame in [1.0, 2.0, 3.0] {
        game.begin.run(&mut game.world);
        run_frame_part(&mut game.world, FramePart(4));
        assert_eq!([game.red(counter), game.red(late_counter)], [frame, frame - 1.0]);
        (0..2).for_each(|_| run_frame_part(&mut game.world, FramePart(5)));
        game.end.run(&mut game.world);
        assert_eq!([game.red(late_counter), game.red(reader)], [frame, frame - 1.0]);
        assert_eq!(game.world.get::<Stats>(late_counter).unwrap().frame.draws, 1);
    }
}

#[test]
fn despawning_a_texture_between_two_parts_costs_the_others_nothing() {
    let mut game = Game::new();
    let [gone, kept] = [(); 2].map(|()| game.spawn("count", None));
    [gone, kept].into_iter().for_each(|late| _ = game.world.entity_mut(late).insert(FramePart(1)));
    for frame in [1.0, 2.0, 3.0] {
        game.begin.run(&mut game.world);
        if frame == 2.0 {
            game.world.despawn(gone);
        }
        game.end.run(&mut game.world);
        assert_eq!(game.red(kept), frame);
        assert!(game.world.resource::<Messages<Error>>().is_empty());
    }
}
