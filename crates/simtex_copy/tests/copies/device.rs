//! Waiting for the device, and losing it.

use simtex_copy::{CopyError, Filter, Framebuffer, NewTexture, Place};
use wgpu::TextureFormat::*;

use crate::common::{BINDING, COPIES, Gpu, RENDER, Spec};

#[test]
fn a_fence_waits_for_the_work_before_it() {
    let mut gpu = Gpu::new();
    let texture = gpu.blank(Spec::new(Rgba8Unorm, [1024, 1024]).all_mips());
    gpu.run(|copier, encoder| copier.generate_mips(encoder, &texture)).unwrap();
    let (sender, finished) = std::sync::mpsc::channel();
    gpu.queue.on_submitted_work_done(move || sender.send(()).unwrap());
    assert_eq!(gpu.copier.fence().wait(), Ok(()));
    assert_eq!(finished.try_recv(), Ok(()));
}

/// Any error that wgpu raised here would panic.
#[test]
fn every_call_that_creates_or_waits_reports_a_lost_device() {
    for usage in [COPIES, COPIES | BINDING | RENDER] {
        let mut gpu = Gpu::new();
        let spec = Spec::new(Rgba8Unorm, [4, 4]).all_mips().usage(usage);
        let (a, b, mut encoder) = (gpu.blank(spec), gpu.blank(spec), gpu.encoder());
        gpu.device.destroy();
        let (copier, encoder, new) = (&mut gpu.copier, &mut encoder, NewTexture::new(Rgba8Unorm));
        let results = [
            copier.poll(),
            copier.fence().wait(),
            copier.upload((&a).into(), 1, &[0; 4]),
            copier.blit(encoder, &a, &b, Filter::Linear),
            copier.generate_mips(encoder, &a),
            copier.copy_region(encoder, (&a).into(), Place::new(&a).origin(1, 1), [2, 2]),
            copier.capture_framebuffer(encoder, Framebuffer::new(&a), new, [4, 4]).map(drop),
        ];
        assert_eq!(results, [const { Err(CopyError::DeviceLost) }; 7]);
        let mut readback = copier.read(encoder, (&a).into(), 1).unwrap();
        assert_eq!(readback.try_take(), Some(Err(CopyError::ReadbackFailed)));
    }
}

#[test]
fn an_invalid_object_is_an_error_that_names_the_texture_and_spares_the_encoder() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [2, 1]).mips(2).usage(COPIES | BINDING | RENDER);
    let (destroyed, good) = (gpu.blank(spec), gpu.texture_of(spec, &[10, 20]));
    destroyed.destroy();
    gpu.run(|copier, encoder| {
        copier.set_label("pond");
        let error = copier.generate_mips(encoder, &destroyed).unwrap_err();
        assert!(
            matches!(&error, CopyError::Rejected { reason } if reason.contains("pond: source mip 0")),
            "{error}"
        );
        copier.generate_mips(encoder, &good).unwrap();
    });
    assert_eq!(gpu.copier.read_blocking(Place::new(&good).mip(1), 1), Ok(vec![15]));
}
