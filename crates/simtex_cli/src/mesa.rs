//! Two defaults for Mesa, the drivers of most Linux systems, which takes its settings only from the environment.

const DEFAULTS: [(&str, &str); 2] = [
    // Every desktop OpenGL renders 32-bit floats, but wgpu 29 believes it only when it sees this extension, which
    // Mesa leaves out of core profiles.
    ("MESA_EXTENSION_OVERRIDE", "+GL_ARB_color_buffer_float"),
    // Mesa looks for a Wayland display there, and prints a line that starts with "error" if the variable is unset.
    ("XDG_RUNTIME_DIR", "/dev/null"),
];

/// Sets those that the user has not. It must run before any thread is started.
#[expect(unsafe_code, reason = "without it, no texture can have a 32-bit float format on Mesa's OpenGL")]
pub fn set_defaults() {
    for (name, value) in DEFAULTS.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()) {
        // SAFETY: `main` calls this first, so no other thread can be reading the environment.
        unsafe { std::env::set_var(name, value) };
    }
}
