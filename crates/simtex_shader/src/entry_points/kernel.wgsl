
@compute @workgroup_size($SIZE)
fn crt_kernel(
    @builtin(workgroup_id) crt_launched: vec3u,
    @builtin(local_invocation_id) crt_local: vec3u,
    @builtin(local_invocation_index) crt_local_index: u32,
) {
    let crt_group_size = vec3u($SIZE);
    let crt_groups = (crt.threads + crt_group_size - 1u) / crt_group_size;
    let crt_group = $GROUP;
    let crt_thread = crt_group * crt_group_size + crt_local;
    if any($FIRST >= crt.threads) {
        return;
    }
    crt_zone_extent = crt.size.xy;
    $CALL;
}
