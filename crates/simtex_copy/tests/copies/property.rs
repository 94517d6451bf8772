//! Random copies against two judges: wgpu says whether a copy is valid, and the CPU model what it does.

use std::collections::BTreeMap;

use simtex_copy::{
    CopyError, Extent, validate_copy, validate_region, validate_reinterpret, validate_subresource,
};
use wgpu::{Texture, TextureFormat, TextureUsages};

use crate::cases::{Case, Form};
use crate::common::{Gpu, Image, Kind, Random, Spec, Spot};

const CASES: u64 = 2000;

#[test]
fn copies_agree_with_wgpu_and_the_model() {
    let cases = std::env::var("COPY_CASES").map_or(CASES, |count| count.parse().expect("a number"));
    let mut gpu = Gpu::new();
    let mut seen = BTreeMap::<String, u32>::new();
    for seed in 0..cases {
        let mut random = Random::new(seed);
        let case = Case::draw(&mut random, gpu.device.features());
        let outcome = check(&mut gpu, &mut random, case, &format!("seed {seed}, {case:?}"));
        for label in labels(case, &outcome) {
            *seen.entry(label).or_default() += 1;
        }
    }
    println!("{seen:#?}");

    // A generator that stopped reaching some part would otherwise pass in silence.
    let mut wanted = vec!["Whole", "Subresource", "Region", "Reinterpret", "one mip", "sRGB pair", "empty"];
    wanted.extend(["MissingUsage", "MipOutOfRange", "OutOfBounds", "PartialSubresource", "Unaligned"]);
    wanted.extend(["InvalidAspect", "FormatMismatch", "NotReinterpretable", "SampleCountMismatch"]);
    wanted.extend(["SizeMismatch", "MipCountMismatch"]);
    wanted.extend(if gpu.is_gl() { &["Unsupported"][..] } else { &["compressed", "depth", "multisampled"] });
    let pairs = Kind::ALL.iter().flat_map(|from| Kind::ALL.map(|to| format!("{from:?} to {to:?}")));
    for label in wanted.into_iter().map(String::from).chain(pairs) {
        assert!(seen.get(&label).is_some_and(|&count| count >= 3), "too few cases of {label}");
    }
}

fn check(gpu: &mut Gpu, random: &mut Random, case: Case, context: &str) -> Result<(), CopyError> {
    let verdict = validate(case);
    let steps = steps(case);
    let valid = steps.as_ref().is_some_and(|steps| steps.iter().all(|&step| wgpu_accepts(gpu, step)));
    assert_eq!(verdict.is_ok(), valid, "{verdict:?} is not wgpu's verdict: {context}");

    let (source, before) = prepare(gpu, random, case.source);
    let (destination, mut expected) = if case.one_texture {
        (source.clone(), before.clone())
    } else {
        prepare(gpu, random, case.destination)
    };
    let outcome = record(gpu, random, case, [&source, &destination], context);
    if verdict.is_ok() && !is_supported(gpu, case) {
        assert!(matches!(outcome, Err(CopyError::Unsupported { .. })), "{outcome:?}: {context}");
    } else {
        assert_eq!(outcome, verdict, "{context}");
    }

    for step in steps.iter().flatten().filter(|_| outcome.is_ok()) {
        expected.write(step.to, blocks(*step), &before.read(step.from, blocks(*step)));
    }
    for (texture, image) in [(&destination, &expected), (&source, &before)] {
        if is_visible(gpu, image.spec) {
            gpu.assert_holds(texture, image, context);
        }
        if case.one_texture {
            break;
        }
    }
    outcome
}

fn validate(case: Case) -> Result<(), CopyError> {
    let (source, destination) = (case.source.info(), case.destination.info());
    let (from, to) = (case.from.place(source), case.to.place(destination));
    match case.form {
        Form::Whole => validate_copy(source, destination),
        Form::Subresource => validate_subresource(from, to),
        Form::Region => validate_region(from, to, case.size),
        Form::Reinterpret => validate_reinterpret(from, to, case.size),
    }
}

/// Records the copy, and after a refusal shows that the same encoder still works.
fn record(
    gpu: &mut Gpu,
    random: &mut Random,
    case: Case,
    [source, destination]: [&Texture; 2],
    context: &str,
) -> Result<(), CopyError> {
    let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
    let (from, to) = (case.from.place(source), case.to.place(destination));
    let (copier, mut encoder) = (&mut gpu.copier, gpu.device.create_command_encoder(&Default::default()));
    let outcome = match case.form {
        Form::Whole => copier.copy(&mut encoder, source, destination),
        Form::Subresource => copier.copy_subresource(&mut encoder, from, to),
        Form::Region => copier.copy_region(&mut encoder, from, to, case.size),
        Form::Reinterpret => copier.reinterpret(&mut encoder, from, to, case.size),
    };
    let witness = outcome.is_err().then(|| {
        let image = Image::noise(random, Spec::new(TextureFormat::Rgba8Unorm, [1, 1]));
        let (from, to) = (gpu.texture(&image), gpu.blank(image.spec));
        encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), to.size());
        (to, image)
    });
    gpu.queue.submit([encoder.finish()]);
    if let Some(error) = pollster::block_on(scope.pop()) {
        panic!("{error}: {context}");
    }
    if let Some((texture, image)) = witness {
        gpu.assert_holds(&texture, &image, context);
    }
    outcome
}

