//! WebGL's framebuffer copies.

use simtex_copy::{Channels, CopyError, Framebuffer, NewTexture, Place};
use wgpu::TextureFormat::*;
use wgpu::TextureUsages;

use crate::common::{BINDING, COPIES, Gpu, Image, Kind, RENDER, Random, Spec, Spot, Texel, Values, points};

const LAYOUTS: [Channels; 5] =
    [Channels::Alpha, Channels::Luminance, Channels::LuminanceAlpha, Channels::Rgb, Channels::Rgba];

fn arrange(channels: Channels, [r, g, b, a]: Texel) -> Texel {
    match channels {
        Channels::Alpha => [0.0, 0.0, 0.0, a],
        Channels::Luminance => [r, r, r, 1.0],
        Channels::LuminanceAlpha => [r, r, r, a],
        Channels::Rgb => [r, g, b, 1.0],
        _ => [r, g, b, a],
    }
}

fn capture(gpu: &mut Gpu, from: Framebuffer<'_>, to: NewTexture, size: [u32; 2]) -> wgpu::Texture {
    gpu.run(|copier, encoder| copier.capture_framebuffer(encoder, from, to, size)).unwrap()
}

#[test]
fn the_five_channel_layouts() {
    let mut gpu = Gpu::new();
    let target = gpu.texture_of(Spec::new(Rgba8Unorm, [1, 1]), &[10, 20, 30, 40]);
    let expected = [[0, 0, 0, 40], [10, 10, 10, 255], [10, 10, 10, 40], [10, 20, 30, 255], [10, 20, 30, 40]];
    for (channels, expected) in LAYOUTS.into_iter().zip(expected) {
        let from = Framebuffer::new(&target).channels(channels);
        let texture = capture(&mut gpu, from, NewTexture::new(Rgba8Unorm), [1, 1]);
        assert_eq!(gpu.bytes(&texture), expected, "{channels:?}");
    }
}

#[test]
fn what_hangs_over_the_edge_reads_as_zero() {
    let mut gpu = Gpu::new();
    let target = gpu.texture_of(Spec::new(R8Unorm, [2, 2]), &[1, 2, 3, 4]);
    let at = |x, y| Framebuffer::new(&target).origin(x, y);
    for (from, expected) in [
        (at(-1, -1), [0, 0, 0, 0, 1, 2, 0, 3, 4]),
        (at(1, 1), [4, 0, 0, 0, 0, 0, 0, 0, 0]),
        (at(0, 0).bottom_left(), [0, 0, 0, 1, 2, 0, 3, 4, 0]),
        (at(2, 0), [0; 9]),
        (at(i32::MIN, i32::MAX).bottom_left(), [0; 9]),
    ] {
        let to = gpu.texture_of(Spec::new(R8Unorm, [3, 3]), &[9; 9]);
        gpu.run(|copier, encoder| copier.copy_framebuffer(encoder, from, (&to).into(), [3, 3])).unwrap();
        assert_eq!(gpu.bytes(&to), expected, "{from:?}");
    }
}

