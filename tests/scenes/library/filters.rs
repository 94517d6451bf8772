//! The effects that turn one texture into another, and the noise.

use std::f64::consts::TAU;

use simtex::glam::{DVec2, DVec3, DVec4, dvec3, dvec4};
use simtex::{Filter, Sampler, TextureFormat, Wrap};

use super::{effect, layout_of, mask};
use crate::effects::noise::gradient_2d;
use crate::effects::points;
use crate::rig::{Field, Rig, assert_below, wrapped};

/// A filter whose source holds 32-bit floats, which the device cannot filter.
fn filter(name: &str, params: &str, source: &Field, wrap: Wrap) -> Rig {
    let mut rig = effect(name, params);
    let layout = layout_of(source).with_format(TextureFormat::Rgba32Float);
    rig.fill("source", layout.with_sampler(Sampler::new(wrap, Filter::Point)), source);
    rig
}

fn result(rig: &mut Rig) -> Field {
    rig.run(1);
    rig.read("result")
}

/// Uneven values from -1 to 1.
fn speckles(width: i32, height: i32) -> Field {
    let points = points(64, -1.0, 1.0);
    Field::new([width, height, 1], |x, y, _| points.at(x + y / 64, y + 7 * (x / 64), 0))
}

fn gaussian(source: &Field, sigma: f64, wrap: Wrap) -> Field {
    let reach = (5.0 * sigma) as i32;
    let weights: Vec<_> =
        (-reach..=reach).map(|step| (step, (-0.5 * (f64::from(step) / sigma).powi(2)).exp())).collect();
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    let blur = |texel: &dyn Fn(i32) -> DVec4| {
        weights.iter().map(|&(step, weight)| weight * texel(step)).sum::<DVec4>() / total
    };
    let [width, height, _] = source.size;
    let across =
        Field::new(source.size, |x, y, _| blur(&|step| source.at(wrapped(x + step, width, wrap), y, 0)));
    Field::new(source.size, |x, y, _| blur(&|step| across.at(x, wrapped(y + step, height, wrap), 0)))
}

#[test]
fn blur_is_a_gaussian_of_any_width_in_each_wrap_mode() {
    let speckles = speckles(45, 30);
    let source = Field::new(speckles.size, |x, y, _| 0.2 * speckles.at(x, y, 0) + mask(x < 12 && y > 8));
    for wrap in [Wrap::Clamp, Wrap::Repeat, Wrap::Mirror] {
        let mut rig = filter("blur", "sigma=0", &source, wrap);
        assert_below("blur: change at a sigma of 0", result(&mut rig).distance(&source), 1e-6);
        for sigma in [0.7, 2.9, 3.0, 11.0, 40.0] {
            rig.set("sigma", sigma);
            let error = result(&mut rig).distance(&gaussian(&source, sigma, wrap));
            assert_below(&format!("blur: error at {sigma} with {wrap:?}"), error, 3e-3);
        }
    }
}

#[test]
fn a_wide_blur_shades_no_more_than_a_narrow_one_and_neither_is_drawn_twice() {
    let [narrow, wide] = ["sigma=4", "sigma=64"].map(|sigma| {
        let mut rig = filter("blur", sigma, &speckles(128, 128), Wrap::Clamp);
        rig.run(1);
        let shaded = rig.shaded();
        rig.run(1);
        assert_eq!(rig.shaded(), 0);
        shaded
    });
    assert!(0 < wide && wide < narrow, "{wide} texels against {narrow}");
}

#[test]
fn bloom_adds_three_blurs_of_the_light_above_its_threshold() {
    let lamp = |x: i32, y: i32| mask((28..36).contains(&x) && (20..26).contains(&y));
    let source =
        Field::new([64, 48, 1], |x, y, _| DVec4::splat(0.5).max(lamp(x, y) * dvec4(4.0, 2.0, 1.0, 0.5)));
    let glowing = result(&mut filter("bloom", "strength=0.5 threshold=1 radius=0.25", &source, Wrap::Repeat));

    // Three quarters of the lamp's brightest channel lie above the threshold.
    let bright = Field::new(source.size, |x, y, _| lamp(x, y) * 0.75 * dvec4(4.0, 2.0, 1.0, 0.0));
    let added = glowing.sum() - source.sum();
    assert_below("bloom: error of the added light", added.distance(0.5 * bright.sum()) / added.x, 0.01);
    // Halving and doubling the size add about one texel squared to each variance.
    let blurs = [9.0, 3.0, 1.0].map(|part: f64| gaussian(&bright, (16.0 / part).hypot(1.0), Wrap::Repeat));
    let expected = Field::new(source.size, |x, y, _| {
        source.at(x, y, 0) + 0.5 * blurs.iter().map(|blur| blur.at(x, y, 0)).sum::<DVec4>() / 3.0
    });
    assert_below("bloom: error", glowing.distance(&expected), 0.04);
}

#[test]
fn distance_is_that_to_the_nearest_texel_on_the_other_side() {
    let is_inside =
        |x: i32, y: i32| (x - 6).pow(2) + (y - 9).pow(2) < 50 || (x == 30 && y > 14) || (x, y) == (21, 3);
    let source = Field::new([43, 27, 1], |x, y, _| 0.1 + 0.2 * mask(is_inside(x, y)));
    for wrap in [Wrap::Clamp, Wrap::Repeat] {
        let gap = |apart: i32, side: i32| {
            if wrap == Wrap::Repeat { apart.abs().min(side - apart.abs()) } else { apart }
        };
        let error =
            result(&mut filter("distance", "threshold=0.2", &source, wrap)).max(|[x, y, _], found| {
                let others = source.iter().filter(|([i, j, _], _)| is_inside(*i, *j) != is_inside(x, y));
                let least =
                    others.map(|([i, j, _], _)| gap(i - x, 43).pow(2) + gap(j - y, 27).pow(2)).min().unwrap();
                (found.x - (f64::from(least).sqrt() - 0.5) * if is_inside(x, y) { -1.0 } else { 1.0 }).abs()
            });
        assert_below("distance: error", error, 1e-4);
    }
}

