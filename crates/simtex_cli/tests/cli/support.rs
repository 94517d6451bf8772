//! A folder to run `simtex` in, and ways to look at what it did.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

use simtex::{FileFormat, Texels, TextureFormat};
use simtex_image::{DecodeLimits, Picture, Reading};
use tempfile::TempDir;

pub const SIMTEX: &str = env!("CARGO_BIN_EXE_simtex");
/// Only a test that is failing waits so long.
const PATIENCE: Duration = Duration::from_secs(180);

/// Red adds `rate` in each update, and green is the clock.
pub const COUNT_WGSL: &str = "struct Params { rate: f32 }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var count: texture_2d<f32>;

@fragment
fn tick(in: Fragment) -> @location(0) vec4f {
    return vec4f(previous_load(in, vec2i(0, 0)).r + params.rate, crt.time, 0.0, 1.0);
}

@fragment
fn dim(in: Fragment) -> @location(0) vec4f {
    return vec4f(vec3f(textureLoad(count, crt_texel(in).xy, 0).r / 255.0), 1.0);
}
";

/// The output, "shade", stores the count in each byte.
pub const COUNT_RON: &str = r#"(
    frames: 3,
    textures: {
        "count": (
            size: D2(4, 4),
            format: Rgba16Float,
            double_buffered: true,
            material: (shader: "count.wgsl", pass: "tick", params: {"rate": 1}),
        ),
        "shade": (
            size: D2(4, 4),
            format: Rgba8Unorm,
            material: (shader: "count.wgsl", pass: "dim", inputs: {"count": Texture("count")}),
        ),
    },
)
"#;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With `count.ron` and its shader.
    pub fn with_count() -> Self {
        let folder = Self::new();
        folder.write("count.ron", COUNT_RON).write("count.wgsl", COUNT_WGSL);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}, among {:?}", self.names()))
    }

    /// Sorted, with hidden ones.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// An image file's stored values.
    #[track_caller]
    pub fn image(&self, name: &str) -> Texels {
        Picture::decode(&self.read(name), DecodeLimits::default()).unwrap().to_texels(Reading::Raw).unwrap()
    }

    #[track_caller]
    pub fn texel(&self, name: &str) -> [f64; 4] {
        self.image(name).get(0, 0, 0).unwrap()
    }

    /// The first byte of an 8-bit picture.
    #[track_caller]
    pub fn level(&self, name: &str) -> u8 {
        (self.texel(name)[0] * 255.0).round() as u8
    }

    /// A program that runs in this folder, and knows of no display.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
            command.env_remove(name);
        }
        // Mesa looks for Wayland there, and complains if it is not set.
        command.env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    /// Runs `simtex` with these words.
    pub fn run(&self, words: &str) -> Run {
        self.run_args(&words.split_whitespace().collect::<Vec<_>>())
    }

    pub fn run_args(&self, args: &[&str]) -> Run {
        Run::of(self.command(SIMTEX).args(args))
    }

    /// As on a machine with no driver. Whatever gets past this happens before any rendering.
    pub fn run_without_gpu(&self, words: &str) -> Run {
        let mut command = self.command(SIMTEX);
        command.env("WGPU_BACKEND", "vulkan").env_remove("WGPU_ADAPTER_NAME");
        command
            .env("VK_DRIVER_FILES", self.path("none.json"))
            .env("VK_ICD_FILENAMES", self.path("none.json"));
        Run::of(command.args(words.split_whitespace()))
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: status.code(), stdout: text(stdout), stderr: text(stderr) }
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// It ended with this status, and its message has each of these parts.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert_has(&self.stderr, parts);
        self
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// A PNG of one colour.
pub fn png(color: [u8; 3]) -> Vec<u8> {
    let bytes = [color[0], color[1], color[2], 255].repeat(64);
    Texels::new(TextureFormat::Rgba8Unorm, [8, 8, 1], bytes).unwrap().encode(FileFormat::Png).unwrap()
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// A process that ends with the test, however that ends.
pub struct Process(pub Child);

impl Process {
    pub fn signal(&self, name: &str) {
        _ = Command::new("sh").arg("-c").arg(format!("kill -{name} {}", self.0.id())).status();
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        wait_for("the process to end", || self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
