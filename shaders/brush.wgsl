// Shapes for stamps.

/// In a zone along a line: 0 on the line, and 1 at the rim, round ends included. In a square zone it is the
/// distance from the centre, so one pass serves for dabs and for strokes.
fn stroke_distance(in: Fragment) -> f32 {
    let size = crt_zone_size(in);
    let width = min(size.x, size.y);
    let past_line = max(abs(2.0 * in.local_uv - 1.0) * size - (size - width), vec2f(0.0));
    return length(past_line) / width;
}

/// Where this texel lies from the start of the line (xy) and from its end (zw), in units of half its width. The
/// first of each pair runs along the line, and the second across it. In a square zone both ends are the centre.
fn stroke_offsets(in: Fragment) -> vec4f {
    let size = crt_zone_size(in);
    let width = min(size.x, size.y);
    let from_center = (2.0 * in.local_uv - 1.0) * size;
    return vec4f(from_center + (size - width), from_center - (size - width)) / width;
}

/// The unit vector from the start of the line to its end, in texels. It takes derivatives, so call it before any branch.
fn stroke_direction(in: Fragment) -> vec2f {
    return normalize(vec2f(dpdx(in.local_uv.x), dpdy(in.local_uv.x)));
}
