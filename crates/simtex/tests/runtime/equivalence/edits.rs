//! Scrolls and writes, drawn at random.

use fastrand::Rng;
use simtex::glam::{IVec2, UVec2};
use simtex::*;

pub fn scroll_or_write(random: &mut Rng, texture: &SimTexture, requests: &mut Requests) {
    if random.u8(..3) > 0 && !matches!(texture.size, TextureSize::Cube(_)) {
        let reach = random.choice([1, 5, 40]).unwrap();
        return requests.scroll(IVec2::new(random.i32(-reach..=reach), random.i32(-reach..=reach)));
    }
    let mip = random.u32(..texture.mip_count().min(2));
    let extent = texture.size.mip_extent(mip);
    let size = UVec2::new(random.u32(1..=extent.x), random.u32(1..=extent.y));
    let origin = UVec2::new(random.u32(..=extent.x - size.x), random.u32(..=extent.y - size.y));
    let region = Region::new(origin, size).with_mip(mip).with_layer(random.u32(..extent.z));
    let texels = Texels::from_fn(texture.format, [size.x, size.y, 1], |_, _, _| [random.f64(); 4]);
    requests.write(region, texels.unwrap());
}
