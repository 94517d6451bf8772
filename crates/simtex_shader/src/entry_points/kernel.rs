//! The entry point around a kernel. It numbers the threads as if one dispatch had launched them all, and ends those
//! past `crt.threads`.

use naga::BuiltIn;

use crate::Kernel;

pub(crate) const KERNEL: &str = "crt_kernel";
pub(super) const TEMPLATE: &str = include_str!("kernel.wgsl");

/// Where the GPU counts a kernel's threads it cannot split the dispatch, and so launches rows of so many workgroups.
pub const GROUPS_IN_A_ROW: u32 = 1 << 12;

/// What stands for a built-in in the call of the author's function.
pub(crate) fn kernel_input(built_in: BuiltIn) -> Option<&'static str> {
    match built_in {
        BuiltIn::GlobalInvocationId => Some("crt_thread"),
        BuiltIn::LocalInvocationId => Some("crt_local"),
        BuiltIn::LocalInvocationIndex => Some("crt_local_index"),
        BuiltIn::WorkGroupId => Some("crt_group"),
        BuiltIn::NumWorkGroups => Some("crt_groups"),
        _ => None,
    }
}

pub(super) fn wgsl(kernel: &Kernel, call: &str, is_counted: bool) -> String {
    let [x, y, z] = kernel.workgroup_size;
    let group = match is_counted {
        true => format!("vec3u(crt_launched.x + crt_launched.y * {GROUPS_IN_A_ROW}u, 0u, 0u)"),
        false => "crt_launched + crt.kernel_first_group".to_owned(),
    };
    TEMPLATE
        .replace("$SIZE", &format!("{x}, {y}, {z}"))
        .replace("$GROUP", &group)
        // A thread that ended early would never reach the barrier.
        .replace("$FIRST", if kernel.has_barrier { "crt_group * crt_group_size" } else { "crt_thread" })
        .replace("$CALL", call)
}
