//! The graphics API that runs a pass, as far as its workarounds depend on it.

/// What runs a pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Backend {
    /// A browser with a WGSL compiler of its own. It also serves where there is no device.
    #[default]
    WebGpu,
    /// A browser that compiles with naga, and so has its bugs.
    Firefox,
    /// Vulkan.
    Vulkan(Driver),
    /// OpenGL, OpenGL ES or WebGL.
    Gl(GlVersion, Driver),
    /// Metal or Direct3D.
    Other,
}

/// The drivers whose bugs cost too much to avoid on all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Driver {
    /// Mesa's software rasteriser, which lavapipe is built on too.
    Llvmpipe,
    /// Any other.
    Other,
}

impl Backend {
    /// The backend of the browser that calls itself so.
    pub fn of_browser(user_agent: &str) -> Self {
        // Firefox for iOS is WebKit, and says `FxiOS`. Deno and Servo use naga too, and Servo says `Firefox`.
        if user_agent.contains("Firefox/") || user_agent.starts_with("Deno/") {
            Self::Firefox
        } else {
            Self::WebGpu
        }
    }

    /// Whether it is a browser, which takes a shader only as text.
    pub fn is_browser(self) -> bool {
        matches!(self, Self::WebGpu | Self::Firefox)
    }

    pub(crate) fn is_llvmpipe(self) -> bool {
        matches!(self, Self::Vulkan(Driver::Llvmpipe) | Self::Gl(_, Driver::Llvmpipe))
    }
}

/// A version of OpenGL or OpenGL ES, numbered as GLSL is: 430 for 4.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GlVersion {
    /// OpenGL.
    Desktop(u16),
    /// OpenGL ES or WebGL.
    Embedded(u16),
}

impl GlVersion {
    /// Reads `GL_VERSION`, which wgpu gives as an adapter's `driver_info`. If that fails, it is the oldest
    /// version that wgpu runs on.
    pub fn parse(text: &str) -> Self {
        let number = |text: &str| {
            let mut digits = text.split(|c: char| !c.is_ascii_digit()).map(str::parse::<u8>);
            Some(100 * u16::from(digits.next()?.ok()?) + 10 * u16::from(digits.next()?.ok()?))
        };
        let version = match text.split_once("OpenGL ES ") {
            Some((_, rest)) => number(rest).map(Self::Embedded),
            None => number(text).map(Self::Desktop),
        };
        version.unwrap_or(Self::Embedded(300))
    }

    /// Whether it has something that came with these two versions.
    pub(crate) fn is_at_least(self, desktop: u16, embedded: u16) -> bool {
        match self {
            Self::Desktop(number) => number >= desktop,
            Self::Embedded(number) => number >= embedded,
        }
    }
}
