
// The low 32 bits of the clock, counted in units of 2^`exponent` seconds.
fn crt_clock_bits(exponent: i32) -> u32 {
    let shift = exponent + 32;
    let high = bitcast<i32>(crt.clock.y);
    if shift <= 0 {
        return select(0u, crt.clock.x << u32(-shift), shift > -32);
    } else if shift < 32 {
        return (crt.clock.x >> u32(shift)) | (crt.clock.y << u32(32 - shift));
    }
    return bitcast<u32>(high >> u32(min(shift - 32, 31)));
}

// `low_bits` less a whole number of periods. That number need only be near the quotient: the difference is
// then small, and so exact even though both terms have overflowed.
fn crt_reduce(low_bits: u32, quotient: f32, period: i32) -> i32 {
    let rest = bitcast<i32>(low_bits) - i32(quotient) * period;
    return rest - i32(round(f32(rest) / f32(period))) * period;
}

// Long division of the fixed-point clock by the mantissa of `seconds`, in two digits. It is done in integers,
// because compilers simplify away the error terms that floats would need.
fn crt_phase(seconds: f32) -> f32 {
    let bits = bitcast<u32>(abs(seconds));
    let period = i32((bits & 0x7fffffu) | 0x800000u);
    let exponent = i32(bits >> 23u) - 150;
    let coarse = crt_reduce(crt_clock_bits(exponent + 16), crt.time / abs(seconds) / 65536.0, period);
    let low_bits = (bitcast<u32>(coarse) << 16u) | (crt_clock_bits(exponent) & 0xffffu);
    let rest = crt_reduce(low_bits, f32(coarse) / f32(period) * 65536.0, period);
    let signed_rest = select(rest, -rest, seconds < 0.0);
    return min(f32(select(signed_rest, signed_rest + period, signed_rest < 0)) / f32(period), 0.99999994);
}