#[test]
fn random_rectangles_land_in_any_mip_and_face() {
    let mut gpu = Gpu::new();
    for seed in 0..200 {
        let random = &mut Random::new(seed);
        let formats = random.pick(&[
            [Bgra8Unorm, Rgba8Unorm],
            [Rgba8Unorm, gpu.widest_float()],
            [Rgba16Float, Rgba8UnormSrgb],
            [Rgba32Uint, Rgba32Uint],
        ]);
        let [source, old] = formats.map(|format| {
            let kind = random.pick(&[Kind::Plain, Kind::Array, Kind::Cube, Kind::Volume]);
            let usage = random.pick(&[COPIES, COPIES | BINDING | RENDER]);
            let usage = if kind == Kind::Cube { usage | BINDING } else { usage };
            let spec = Spec::random(random, format, kind).usage(usage);
            Values::noise(random, spec)
        });
        let (target, texture) = (gpu.texture(&source), gpu.texture(&old));
        let [from_mip, to_mip] = [source.spec, old.spec].map(|spec| random.within(0..=spec.mips - 1));
        let [width, height, _] = old.spec.texels(to_mip).map(|length| random.within(1..=length));
        let to = Spot::random(random, old.spec, to_mip, [width, height, 1]);
        let bounds = source.spec.texels(from_mip);
        let [left, y] = [0, 1].map(|axis| random.within(0..=bounds[axis] + 4) as i32 - 4);
        let (layer, channels) = (random.within(0..=bounds[2] - 1), random.pick(&LAYOUTS));
        let from = Framebuffer::new(&target).mip(from_mip).layer(layer).origin(left, y).channels(channels);
        let (from, top) = if random.percent(50) {
            (from, y)
        } else {
            (from.bottom_left(), bounds[1] as i32 - y - height as i32)
        };
        gpu.run(|copier, encoder| {
            copier.copy_framebuffer(encoder, from, to.place(&texture), [width, height])
        })
        .unwrap();

        let (source, mut expected, corner) =
            (Values::of(&source), Values::of(&old), to.corner(old.spec, height));
        for [x, y, _] in points([width, height, 1]) {
            let texel = match (x.checked_add_signed(left), y.checked_add_signed(top)) {
                (Some(x), Some(y)) if x < bounds[0] && y < bounds[1] => source.get(from_mip, [x, y, layer]),
                _ => [0.0; 4],
            };
            expected.set(to_mip, [corner[0] + x, corner[1] + y, corner[2]], arrange(channels, texel));
        }
        expected.assert_in(&mut gpu, &texture, &format!("seed {seed}, {:?} {:?}", source.spec, old.spec));
    }
}

#[test]
fn a_capture_makes_the_mip_and_face_asked_for() {
    let mut gpu = Gpu::new();
    let target = gpu.texture_of(Spec::new(R8Unorm, [2, 2]), &[1, 2, 3, 4]);
    let cube =
        capture(&mut gpu, Framebuffer::new(&target), NewTexture::new(R8Unorm).mip(2).cube_face(3), [2, 2]);
    assert_eq!(simtex_copy::TextureInfo::from(&cube).mip_size(0), Some([8, 8, 6].into()));
    let mut expected = Image::zeroed(Spec::new(R8Unorm, [8, 8]).layers(6).mips(3));
    expected.write(Spot::new(2, [0, 0, 3]), [2, 2, 1], &[vec![1, 2, 3, 4]]);
    gpu.assert_holds(&cube, &expected, "the cube");
}

#[test]
fn a_multisampled_target_is_resolved() {
    const SHADER: &str = "
        // The half of the target below its diagonal.
        @vertex fn wedge(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
            return vec4f(vec2f(vec2u(i & 1u, i >> 1u)) * 2.0 - 1.0, 0.0, 1.0);
        }
        @fragment fn paint() -> @location(0) vec4f { return vec4f(0.8); }";
    let mut gpu = Gpu::new();
    let source = wgpu::ShaderSource::Wgsl(SHADER.into());
    let module = &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(Rgba8Unorm.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState { count: 4, ..Default::default() },
        multiview_mask: None,
        cache: None,
    });
    let target = gpu.blank(Spec::new(Rgba8Unorm, [3, 3]).multisampled().usage(RENDER));
    gpu.run(|_, encoder| {
        let (view, ops) = (&target.create_view(&Default::default()), Default::default());
        let attachment =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.draw(0..3, 0..1);
    });

    let texture = capture(&mut gpu, Framebuffer::new(&target).origin(0, 1), NewTexture::new(R8Unorm), [3, 3]);
    // The diagonal leaves two of the four standard sample positions on each side.
    assert_eq!(gpu.bytes(&texture), [204, 102, 0, 204, 204, 102, 0, 0, 0]);
}

