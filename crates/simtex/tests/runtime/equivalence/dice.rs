//! Draws scenes, and changes to them, from a seed. All that it draws is valid.

use fastrand::Rng;
use simtex::TextureFormat::{R16Float, Rg32Uint, Rgba8Unorm, Rgba32Float};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::{UVec2, Vec2, Vec3, Vec4};
use simtex::*;

use super::coupling::Coupling;

/// Each kind costs a pipeline for each pass, so there are few, chosen to mix shapes, formats and wrap modes.
const KINDS: [(&str, TextureFormat, Wrap); 7] = [
    ("plane", Rgba32Float, Wrap::Clamp),
    ("plane", Rgba8Unorm, Wrap::Repeat),
    ("plane", R16Float, Wrap::Mirror),
    ("integer", Rg32Uint, Wrap::Repeat),
    ("volume", Rgba8Unorm, Wrap::Repeat),
    ("array", Rgba32Float, Wrap::Clamp),
    ("cube", Rgba8Unorm, Wrap::Clamp),
];
const PLAIN_PASSES: [&str; 11] = [
    "pace",
    "sized",
    "paint",
    "paint_blended",
    "paint_masked",
    "tick",
    "tally",
    "even_blended",
    "follow",
    "follow",
    "holes",
];
const READING_PASSES: [&str; 16] = [
    "levels",
    "own",
    "own",
    "own_blended",
    "own_holes",
    "plus",
    "plus",
    "plus",
    "looped",
    "filtered",
    "sloped",
    "even",
    "even",
    "hop",
    "far",
    "scattered",
];

pub fn shaders() -> impl Iterator<Item = (&'static str, String)> {
    let flat = "previous_load(in, vec2i(x, y))";
    let variants = [
        ("plane", "f32", flat, "previous_sample(uvw.xy)"),
        ("integer", "u32", flat, "previous_sample(uvw.xy)"),
        ("volume", "f32", "previous_load(in, vec3i(x, y, z))", "previous_sample(uvw)"),
        ("array", "f32", flat, "previous_sample(uvw.xy, u32(uvw.z * crt.size.z))"),
        (
            "cube",
            "f32",
            "previous_sample(in.direction + 0.2 * vec3f(vec3i(x, y, z)))",
            "previous_sample(uvw - 0.4)",
        ),
    ];
    variants.into_iter().map(|(name, scalar, load, sample)| {
        let scale = if scalar == "u32" { "4096.0" } else { "1.0" };
        let text = include_str!("passes.wgsl.in").replace("$SCALAR", scalar).replace("$SCALE", scale);
        let level = match name {
            "volume" => "textureLoad(previous, crt_texel(in) % vec3i(textureDimensions(previous, level)), level)",
            "array" => "textureLoad(previous, crt_texel(in).xy % vec2i(textureDimensions(previous, level)), in.layer, level)",
            "cube" => "textureSampleLevel(previous, previous_sampler, in.direction, f32(level))",
            _ => "textureLoad(previous, crt_texel(in).xy % vec2i(textureDimensions(previous, level)), level)",
        };
        (name, text.replace("$LEVEL", level).replace("$LOAD", load).replace("$SAMPLE", sample))
    })
}