fn bounds(field: &Field) -> [DVec4; 2] {
    [DVec4::min, DVec4::max].map(|pick| field.texels.iter().copied().reduce(pick).unwrap())
}

#[test]
fn measure_finds_the_least_greatest_mean_and_sum_at_any_size() {
    for (width, height) in [(1, 1), (9, 65), (1100, 3)] {
        let source = speckles(width, height);
        let ([least, greatest], mean, sum) = (bounds(&source), source.mean(), source.sum());
        let expected = Field { size: [4, 1, 1], texels: vec![least, greatest, mean, sum] };
        assert_below(
            "measure: error",
            result(&mut filter("measure", "", &source, Wrap::Clamp)).distance(&expected),
            1e-4,
        );
    }
}

#[test]
fn levels_stretches_each_channel_or_the_colours_together() {
    let speckles = speckles(20, 13);
    let source = Field::new(speckles.size, |x, y, _| speckles.at(x, y, 0) * dvec4(3.0, 1.0, 0.5, 0.0) + 0.75);
    let [least, greatest] = bounds(&source);
    let mut rig = filter("levels", "", &source, Wrap::Clamp);
    let stretched =
        Field::new(source.size, |x, y, _| ((source.at(x, y, 0) - least) / (greatest - least)).with_w(0.75));
    assert_below("levels: error", result(&mut rig).distance(&stretched), 1e-6);

    rig.set("linked", true);
    rig.set("gamma", 2);
    // Red has the widest range.
    let linked = Field::new(source.size, |x, y, _| {
        ((source.at(x, y, 0) - least.x) / (greatest.x - least.x)).map(f64::sqrt).with_w(0.75)
    });
    assert_below("levels: error when linked", result(&mut rig).distance(&linked), 1e-4);
}

fn assert_normals(rig: &mut Rig, slope: impl Fn(i32, i32) -> DVec2) {
    let error = result(rig).max(|[x, y, _], texel| {
        let normal = dvec3(-slope(x, y).x, slope(x, y).y, 1.0).normalize();
        (2.0 * texel.truncate() - 1.0).distance(normal)
    });
    assert_below("normals: error", error, 2e-3);
}

#[test]
fn normals_follow_the_slope_across_a_seam() {
    let wavenumber = TAU / 16.0;
    let phase = |x: i32, y: i32| wavenumber * f64::from(x + 2 * y);
    let source = Field::new([16, 8, 1], |x, y, _| DVec4::X * phase(x, y).sin());
    // A central difference of sin(kx) is sin(k) cos(kx).
    let slope =
        |x, y| 0.25 * 16.0 * DVec2::new(wavenumber.sin(), (2.0 * wavenumber).sin()) * phase(x, y).cos();
    assert_normals(&mut filter("normals", "relief=0.25", &source, Wrap::Repeat), slope);
}

#[test]
fn a_ramp_has_one_normal_up_to_its_edges_at_any_size() {
    for side in [8, 50] {
        let source = Field::by_uv([side, side], |uv| DVec4::X * (uv.x + 2.0 * uv.y));
        let mut rig = filter("normals", "relief=0.5 green_down=true", &source, Wrap::Clamp);
        assert_normals(&mut rig, |_, _| DVec2::new(0.5, -1.0));
    }
}

#[test]
fn noise_is_gradient_noise_at_any_size() {
    for side in [20, 48] {
        let noise = result(&mut effect("noise", &format!("size=({side},{side}) cells=4 octaves=1")));
        let expected = Field::by_uv([side, side], |uv| {
            DVec3::splat(0.5 + 0.5 * gradient_2d(4.0 * uv.extend(0.0))).extend(1.0)
        });
        // The last cells lead back to the first, which the model's do not.
        let inner = |[x, y, _]: [i32; 3], texel: DVec4| {
            mask(4 * x.max(y) < 3 * side).x * texel.distance(expected.at(x, y, 0))
        };
        assert_below("noise: error", noise.max(inner), 2e-3);
    }
}

#[test]
fn each_kind_of_noise_tiles_and_follows_its_seed() {
    let mut rig = effect("noise", "size=(96,64) cells=3 octaves=2");
    for kind in 0..4 {
        rig.set("kind", kind);
        let [first, second] = [1, 2].map(|seed| {
            rig.set("seed", seed);
            result(&mut rig)
        });
        assert!(first.distance(&second) > 0.2, "the seed changes too little");
        assert!(first.max(|_, texel| (texel.x - 0.5).abs()) <= 0.5);
        let steepest = |on_seam: bool| {
            first.max(|[x, y, _], texel| {
                let across = mask((x == 0) == on_seam).x * (texel.x - first.at(x - 1, y, 0).x).abs();
                across.max(mask((y == 0) == on_seam).x * (texel.x - first.at(x, y - 1, 0).x).abs())
            })
        };
        assert_below("noise: a step at the seam against one inside", steepest(true) / steepest(false), 1.2);
    }
}
