// What the examples in README.md start with: a device, its queue, a copier, and a way to describe a texture.
{
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let wanted = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&wanted))?;
    let copier = simtex_copy::Copier::new(&adapter, &device, &queue);
    let square = |format, side, mip_level_count| wgpu::TextureDescriptor {
        label: None,
        size: simtex_copy::Extent::new(side, side).into(),
        mip_level_count,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    };
    (device, queue, copier, square)
}
