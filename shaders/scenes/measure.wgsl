// The passes of `simtex::measure`. Adding up in a tree also keeps the rounding error of a large sum small.

// How many texels the source has.
@group(1) @binding(0) var<uniform> count: f32;
@group(1) @binding(1) var source: texture_2d<f32>;

const BLOCK = 8;
// What a texel of a stage holds is its x modulo 3.
const LEAST = 0;
const GREATEST = 1;
const SUM = 2;

// One figure of the cells from `first` up to `end`. A cell is `stride` texels wide, and `slot` picks one of them.
fn reduce(figure: i32, first: vec2i, end: vec2i, stride: i32, slot: i32) -> vec4f {
    let last = min(end, vec2i(textureDimensions(source)) / vec2i(stride, 1));
    var least = textureLoad(source, vec2i(first.x * stride + slot, first.y), 0);
    var greatest = least;
    var sum = vec4f(0.0);
    for (var y = first.y; y < last.y; y++) {
        for (var x = first.x; x < last.x; x++) {
            let value = textureLoad(source, vec2i(x * stride + slot, y), 0);
            least = min(least, value);
            greatest = max(greatest, value);
            sum += value;
        }
    }
    return select(select(sum, greatest, figure == GREATEST), least, figure == LEAST);
}

@fragment
fn gather(in: Fragment) -> @location(0) vec4f {
    let first = crt_texel(in).xy / vec2i(3, 1) * BLOCK;
    return reduce(crt_texel(in).x % 3, first, first + BLOCK, 1, 0);
}

@fragment
fn merge(in: Fragment) -> @location(0) vec4f {
    let first = crt_texel(in).xy / vec2i(3, 1) * BLOCK;
    let figure = crt_texel(in).x % 3;
    return reduce(figure, first, first + BLOCK, 3, figure);
}

@fragment
fn finish(in: Fragment) -> @location(0) vec4f {
    let figure = min(crt_texel(in).x, SUM);
    let whole = reduce(figure, vec2i(0), vec2i(textureDimensions(source)), 3, figure);
    return select(whole, whole / count, crt_texel(in).x == 2);
}
