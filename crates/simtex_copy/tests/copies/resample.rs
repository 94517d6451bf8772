//! Resampling, against values worked out by hand.

use wgpu::TextureFormat::*;

use crate::common::{BINDING, COPIES, Gpu, RENDER, Spec};

#[test]
fn each_axis_is_averaged_where_it_shrinks_and_filtered_where_it_grows() {
    let mut gpu = Gpu::new();
    let flat = |format, size| Spec::new(format, size).usage(COPIES | BINDING | RENDER);
    let (row, column) = (|length| flat(R8Unorm, [length, 1]), |length| flat(R8Unorm, [1, length]));
    let cases: [(Spec, &[u8], Spec, &[u8]); 7] = [
        (row(8), &[0, 0, 0, 200, 40, 0, 0, 0], row(2), &[50, 10]),
        (column(3), &[0, 90, 30], column(2), &[30, 50]),
        (row(2), &[0, 80], row(4), &[0, 20, 60, 80]),
        (flat(R8Unorm, [2, 2]), &[0, 80, 40, 120], row(4), &[20, 40, 80, 100]),
        (row(1).volume(6), &[0, 0, 90, 30, 0, 0], row(1).volume(2), &[30, 10]),
        (row(1).layers(2), &[10, 90], row(1).layers(4), &[10, 10, 90, 90]),
        (flat(R8Uint, [2, 1]), &[0, 80], flat(R8Uint, [4, 1]), &[0, 0, 80, 80]),
    ];
    for (from, bytes, to, expected) in cases {
        let (from, to) = (gpu.texture_of(from, bytes), gpu.blank(to));
        let [from_size, size] = [&from, &to].map(|it| [it.width(), it.height(), it.depth_or_array_layers()]);
        gpu.run(|copier, encoder| copier.resample(encoder, (&from).into(), from_size, (&to).into(), size))
            .unwrap();
        assert_eq!(gpu.copier.read_blocking((&to).into(), size).unwrap(), expected, "from {bytes:?}");
    }
}