/// The case as region copies, or `None` if its form does not allow the two sizes.
fn steps(case: Case) -> Option<Vec<Case>> {
    let Case { source, destination, from, to, .. } = case;
    match case.form {
        Form::Whole => {
            let step = |mip| {
                let corner = Spot::new(mip, [0; 3]);
                let fits = source.mips == destination.mips && source.texels(mip) == destination.texels(mip);
                fits.then_some(Case { from: corner, to: corner, size: source.physical(mip), ..case })
            };
            (0..source.mips).map(step).collect()
        }
        Form::Subresource => {
            let [width, height, _] = source.physical(from.mip);
            let fits = source.texels(from.mip)[..2] == destination.texels(to.mip)[..2];
            fits.then(|| vec![Case { size: [width, height, 1], ..case }])
        }
        Form::Region | Form::Reinterpret => Some(vec![case]),
    }
}

fn blocks(step: Case) -> [u32; 3] {
    [0, 1, 2].map(|axis| step.size[axis] / step.source.block()[axis])
}

/// wgpu's verdict, with the extensions taken out: it gets two textures, top-left origins, and the two sides
/// of a reinterpretation one at a time.
fn wgpu_accepts(gpu: &Gpu, step: Case) -> bool {
    let Case { source, destination, from, to, size, .. } = step;
    let bare = |sides: [(Spec, Spot); 2], size: [u32; 3]| {
        let textures = sides.map(|(spec, _)| gpu.blank(spec));
        let [from, to] = [0, 1].map(|side| {
            let (spec, spot) = sides[side];
            let [x, y, z] = spot.corner(spec, size[1]);
            let (texture, origin) = (&textures[side], wgpu::Origin3d { x, y, z });
            wgpu::TexelCopyTextureInfo { texture, mip_level: spot.mip, origin, aspect: spot.aspect }
        });
        let copy = || {
            let mut encoder = gpu.encoder();
            encoder.copy_texture_to_texture(from, to, Extent::from(size).into());
            encoder.finish();
        };
        gpu.objection(copy).is_none()
    };
    let formats = [source.format, destination.format];
    if step.form != Form::Reinterpret || formats[0].remove_srgb_suffix() == formats[1].remove_srgb_suffix() {
        return bare([(source, from), (destination, to)], size);
    }
    let twin = |spec: Spec| spec.usage(spec.usage | TextureUsages::COPY_SRC | TextureUsages::COPY_DST);
    formats.iter().all(TextureFormat::has_color_aspect)
        && formats[0].block_copy_size(None) == formats[1].block_copy_size(None)
        && (source.samples, destination.samples) == (1, 1)
        && bare([(source, from), (twin(source), from)], size)
        && bare([(twin(destination), to), (destination, to)], destination.scaled(blocks(step)))
}

fn is_supported(gpu: &Gpu, case: Case) -> bool {
    let [from, to] = [case.source, case.destination].map(|spec| gpu.copier.support(spec.format));
    match case.form {
        _ if case.source.samples > 1 => from.copy_multisampled,
        _ if case.source.kind() == Kind::Cube && !from.copy_from_cube => false,
        Form::Reinterpret if case.source.format.has_color_aspect() => {
            from.reinterpret_from && to.reinterpret_to
        }
        _ => from.copy,
    }
}

/// A texture and its model. Some stay unwritten, because wgpu zeroes those lazily.
fn prepare(gpu: &Gpu, random: &mut Random, spec: Spec) -> (Texture, Image) {
    let support = gpu.copier.support(spec.format);
    let writable = spec.usage.contains(TextureUsages::COPY_DST) && (support.upload || support.copy);
    if writable && random.percent(80) {
        let mut image = Image::noise(random, spec);
        if gpu.is_gl() {
            // A NaN whose payload a detour changed could no longer be recognised once reinterpreted.
            image.merge_narrow_nans();
        }
        (gpu.texture(&image), image)
    } else {
        (gpu.blank(spec), Image::zeroed(spec))
    }
}

fn is_visible(gpu: &Gpu, spec: Spec) -> bool {
    if spec.samples > 1 {
        // OpenGL keeps no samples in a texture with copy usages.
        !gpu.is_gl()
    } else {
        spec.usage.contains(TextureUsages::COPY_SRC) && gpu.can_read(spec)
    }
}

/// What a case counts towards: its error's name, or all that an accepted copy exercised.
fn labels(case: Case, outcome: &Result<(), CopyError>) -> Vec<String> {
    let Case { source, destination, .. } = case;
    if let Err(error) = outcome {
        return vec![format!("{error:?}").chars().take_while(char::is_ascii_alphabetic).collect()];
    }
    if matches!(case.form, Form::Region | Form::Reinterpret) && case.size.contains(&0) {
        return vec!["empty".into()];
    }
    let traits = [
        ("accepted", true),
        ("one mip", case.one_texture && case.form == Form::Region && case.from.mip == case.to.mip),
        ("sRGB pair", case.form != Form::Reinterpret && source.format != destination.format),
        ("compressed", source.format.is_compressed()),
        ("depth", source.format.is_depth_stencil_format()),
        ("multisampled", source.samples > 1),
    ];
    let traits = traits.into_iter().filter(|(_, holds)| *holds).map(|(label, _)| label.into());
    traits
        .chain([format!("{:?}", case.form), format!("{:?} to {:?}", source.kind(), destination.kind())])
        .collect()
}
