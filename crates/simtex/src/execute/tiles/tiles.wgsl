// Lists the tiles that are awake, and those that an update has changed. `plan::calm` tells the whole story.
// A rectangle is a vec4 of its left, top, right and bottom, the last two exclusive. `Scalar` is put in front.

const TILE = 32;
const BLOCK = 8;
const NOTHING = vec4i(1 << 20, 1 << 20, -(1 << 20), -(1 << 20));

struct Tile {
    changed_at: atomic<u32>,
    // Holds all the tile's changes after the tick `box_after`, in a byte for each side.
    box: u32,
    box_after: u32,
}

struct Block {
    changed_at: atomic<u32>,
    tiles: array<Tile, BLOCK>,
}

struct Source {
    size: vec2i,
    radius: vec2i,
    first_block: i32,
    after: u32,
    wraps: i32,
    padding: u32,
}

struct Flag {
    first_block: i32,
    tick: u32,
    padding: vec2u,
}

struct Dispatch {
    size: vec2i,
    index: u32,
    list: u32,
    boxes: vec2u,
    source_count: u32,
    flag_count: u32,
    sources: array<Source, 12>,
    flags: array<Flag, 8>,
}

// The arguments of an indirect draw, and the area that a dispatch has listed or flagged.
struct Counts {
    vertices: u32,
    instances: atomic<u32>,
    first_vertex: u32,
    first_instance: u32,
    texels: atomic<u32>,
}

@group(0) @binding(0) var<uniform> dispatch: Dispatch;
@group(0) @binding(1) var<storage, read_write> arena: array<Block>;
@group(0) @binding(2) var<storage, read_write> list: array<vec4i>;
@group(0) @binding(3) var<storage, read_write> counts: array<Counts>;
@group(0) @binding(4) var<storage> boxes: array<vec4i>;
@group(1) @binding(0) var front: texture_2d<Scalar>;
@group(1) @binding(1) var back: texture_2d<Scalar>;

fn is_empty(rect: vec4i) -> bool {
    return any(rect.xy >= rect.zw);
}

fn clip(rect: vec4i, bounds: vec4i) -> vec4i {
    return vec4i(max(rect.xy, bounds.xy), min(rect.zw, bounds.zw));
}

fn joined(found: vec4i, rect: vec4i) -> vec4i {
    if is_empty(rect) {
        return found;
    }
    return vec4i(min(found.xy, rect.xy), max(found.zw, rect.zw));
}

// The texels that a rectangle covers in a texture of another size.
fn rescaled(rect: vec4i, size: vec2i, other: vec2i) -> vec4i {
    return (rect * other.xyxy + vec4i(0, 0, size - 1)) / size.xyxy;
}

// The tiles that a rectangle overlaps.
fn tiles_of(rect: vec4i) -> vec4i {
    return (rect + vec4i(0, 0, TILE - 1, TILE - 1)) >> vec4u(5);
}

fn block_of(tile: vec2i, first_block: i32, width: i32) -> i32 {
    return first_block + tile.y * ((width + BLOCK * TILE - 1) >> 8) + (tile.x >> 3);
}

fn unpack_box(box: u32) -> vec4i {
    return vec4i((vec4u(box) >> vec4u(0, 8, 16, 24)) & vec4u(0xff));
}

// A rectangle round all that has changed in a region of a source.
fn changed_in(source: Source, region: vec4i) -> vec4i {
    let tiles = tiles_of(region);
    var found = NOTHING;
    for (var y = tiles.y; y < tiles.w; y++) {
        for (var start = tiles.x; start < tiles.z; start = (start | (BLOCK - 1)) + 1) {
            let block = block_of(vec2i(start, y), source.first_block, source.size.x);
            if atomicLoad(&arena[block].changed_at) <= source.after {
                continue;
            }
            for (var x = start; x < min(tiles.z, (start | (BLOCK - 1)) + 1); x++) {
                let tile = &arena[block].tiles[x & (BLOCK - 1)];
                if atomicLoad(&(*tile).changed_at) > source.after {
                    let is_held = (*tile).box_after <= source.after;
                    let box = select(vec4i(0, 0, TILE, TILE), unpack_box((*tile).box), is_held);
                    found = joined(found, clip(box + TILE * vec4i(x, y, x, y), region));
                }
            }
        }
    }
    return found;
}