#[test]
fn only_opengl_refuses_to_resolve_a_target_with_further_usages() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(Rgba8Unorm, [1, 1]);
    let (target, to) = (gpu.texture_of(spec.multisampled(), &[1, 2, 3, 4]), gpu.blank(spec));
    let result = gpu.run(|copier, encoder| {
        copier.copy_framebuffer(encoder, Framebuffer::new(&target), (&to).into(), [1, 1])
    });
    if gpu.is_gl() {
        assert!(matches!(result, Err(CopyError::Unsupported { .. })), "{result:?}");
    } else {
        assert_eq!(gpu.bytes(&to), [1, 2, 3, 4]);
    }
}

#[test]
fn a_target_may_be_copied_onto_itself() {
    let mut gpu = Gpu::new();
    let target = gpu.texture_of(Spec::new(R8Unorm, [4, 1]).usage(COPIES | RENDER), &[1, 2, 3, 4]);
    let (from, to) = (Framebuffer::new(&target), Place::new(&target).origin(1, 0));
    gpu.run(|copier, encoder| copier.copy_framebuffer(encoder, from, to, [3, 1])).unwrap();
    assert_eq!(gpu.bytes(&target), [1, 1, 2, 3]);
}

#[test]
fn a_texture_that_cannot_exist_is_an_error() {
    let mut gpu = Gpu::new();
    let target = gpu.blank(Spec::new(Rgba8Unorm, [4, 4]));
    let new = NewTexture::new(Rgba8Unorm);
    for (to, size) in [
        (new, [0, 4]),
        (new, [u32::MAX, 4]),
        (new.mip(20), [4, 4]),
        (new.mip(u32::MAX), [4, 4]),
        (new.cube_face(0), [4, 2]),
        (new.usage(TextureUsages::TRANSIENT), [4, 4]),
    ] {
        let result = gpu
            .run(|copier, encoder| copier.capture_framebuffer(encoder, Framebuffer::new(&target), to, size));
        assert!(matches!(result, Err(CopyError::InvalidTexture { .. })), "{to:?} at {size:?}: {result:?}");
    }
}

#[test]
fn faces_and_levels_are_defined_one_by_one_in_a_texture_that_exists() {
    let mut gpu = Gpu::new();
    let target =
        gpu.texture_of(Spec::new(R8Unorm, [7, 2]), &[1, 2, 3, 4, 5, 6, 7, 11, 12, 13, 14, 15, 16, 17]);
    let (from, new) = (Framebuffer::new(&target), NewTexture::new(R8Unorm));
    let define = |gpu: &mut Gpu, texture: &mut wgpu::Texture, x: u32, to, size| {
        let before = texture.clone();
        let from = from.origin(x as i32, 0);
        gpu.run(|copier, encoder| copier.capture_framebuffer_into(encoder, from, texture, to, size)).unwrap();
        *texture == before
    };
    let mut cube = capture(&mut gpu, from, new.cube_face(0), [2, 2]);
    for face in 1..6 {
        assert!(define(&mut gpu, &mut cube, face, new.cube_face(face), [2, 2]), "a face is drawn in place");
    }
    assert!(
        !define(&mut gpu, &mut cube, 6, new.cube_face(2).mip(1), [1, 1]),
        "a new level needs a new texture"
    );
    let faces: Vec<u8> = (0..6).flat_map(|face| [1, 2, 11, 12].map(|texel| texel + face)).collect();
    assert_eq!(gpu.copier.read_blocking((&cube).into(), [2, 2, 6]), Ok(faces));
    assert_eq!(gpu.copier.read_blocking(Place::new(&cube).mip(1), [1, 1, 6]), Ok(vec![0, 0, 7, 0, 0, 0]));

    define(&mut gpu, &mut cube, 0, new, [3, 1]);
    assert_eq!((cube.mip_level_count(), gpu.bytes(&cube)), (1, vec![1, 2, 3]), "another size starts anew");
}
