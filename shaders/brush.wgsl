// Shapes for stamps.

/// In a zone along a line: 0 on the line, and 1 at the rim, round ends included. In a square zone it is the
/// distance from the centre, so one pass serves for dabs and for strokes.
fn stroke_distance(in: Fragment) -> f32 {
    let size = crt_zone_size(in);
    let width = min(size.x, size.y);
    let past_line = max(abs(2.0 * in.local_uv - 1.0) * size - (size - width), vec2f(0.0));
    return length(past_line) / width;
}