pub struct Dice {
    random: Rng,
    /// With the index of its kind.
    textures: Vec<(Entity, usize)>,
    coupling: Option<Coupling>,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), textures: Vec::new(), coupling: None }
    }

    pub fn spawn_scene(&mut self, world: &mut World) -> Vec<Entity> {
        // The first is a plane of floats, so that every texture has something to read.
        for index in 0..self.random.usize(1..5) {
            let kind = match index {
                0 => self.random.usize(..3),
                _ if self.one_in(4) => self.textures[index - 1].1,
                _ => self.random.usize(..KINDS.len()),
            };
            self.textures.push((world.spawn_empty().id(), kind));
        }
        for index in 0..self.textures.len() {
            let (entity, kind) = self.textures[index];
            // Neighbours of one kind are alike, so that one can be copied into the other.
            let earlier = self.textures[..index].last().filter(|earlier| earlier.1 == kind);
            let mut texture = match earlier.and_then(|earlier| world.get::<SimTexture>(earlier.0)) {
                Some(&earlier) => earlier,
                None => SimTexture::new(self.size(kind)).with_format(KINDS[kind].1).with_mips(self.mips()),
            };
            (texture.sampler.wrap, texture.double_buffered) = (KINDS[kind].2, !self.one_in(5));
            texture.resize = self.pick(&[Resize::Reset, Resize::Resample]);
            texture.sampler.wrap_v = (kind == 2).then_some(Wrap::Repeat);
            texture.rounding = if kind == 2 { Rounding::Dither } else { Rounding::Nearest };
            texture.alpha = self.pick(&[TextureAlpha::Channel, TextureAlpha::Straight]);
            let emitters =
                self.one_in(4).then(|| Emitter::new(150.0, self.zone(&texture)).with_vary_size(0.5));
            let settings =
                (self.init(index), self.updates(), self.material(index, &texture), self.zones(&texture));
            world.entity_mut(entity).insert((texture, settings, Emitters(emitters.into_iter().collect())));
        }
        let textures = self.entities();
        let coupling = self.coupling.insert(Coupling::spawn(world, &textures, &mut self.random));
        coupling.follow(world, &textures);
        textures.into_iter().chain(coupling.twin).collect()
    }

    pub fn group(&self) -> Option<Entity> {
        self.coupling.as_ref().map(|coupling| coupling.group)
    }

    fn entities(&self) -> Vec<Entity> {
        self.textures.iter().map(|&(entity, _)| entity).collect()
    }

    /// What a game might do between two frames.
    pub fn meddle(&mut self, world: &mut World) {
        for _ in 0..self.random.usize(..4) {
            let index = self.random.usize(..self.textures.len());
            let (entity, kind) = self.textures[index];
            let mut texture = *world.get::<SimTexture>(entity).unwrap();
            let (mut requests, mut entity) = (Requests::default(), world.entity_mut(entity));
            // A copy or mip request was made for the old size and mips.
            let may_reallocate = entity.get::<Requests>().unwrap().is_empty();
            match self.random.u8(..17) {
                0 => requests.initialize(),
                1 => {
                    let (updater, count) =
                        (self.coupling.as_ref().unwrap().updater(entity.id()), self.random.u32(1..3));
                    entity.world_scope(|world| world.get_mut::<Requests>(updater).unwrap().update(count));
                }
                2..=4 => (0..self.count()).for_each(|_| requests.stamp(self.zone(&texture))),
                5 if texture.mips != Mips::Off => requests.generate_mips(),
                6 => requests.copy(self.copy(entity.id(), &texture)),
                7 => _ = entity.insert(self.zones(&texture)),
                8 => _ = entity.insert(self.material(index, &texture)),
                9 => _ = entity.insert((self.updates(), self.init(index))),
                10 => _ = entity.insert(if self.one_in(3) { Output::moving() } else { Output::default() }),
                11 if may_reallocate => texture.mips = self.mips(),
                12 if may_reallocate => texture.size = self.size(kind),
                14..=16 => super::edits::scroll_or_write(&mut self.random, &texture, &mut requests),
                _ => entity.get_mut::<SimMaterial>().unwrap().set_param("salt", self.random.f32()),
            }
            if entity.get_mut::<SimTexture>().unwrap().set_if_neq(texture) {
                // Their mips and layers may be gone.
                let (mut zones, mut emitters) =
                    (entity.get::<Zones>().unwrap().clone(), entity.get::<Emitters>().unwrap().clone());
                let emitted = emitters.0.iter_mut().map(|emitter| &mut emitter.zone);
                zones.list.iter_mut().chain(emitted).for_each(|zone| (zone.mip, zone.layer) = (0, None));
                entity.insert((zones, emitters));
            }
            entity.get_mut::<Requests>().unwrap().append(requests);
        }
        self.coupling.as_ref().unwrap().follow(world, &self.entities());
        self.copy_all(world);
    }

    /// Between the first two textures that are alike, if any are.
    fn copy_all(&mut self, world: &mut World) {
        let layout = |entity| {
            let texture = world.get::<SimTexture>(entity).unwrap();
            (texture.size, texture.format, texture.mip_count())
        };
        let mut pairs = self.textures.iter().flat_map(|a| self.textures.iter().map(move |b| (a.0, b.0)));
        if let Some((from, to)) = pairs.find(|&(from, to)| from != to && layout(from) == layout(to))
            && self.one_in(2)
        {
            world.get_mut::<Requests>(to).unwrap().copy_all(from);
        }
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    /// Now and then more than the planner keeps exact books on.
    fn count(&mut self) -> usize {
        if self.one_in(12) { self.random.usize(65..100) } else { self.random.usize(1..7) }
    }

    /// On a large plane small copies pay, and on a small one the planner merges them.
    fn size(&mut self, kind: usize) -> TextureSize {
        let (width, height, depth) = (self.random.u32(2..24), self.random.u32(2..24), self.random.u32(1..5));
        match KINDS[kind].0 {
            "volume" => TextureSize::D3(width, height, depth),
            "array" => TextureSize::Array(width, height, depth),
            "cube" => TextureSize::Cube(width),
            _ if self.one_in(3) => TextureSize::D2(width, height),
            _ => TextureSize::D2(120 + 8 * width, 120 + 6 * height),
        }
    }

    fn mips(&mut self) -> Mips {
        self.pick(&[Mips::Off, Mips::Off, Mips::Off, Mips::Auto, Mips::Manual, Mips::Manual])
    }

    fn updates(&mut self) -> Updates {
        let mode = self.pick(&[Mode::Realtime, Mode::Realtime, Mode::Realtime, Mode::OnLoad, Mode::OnDemand]);
        Updates::new(mode).with_period(self.pick(&[0.0, 0.0, 0.025])).with_steps(self.pick(&[1, 1, 2, 3]))
    }

    /// `Texture` looks only at earlier textures, and so makes no cycle. The first reads only itself.
    fn input(&mut self, index: usize) -> Input {
        let planes: Vec<usize> =
            (0..self.textures.len()).filter(|&other| self.textures[other].1 < 3).collect();
        let other = if index == 0 { 0 } else { self.pick(&planes) };
        if other < index && !self.one_in(3) {
            Input::Texture(self.textures[other].0)
        } else {
            Input::Previous(self.textures[other].0)
        }
    }

    fn init(&mut self, index: usize) -> Initialization {
        let material = SimMaterial::new(KINDS[self.textures[index].1].0)
            .with_pass(self.pick(&["paint", "paint", "tick", "holes"]));
        let init = match self.random.u8(..6) {
            0 => Initialization::from_color(Vec4::splat(self.random.f32())),
            1 if index > 0 => Initialization::from_texture(Input::Texture(self.textures[0].0)),
            2 if index > 0 => Initialization::from_texture(Input::Previous(self.textures[0].0)),
            _ => Initialization::from_material(material),
        };
        init.with_mode(self.pick(&[
            Mode::OnLoad,
            Mode::OnLoad,
            Mode::EachRound,
            Mode::Realtime,
            Mode::OnDemand,
        ]))
    }

    fn pass(&mut self, texture: &SimTexture) -> &'static str {
        if texture.double_buffered && !self.one_in(3) {
            self.pick(&READING_PASSES)
        } else {
            self.pick(&PLAIN_PASSES)
        }
    }

    fn material(&mut self, index: usize, texture: &SimTexture) -> SimMaterial {
        let blended = |blend| {
            PassSettings::default().with_blend(if texture.format == Rg32Uint {
                Blend::Replace
            } else {
                blend
            })
        };
        SimMaterial::new(KINDS[self.textures[index].1].0)
            .with_pass(self.pass(texture))
            .with_param("hop", self.random.i32(-30..30))
            .with_input("source", self.input(index))
            .with_pass_settings("paint_blended", blended(Blend::Alpha))
            .with_pass_settings("even_blended", blended(Blend::Alpha))
            .with_pass_settings(
                "own_blended",
                blended(if index.is_multiple_of(2) { Blend::Multiply } else { Blend::Subtract }),
            )
            .with_pass_settings(
                "paint_masked",
                PassSettings::default().with_channels(Channels::G | Channels::A),
            )
            .with_pass_settings("scattered", self.scatter())
    }

    fn scatter(&mut self) -> PassSettings {
        use ScatterMesh::*;
        match self.pick(&[Grid(3, 2), Quads(2), Triangles(3), Model]) {
            Model => PassSettings::default().with_model("unfold", "model.obj"),
            mesh => PassSettings::default().with_scatter("skew", mesh),
        }
    }

    fn zones(&mut self, texture: &SimTexture) -> Zones {
        let count = if self.one_in(4) { 0 } else { self.count() };
        let list =
            if self.one_in(4) { self.grid() } else { (0..count).map(|_| self.zone(texture)).collect() };
        let zones = Zones::new(list).with_wrap(self.one_in(2));
        if self.one_in(2) {
            zones.with_faces(Face::ALL.into_iter().filter(|_| self.random.bool()))
        } else {
            zones
        }
    }

    /// Tiles in rows, with a gap or a swap here and there.
    fn grid(&mut self) -> Vec<Zone> {
        let center = |index: u8| (Vec2::new((index % 4).into(), (index / 4).into()) + 0.5) / 4.0;
        let tile = |index| {
            (!self.one_in(12)).then(|| Zone::new(center(index), Vec2::splat(0.25)).with_swap(self.one_in(10)))
        };
        (0..16).filter_map(tile).collect()
    }

    fn zone(&mut self, texture: &SimTexture) -> Zone {
        let mut unit = || Vec3::new(self.random.f32(), self.random.f32(), self.random.f32());
        let (center, size) = (1.2 * unit() - 0.1, unit());
        let mut zone = match self.random.u8(..10) {
            0 => Zone::default(),
            // Tiles that touch exactly, as only a grid does.
            1..=4 => Zone::new(((4.0 * center.truncate()).floor() + 0.5) / 4.0, Vec2::splat(0.25)),
            5 | 6 => Zone::new_3d(center, size),
            7 => Zone::line(center.truncate(), size.truncate(), 0.2 * size.z),
            _ => Zone::new(center.truncate(), 0.3 * size.truncate())
                .with_rotation(self.pick(&[0.0, 0.0, 90.0, 33.0, -161.0])),
        };
        zone.pass = self.one_in(2).then(|| self.pass(texture).to_owned());
        if self.one_in(4) {
            zone = zone.with_param("salt", self.pick(&[0.25, 0.6]));
        }
        if texture.mips == Mips::Manual && self.one_in(2) {
            zone.mip = self.random.u32(..texture.mip_count().min(3));
        }
        zone.layer = self.one_in(5).then(|| self.random.u32(..texture.size.mip_extent(zone.mip).z));
        zone.repeat = self.pick(&[1, 1, 1, 1, 1, 1, 2, 3]);
        zone.with_swap(!self.one_in(3)).with_data(Vec4::splat(self.random.f32()))
    }

    /// Within one texture, since no other need have its format. Source and destination may overlap.
    fn copy(&mut self, entity: Entity, texture: &SimTexture) -> TextureCopy {
        let to_mip = self.random.u32(..texture.mip_count().min(2));
        let extent = texture.size.mip_extent(to_mip);
        let size = UVec2::new(self.random.u32(1..=extent.x), self.random.u32(1..=extent.y));
        let [from, to] =
            [(); 2].map(|()| (extent - size.extend(1)).to_array().map(|room| self.random.u32(..=room)));
        TextureCopy::new(entity, Region::new(UVec2::new(from[0], from[1]), size).with_layer(from[2]))
            .with_origin(UVec2::new(to[0], to[1]))
            .with_layer(to[2])
            .with_mip(to_mip)
    }
}