// A rectangle round the texels of an area that read something which has changed.
// `turns_to_search` in `plan::calm` bounds these loops and those of `changed_in`, and has to change with them.
fn awake_in(area: vec4i) -> vec4i {
    var found = NOTHING;
    for (var index = dispatch.boxes.x; index < dispatch.boxes.y; index++) {
        found = joined(found, clip(boxes[index], area));
    }
    for (var index = 0u; index < dispatch.source_count; index++) {
        let source = dispatch.sources[index];
        let whole = vec4i(0, 0, source.size);
        let reach = vec4i(-source.radius, source.radius);
        let read = rescaled(area, dispatch.size, source.size) + reach;
        // A read past an edge lands in a copy of the source that lies beside it.
        let turns = source.wraps * vec4i(-vec2i(read.xy < vec2i(0)), vec2i(read.zw > source.size));
        for (var y = turns.y; y <= turns.w; y++) {
            for (var x = turns.x; x <= turns.z; x++) {
                let shift = vec4i(x, y, x, y) * source.size.xyxy;
                let changed = changed_in(source, clip(read - shift, whole));
                if !is_empty(changed) {
                    let reached = rescaled(clip(changed + shift + reach, whole), source.size, dispatch.size);
                    found = joined(found, clip(reached, area));
                }
            }
        }
    }
    return found;
}

// Notes a change within one tile. Of the threads that do so in one tick, only the first gets true.
fn set_flag(map: Flag, rect: vec4i) -> bool {
    let at = tiles_of(rect).xy;
    let block = block_of(at, map.first_block, dispatch.size.x);
    let tile = &arena[block].tiles[at.x & (BLOCK - 1)];
    let before = atomicExchange(&(*tile).changed_at, map.tick);
    if before == map.tick {
        return false;
    }
    let box = rect - TILE * at.xyxy;
    let earlier = unpack_box((*tile).box);
    if any(clip(earlier, box) != earlier) {
        (*tile).box_after = before;
    }
    (*tile).box = u32(box.x | (box.y << 8) | (box.z << 16) | (box.w << 24));
    atomicStore(&arena[block].changed_at, map.tick);
    return true;
}

fn count(rect: vec4i) {
    atomicAdd(&counts[dispatch.index].texels, u32((rect.z - rect.x) * (rect.w - rect.y)));
}

// One thread for each block. Most find nothing in it, and are done.
@compute @workgroup_size(8, 8)
fn list_tiles(@builtin(global_invocation_id) id: vec3u) {
    let corner = vec2i(id.yx) * vec2i(BLOCK * TILE, TILE);
    let block = clip(vec4i(corner, corner + vec2i(BLOCK * TILE, TILE)), vec4i(0, 0, dispatch.size));
    if is_empty(block) {
        return;
    }
    let awake = awake_in(block);
    for (var x = awake.x & -TILE; x < awake.z; x += TILE) {
        let rect = awake_in(clip(vec4i(x, block.y, x + TILE, block.w), awake));
        if !is_empty(rect) {
            list[atomicAdd(&counts[dispatch.index].instances, 1u)] = rect;
            count(rect);
            for (var index = 0u; index < dispatch.flag_count; index++) {
                set_flag(dispatch.flags[index], rect);
            }
        }
    }
}

// Bits are compared, so that a NaN equals itself and -0 differs from 0.
fn differs(texel: vec2i) -> bool {
    return any(bitcast<vec4u>(textureLoad(front, texel, 0)) != bitcast<vec4u>(textureLoad(back, texel, 0)));
}

// One workgroup for each rectangle. One texel that differs flags all of it, so a busy tile is the cheapest.
@compute @workgroup_size(8, 8)
fn compare(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_id) id: vec3u,
) {
    let map = dispatch.flags[0];
    let listed = atomicLoad(&counts[dispatch.list].instances);
    for (var index = group.x; index < listed; index += groups.x) {
        let rect = list[index];
        let at = tiles_of(rect).xy;
        let changed_at = &arena[block_of(at, map.first_block, dispatch.size.x)].tiles[at.x & (BLOCK - 1)].changed_at;
        for (var y = rect.y + i32(id.y); y < rect.w; y += 8) {
            // This is no `break`, since Direct3D's FXC may refuse a loop that ends on what other threads write.
            if atomicLoad(changed_at) == map.tick {
                continue;
            }
            var is_changed = false;
            for (var x = rect.x + i32(id.x); x < rect.z; x += 8) {
                is_changed |= differs(vec2i(x, y));
            }
            if is_changed && set_flag(map, rect) {
                count(rect);
            }
        }
    }
}
