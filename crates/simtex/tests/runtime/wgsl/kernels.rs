use simtex::wgpu::DownlevelFlags;

use crate::rig::{COUNTER, GPU, Rig};

/// It runs on an old OpenGL too, which has no compute shaders.
#[test]
fn a_kernel_runs_or_stops_only_its_own_texture() {
    let scene = format!(
        r#"(textures: {{"t": (size: D2(2, 2), material: (shader: "k.wgsl")), "other": ({COUNTER})}})"#
    );
    let kernel = "@compute @workgroup_size(1) fn fill(@builtin(global_invocation_id) id: vec3u) { crt_store(vec3i(id), vec4f(5.0)); }";
    let mut rig = Rig::new(&scene).with("k.wgsl", kernel);
    if GPU.adapter().get_downlevel_capabilities().flags.contains(DownlevelFlags::COMPUTE_SHADERS) {
        assert_eq!(rig.run(1).red("t"), 5.0);
    } else {
        rig.fail(&["texture \"t\"", "no compute shaders"]);
    }
    assert_eq!(rig.run(1).red("other"), 2.0);
}
