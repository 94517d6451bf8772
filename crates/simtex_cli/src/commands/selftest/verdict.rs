//! Runs one case, and compares its texels with the formula and with reference mode.

use std::fmt;

use anyhow::{Context, Result, anyhow, bail};
use simtex::wgpu::DownlevelFlags;
use simtex::{FileFormat, Gpu, Library, Options, Region, Scene, Simulation, Texels, TextureFormat};

use super::cases::Case;

const SHADERS: [(&str, &str); 5] = [
    ("kernels.wgsl", include_str!("kernels.wgsl")),
    ("flat.wgsl", include_str!("flat.wgsl")),
    ("layers.wgsl", include_str!("layers.wgsl")),
    ("pair.wgsl", include_str!("pair.wgsl")),
    ("integers.wgsl", include_str!("integers.wgsl")),
];

pub enum Verdict {
    Passed,
    /// The adapter says that it cannot do this, which is no error.
    Skipped(String),
    Failed(anyhow::Error),
}

impl Verdict {
    pub fn of(case: &Case, gpu: &Gpu) -> Self {
        if let Some((format, usage)) = case.needs.filter(|&(format, usage)| !gpu.supports(format, usage)) {
            return Self::Skipped(format!("{format:?} lacks {usage:?}"));
        }
        let downlevel = gpu.adapter().get_downlevel_capabilities().flags;
        if case.needs_compute && !downlevel.contains(DownlevelFlags::COMPUTE_SHADERS) {
            return Self::Skipped("there are no compute shaders".to_owned());
        }
        check(case, gpu).map_or_else(Self::Failed, |()| Self::Passed)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passed => f.write_str("ok"),
            Self::Skipped(reason) => write!(f, "skipped: {reason}"),
            Self::Failed(error) => write!(f, "FAILED\n    {}", format!("{error:#}").replace('\n', "\n    ")),
        }
    }
}

fn check(case: &Case, gpu: &Gpu) -> Result<()> {
    let reference = render(case, gpu, true).context("in reference mode")?;
    compare(&reference, case.tolerance, |[x, y, layer], found| {
        let [_, green, blue, alpha] = found;
        [(case.red)(x.into(), y.into(), layer.into()), green, blue, alpha]
    })
    .context("reference mode against the formula")?;
    let optimised = render(case, gpu, false)?;
    compare(&optimised, 0.0, |[x, y, layer], _| reference.get(x, y, layer).unwrap_or([f64::NAN; 4]))
        .context("against reference mode")
}

fn render(case: &Case, gpu: &Gpu, reference: bool) -> Result<Texels> {
    let mut simulation = Simulation::new(gpu);
    simulation.world_mut().resource_mut::<Options>().reference = reference;
    let mut library = simulation.world_mut().resource_mut::<Library>();
    SHADERS.into_iter().for_each(|(path, source)| library.insert(path, source));
    library.insert("ramp.npy", ramp()?);
    let Case { texture, others, buffers, groups, timeline, .. } = case;
    let text = format!(
        r#"(textures: {{"t": ({texture}), {others}}}, buffers: {{{buffers}}}, groups: {{{groups}}}, timeline: {{{timeline}}})"#
    );
    simulation.spawn(&Scene::parse(text, "selftest.ron")?);
    simulation.run(case.frames)?;
    let texture = simulation.find("t").ok_or_else(|| anyhow!("the scene has lost its texture"))?;
    Ok(simulation.read_region(texture, Region::default().with_mip(case.mip))?)
}

/// An image of 8 x 8 texels that holds x + 8y.
fn ramp() -> Result<Vec<u8>> {
    let bytes = (0..64u8).flat_map(|value| f32::from(value).to_le_bytes()).collect();
    Ok(Texels::new(TextureFormat::R32Float, [8, 8, 1], bytes)?.encode(FileFormat::Npy)?)
}

fn compare(texels: &Texels, tolerance: f64, expected: impl Fn([u32; 3], [f64; 4]) -> [f64; 4]) -> Result<()> {
    let [width, height, _] = texels.size();
    let mut wrong = (0..).zip(texels.iter()).filter_map(|(index, found)| {
        let place = [index % width, index / width % height, index / width / height];
        let expected = expected(place, found);
        let is_near =
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
        (!is_near).then_some((place, found, expected))
    });
    let Some(([x, y, layer], found, expected)) = wrong.next() else { return Ok(()) };
    bail!(
        "{} of {} texels are wrong; x {x}, y {y}, layer {layer} is {found:?}, and should be {expected:?}",
        1 + wrong.count(),
        texels.iter().len(),
    )
}

#[cfg(test)]
mod tests {
    use super::super::cases::CASES;
    use super::*;

    #[test]
    fn a_wrong_texel_and_an_error_both_fail_and_say_why() {
        let gpu = Gpu::headless().unwrap();
        let wrong = Case { red: |x, y, _| if y == 2.0 { -1.0 } else { x + 8.0 * y }, ..CASES[0] };
        let text = Verdict::of(&wrong, &gpu).to_string();
        assert!(text.starts_with("FAILED") && text.contains("8 of 64 texels are wrong; x 0, y 2"), "{text}");

        let text = Verdict::of(&Case { texture: "size: D2(0, 1)", ..CASES[0] }, &gpu).to_string();
        assert!(text.starts_with("FAILED") && text.contains("has no texels"), "{text}");
    }
}
