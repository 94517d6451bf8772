//! `simtex::hash`, whose bits are promised to be the same everywhere.

use std::f64::consts::TAU;

use simtex::glam::{DVec3, DVec4, IVec3, dvec4};

use super::{apply, assert_model, points};
use crate::rig::{Field, assert_below};

/// PCG's 32-bit generator, with its RXS-M-XS output.
fn pcg(value: u32) -> u32 {
    let state = value.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
    let word = ((state >> ((state >> 28) + 4)) ^ state).wrapping_mul(277_803_737);
    (word >> 22) ^ word
}

fn key_bits(key: IVec3) -> u32 {
    key.to_array().iter().rev().fold(0, |bits, part| pcg(bits.wrapping_add(*part as u32)))
}

pub fn random3(key: IVec3) -> DVec3 {
    let first = key_bits(key);
    [first, pcg(first), pcg(pcg(first))].map(|bits| f64::from(bits >> 8) / f64::from(1 << 24)).into()
}

pub fn direction(key: IVec3) -> DVec3 {
    let (sin, cos) = (TAU * random3(key).x).sin_cos();
    DVec3::new(cos, sin, 0.0)
}

pub fn direction_3d(key: IVec3) -> DVec3 {
    let z = 2.0 * random3(key).y - 1.0;
    (direction(key) * (1.0 - z * z).sqrt()).with_z(z)
}

#[test]
fn gives_the_bits_of_a_cpu_model() {
    let keys = points(16, -1e6, 1e6);
    let key = |a: DVec4| a.truncate().as_ivec3();
    let bytes = |bits: u32| DVec4::from(bits.to_le_bytes().map(f64::from));
    let split = |call: &str| format!("vec4f((vec4u({call}) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u))");
    let exact = f64::MIN_POSITIVE;
    assert_model("hash", &split("lib::hash(bitcast<u32>(i32(a.x)))"), &keys, exact, |a| {
        bytes(pcg(key(a).x as u32))
    });
    assert_model("hash", &split("lib::hash_key(vec3i(a.xyz))"), &keys, exact, |a| bytes(key_bits(key(a))));
    assert_model("hash", "vec4f(lib::random3(vec3i(a.xyz)), lib::random(vec3i(a.xyz)))", &keys, exact, |a| {
        random3(key(a)).extend(random3(key(a)).x)
    });
    let ends = "vec4f(lib::random2(vec3i(a.xyz)), lib::unit_float(0u), lib::unit_float(0xffffffffu))";
    assert_model("hash", ends, &keys, exact, |a| {
        dvec4(random3(key(a)).x, random3(key(a)).y, 0.0, 1.0 - 0.5_f64.powi(24))
    });
}

#[test]
fn neighbouring_keys_give_even_and_unrelated_numbers() {
    let blank = Field::new([128, 128, 1], |_, _, _| DVec4::ZERO);
    let [numbers] = apply("hash", ["vec4f(lib::random3(crt_texel(in)) - 0.5, 0.0)"], &blank);
    let correlation = |other: &dyn Fn(i32, i32) -> DVec4| {
        12.0 * Field::new(numbers.size, |x, y, _| numbers.at(x, y, 0) * other(x, y)).mean().truncate()
    };
    // Four standard errors.
    let limit = 4.0 / 128.0;
    assert_below("hash: bias", numbers.mean().abs().max_element() * 12_f64.sqrt(), limit);
    assert_below(
        "hash: variance",
        (correlation(&|x, y| numbers.at(x, y, 0)) - 1.0).abs().max_element(),
        limit,
    );
    assert_below("hash: along x", correlation(&|x, y| numbers.at(x + 1, y, 0)).abs().max_element(), limit);
    assert_below("hash: along y", correlation(&|x, y| numbers.at(x, y + 1, 0)).abs().max_element(), limit);
    let turned =
        correlation(&|x, y| dvec4(numbers.at(x, y, 0).y, numbers.at(x, y, 0).z, numbers.at(x, y, 0).x, 0.0));
    assert_below("hash: between components", turned.abs().max_element(), limit);
}

#[test]
fn directions_have_length_one_and_favour_no_axis() {
    let calls = [
        "vec4f(lib::random_direction(crt_texel(in)), 0.0, 0.0)",
        "vec4f(lib::random_direction_3d(crt_texel(in)), 0.0)",
    ];
    let shares = [dvec4(1.0, 1.0, 0.0, 0.0) / 2.0, dvec4(1.0, 1.0, 1.0, 0.0) / 3.0];
    for (directions, share) in apply("hash", calls, &points(128, 0.0, 1.0)).iter().zip(shares) {
        let squares = Field::new(directions.size, |x, y, z| directions.at(x, y, z).powf(2.0));
        assert_below(
            "direction: length",
            directions.max(|_, direction| (direction.length() - 1.0).abs()),
            1e-3,
        );
        assert_below("direction: mean", directions.mean().length(), 0.02);
        assert_below("direction: share of each axis", squares.mean().distance(share), 0.02);
    }
}
