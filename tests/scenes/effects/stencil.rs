//! `simtex::stencil`, on uneven fields and up to their borders.

use simtex::glam::{DVec4, dvec4};
use simtex::{Filter, Sampler, SimTexture, Wrap};

use super::{apply, applying, assert_field, assert_model, points};
use crate::rig::{Field, wrapped};

#[test]
fn stencils_on_previous_wrap_with_it() {
    let field = points(8, -1.0, 1.0);
    let calls = [
        "lib::neighbor_sum(in)",
        "lib::laplacian(in)",
        "lib::laplacian9(in)",
        "vec4f(lib::gradient(in, 0u), lib::gradient(in, 3u))",
    ];
    let [sum, five, nine, slopes] = apply("stencil", calls, &field);
    let at = |x, y| field.at(x, y, 0);

    assert_field(calls[0], &sum, 1e-5, |x, y, _| {
        (0..9).map(|i| at(x + i % 3 - 1, y + i / 3 - 1)).sum::<DVec4>() - at(x, y)
    });
    assert_field(calls[1], &five, 1e-5, |x, y, _| {
        at(x - 1, y) + at(x + 1, y) + at(x, y - 1) + at(x, y + 1) - 4.0 * at(x, y)
    });
    assert_field(calls[2], &nine, 1e-5, |x, y, _| field.laplacian9(x, y));
    assert_field(calls[3], &slopes, 1e-5, |x, y, _| {
        let (across, down) = (at(x + 1, y) - at(x - 1, y), at(x, y + 1) - at(x, y - 1));
        dvec4(across.x, down.x, across.w, down.w) / 2.0
    });
}

#[test]
fn settle_zeroes_a_texel_only_if_every_channel_is_small() {
    let mut field = points(16, -1.0, 1.0);
    field.texels[..2].copy_from_slice(&[dvec4(0.5, -0.5, 0.5, -0.5), dvec4(0.0, 0.0, 0.0, -0.75)]);
    assert_model("stencil", "lib::settle(a, 0.75)", &field, 1e-9, |a| {
        if a.abs().max_element() < 0.75 { DVec4::ZERO } else { a }
    });
}

#[test]
fn shrink_moves_each_channel_towards_zero_and_no_further() {
    let amounts = dvec4(0.0, 0.25, 0.5, 2.0);
    assert_model(
        "stencil",
        "lib::shrink(a, vec4f(0.0, 0.25, 0.5, 2.0))",
        &points(16, -1.0, 1.0),
        1e-6,
        |a| a.signum() * (a.abs() - amounts).max(DVec4::ZERO),
    );
}

#[test]
fn a_wrapped_load_follows_each_axis_of_the_wrap_mode() {
    let field = points(8, -1.0, 1.0);
    let calls = [
        "lib::texture_load_wrapped(previous, previous_sampler, 5 * crt_texel(in).xy - 18)",
        "textureLoad(previous, lib::wrap_texel(5 * crt_texel(in).xy - 18, vec2i(8)), 0)",
    ];
    for (across, down) in [(Wrap::Repeat, Wrap::Clamp), (Wrap::Mirror, Wrap::Repeat)] {
        for call in calls {
            let mut rig = applying("stencil", call, &field);
            rig.get::<SimTexture>("t").sampler = Sampler::new(across, Filter::Point).with_wrap_v(down);
            rig.run(1);
            assert_field(call, &rig.read("t"), 1e-9, |x, y, _| {
                field.at(wrapped(5 * x - 18, 8, across), wrapped(5 * y - 18, 8, down), 0)
            });
        }
    }
}

#[test]
fn the_laplacian_of_a_volume_reads_six_neighbours() {
    let field = Field { size: [4, 5, 5], ..points(10, -1.0, 1.0) };
    let [output] = apply("stencil", ["lib::laplacian_3d(in)"], &field);
    assert_field("laplacian_3d", &output, 1e-5, |x, y, z| {
        let side = |d: i32| field.at(x + d, y, z) + field.at(x, y + d, z) + field.at(x, y, z + d);
        side(-1) + side(1) - 6.0 * field.at(x, y, z)
    });
}

#[test]
fn stencils_on_a_texture_clamp_at_its_border() {
    let field = points(8, -1.0, 1.0);
    let calls = [
        "lib::texture_load_clamped(previous, 3 * crt_texel(in).xy - 8)",
        "vec4f(lib::texture_gradient(previous, crt_texel(in).xy, 2u),
            lib::texture_divergence(previous, crt_texel(in).xy), lib::texture_curl(previous, crt_texel(in).xy))",
    ];
    let [loaded, derivatives] = apply("stencil", calls, &field);
    let at = |x: i32, y: i32| field.at(x.clamp(0, 7), y.clamp(0, 7), 0);

    assert_field("texture_load_clamped", &loaded, 1e-9, |x, y, _| at(3 * x - 8, 3 * y - 8));
    assert_field("texture gradient, divergence and curl", &derivatives, 1e-5, |x, y, _| {
        let (across, down) = (at(x + 1, y) - at(x - 1, y), at(x, y + 1) - at(x, y - 1));
        dvec4(across.z, down.z, across.x + down.y, across.y - down.x) / 2.0
    });
}
