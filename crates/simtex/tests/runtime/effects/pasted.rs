//! Random nested scenes give the bits of their pasted form, with the same passes and copies.
//!
//! The pasted form is a plain scene that this file works out by itself, again for each frame.

use std::fmt::Write;

use fastrand::Rng;
use simtex::*;

use super::root;
use crate::rig::{GPU, Rig};

const FRAMES: u64 = 5;
const DELTA: f64 = 0.25;

const SHADER: &str = "
    struct Params { gain: f32 }
    @group(1) @binding(0) var<uniform> params: Params;
    @group(1) @binding(1) var source: texture_2d<f32>;
    @fragment fn stir(in: Fragment) -> @location(0) vec4f {
        let read = textureLoad(source, vec2u(crt_texel(in).xy) % textureDimensions(source), 0);
        return 0.5 * previous_load(in, vec2i(1, 0)) + 0.01 * params.gain * (read + in.position) + in.data;
    }
    @fragment fn dab(in: Fragment) -> @location(0) vec4f { return in.data; }";

/// A scene file with the params `p0` and `p1`, the preset `other` and the input `source`. Its first item is a
/// texture, which is its brush, and its last is its output.
struct File {
    defaults: [f64; 2],
    /// The preset's `p0`.
    preset: f64,
    items: Vec<Item>,
    /// In order of their frames.
    timeline: Vec<(u64, Command)>,
}

enum Item {
    Texture { size: Size, source: Source, gain: Number, turns: u32 },
    Effect { file: usize, has_preset: bool, p1: Option<Number>, source: Source },
}

#[derive(Clone, Copy)]
enum Source {
    Input,
    /// An earlier item.
    Item(usize),
    /// The first item as it was, for a later one that is no effect.
    Previous,
}

enum Size {
    Wide(Number),
    Like(Source, f64),
}

#[derive(Clone, Copy)]
enum Number {
    Plain(f64),
    Param(usize),
    PlusTime(usize),
    Curve,
    InputWidth,
}

enum Command {
    Set(usize, f64),
    /// `p0` of an item that is an effect.
    SetEffect(usize, f64),
    Stamp(usize, Number),
    Initialize(usize),
}

fn whole(rng: &mut Rng) -> f64 {
    rng.u32(1..6).into()
}

impl Number {
    fn random(rng: &mut Rng) -> Self {
        let (plain, param) = (whole(rng), rng.usize(..2));
        [Self::Plain(plain), Self::Param(param), Self::PlusTime(param), Self::Curve, Self::InputWidth]
            [rng.usize(..5)]
    }

    fn text(self) -> String {
        match self {
            Self::Plain(number) => number.to_string(),
            Self::Param(param) => format!(r#"Param("p{param}")"#),
            Self::PlusTime(param) => format!(r#"Expr("p{param} + time")"#),
            Self::Curve => "Curve(keys: [(0, 1), (1, 5)])".to_owned(),
            Self::InputWidth => r#"Expr("source.width")"#.to_owned(),
        }
    }
}

impl Source {
    fn name(self) -> String {
        match self {
            Self::Input => "source".to_owned(),
            Self::Item(item) => format!("i{item}"),
            Self::Previous => "i0".to_owned(),
        }
    }

    fn text(self) -> String {
        let kind = match self {
            Self::Input => "Input",
            Self::Item(_) => "Texture",
            Self::Previous => "Previous",
        };
        format!("{kind}(\"{}\")", self.name())
    }
}

impl File {
    /// Its effects are of the files before it, of which there are so many.
    fn random(rng: &mut Rng, earlier_files: usize) -> Self {
        let item = |index: usize| {
            let source = |rng: &mut Rng| match index {
                0 => Source::Input,
                _ => [Source::Input, Source::Item(rng.usize(..index)), Source::Previous][rng.usize(..3)],
            };
            if index > 0 && earlier_files > 0 && rng.u32(..3) > 0 {
                let p1 = rng.bool().then(|| Number::random(rng));
                return Item::Effect {
                    file: rng.usize(..earlier_files),
                    has_preset: rng.bool(),
                    p1,
                    source: source(rng),
                };
            }
            let size = if rng.bool() {
                Size::Wide(Number::random(rng))
            } else {
                Size::Like(source(rng), whole(rng) / 4.0)
            };
            Item::Texture { size, source: source(rng), gain: Number::random(rng), turns: rng.u32(1..3) }
        };
        let items: Vec<_> = (0..3).map(item).collect();
        let command = |frame| {
            let item = rng.usize(..items.len());
            let command = match (rng.u32(..4), &items[item]) {
                (0, Item::Effect { .. }) => Command::SetEffect(item, whole(rng)),
                (0 | 1, _) => Command::Set(rng.usize(..2), whole(rng)),
                (2, _) => Command::Stamp(item, Number::random(rng)),
                _ => Command::Initialize(item),
            };
            rng.bool().then_some((frame, command))
        };
        let timeline = (0..FRAMES).filter_map(command).collect();
        Self { defaults: [whole(rng), whole(rng)], preset: whole(rng), items, timeline }
    }

    fn text(&self) -> String {
        let (mut textures, mut effects, mut timeline) = (String::new(), String::new(), String::new());
        for (index, item) in self.items.iter().enumerate() {
            _ = match item {
                Item::Texture { size, source, gain, turns } => {
                    let size = match size {
                        Size::Wide(width) => format!("D2({}, 3)", width.text()),
                        Size::Like(source, scale) => format!("Like(\"{}\", {scale})", source.name()),
                    };
                    let zones = format!(r#"(repeat: {turns}, data: (Expr("turn")))"#);
                    write!(
                        textures,
                        "\"i{index}\": {},",
                        texture(&size, &source.text(), &gain.text(), &zones)
                    )
                }
                Item::Effect { file, has_preset, p1, source } => write!(
                    effects,
                    r#""i{index}": (scene: "{file}.ron", preset: {}, params: {{{}}}, inputs: {{"source": {}}}),"#,
                    if *has_preset { "\"other\"" } else { "None" },
                    p1.map(|p1| format!("\"p1\": {}", p1.text())).unwrap_or_default(),
                    source.text()
                ),
            };
        }
        for (frame, command) in &self.timeline {
            let command = match *command {
                Command::Set(param, value) => format!("Set(\"p{param}\", {value})"),
                Command::SetEffect(item, value) => format!("SetParam(\"i{item}\", \"p0\", {value})"),
                Command::Stamp(item, data) => {
                    format!("Stamp(\"i{item}\", (size: (0.5, 1), data: ({})))", data.text())
                }
                Command::Initialize(item) => format!("Initialize(\"i{item}\")"),
            };
            _ = write!(timeline, "{frame}: [{command}],");
        }
        let ([p0, p1], preset) = (self.defaults, self.preset);
        format!(
            r#"(params: {{"p0": (default: {p0}), "p1": (default: {p1})}}, presets: {{"other": {{"p0": {preset}}}}},
            inputs: {{"source": (default: Color(1, 2, 3))}}, brush: (texture: "i0", pass: "dab"), output: "i2",
            textures: {{{textures}}}, effects: {{{effects}}}, timeline: {{{timeline}}})"#
        )
    }
}

fn texture(size: &str, source: &str, gain: &str, zones: &str) -> String {
    format!(
        r#"(size: {size}, format: Rgba32Float, double_buffered: true, zones: [{zones}],
            material: (shader: "stir.wgsl", params: {{"gain": {gain}}}, inputs: {{"source": {source}}}))"#
    )
}

/// What a pasted texture reads.
#[derive(Clone)]
struct Read {
    text: String,
    size: [u32; 2],
}

/// What the scene around an effect gives it in one frame.
struct Given {
    /// Before each of its names.
    prefix: String,
    params: [f64; 2],
    /// The latest frame in which that scene has set `p0`.
    p0_set_in: Option<u64>,
    source: Read,
}

/// The plain scene for one frame, with only that frame's commands.
struct Pasting<'a> {
    files: &'a [File],
    frame: u64,
    names: Vec<String>,
    textures: String,
    commands: String,
}

impl Pasting<'_> {
    /// Returns the file's output.
    fn paste(&mut self, file: &File, given: Given) -> Read {
        let Given { prefix, mut params, p0_set_in, source } = given;
        let frame = self.frame;
        let played = || file.timeline.iter().filter(move |(at, _)| *at <= frame);
        for (at, command) in played() {
            if let Command::Set(param, value) = *command
                && (param == 1 || Some(*at) > p0_set_in)
            {
                params[param] = value;
            }
        }
        let time = DELTA * (frame + 1) as f64;
        let number = |number| match number {
            Number::Plain(number) => number,
            Number::Param(param) => params[param],
            Number::PlusTime(param) => params[param] + time,
            Number::Curve => 1.0 + 4.0 * time.min(1.0),
            Number::InputWidth => source.size[0].into(),
        };
        let mut outputs: Vec<Read> = Vec::new();
        for (index, item) in file.items.iter().enumerate() {
            let name = format!("{prefix}i{index}");
            let read = |from| match from {
                Source::Input => source.clone(),
                Source::Item(item) => outputs[item].clone(),
                Source::Previous => Read { text: format!("Previous(\"{prefix}i0\")"), ..outputs[0] },
            };
            let output = match *item {
                Item::Texture { ref size, source, gain, turns } => {
                    let [width, height] = match *size {
                        Size::Wide(width) => [number(width) as u32, 3],
                        Size::Like(source, scale) => {
                            read(source).size.map(|side| (f64::from(side) * scale).ceil() as u32)
                        }
                    };
                    let zones: String =
                        (0..turns).map(|turn| format!("(swap: {}, data: ({turn})),", turn > 0)).collect();
                    let fields = texture(
                        &format!("D2({width}, {height})"),
                        &read(source).text,
                        &number(gain).to_string(),
                        &zones,
                    );
                    _ = write!(self.textures, "\"{name}\": {fields},");
                    self.names.push(name.clone());
                    Read { text: format!("Texture(\"{name}\")"), size: [width, height] }
                }
                Item::Effect { file, has_preset, p1, source } => {
                    let inner = &self.files[file];
                    let set = played().rev().find_map(|(at, command)| match *command {
                        Command::SetEffect(item, value) if item == index => Some((*at, value)),
                        _ => None,
                    });
                    let p0 = set
                        .map_or(if has_preset { inner.preset } else { inner.defaults[0] }, |(_, value)| {
                            value
                        });
                    let (prefix, params) = (format!("{name}/"), [p0, p1.map_or(inner.defaults[1], number)]);
                    self.paste(
                        inner,
                        Given { prefix, params, p0_set_in: set.map(|(at, _)| at), source: read(source) },
                    )
                }
            };
            outputs.push(output);
        }
        for (_, command) in played().filter(|(at, _)| *at == frame) {
            match *command {
                Command::Stamp(item, data) => {
                    let is_effect = matches!(file.items[item], Item::Effect { .. });
                    let (inner, pass) = if is_effect { ("/i0", "dab") } else { ("", "stir") };
                    let zone = format!("(size: (0.5, 1), pass: \"{pass}\", data: ({}))", number(data));
                    _ = write!(self.commands, "Stamp(\"{prefix}i{item}{inner}\", {zone}),");
                }
                Command::Initialize(item) => {
                    for name in self.names.iter().filter(|name| name.starts_with(&format!("{prefix}i{item}")))
                    {
                        _ = write!(self.commands, "Initialize(\"{name}\"),");
                    }
                }
                Command::Set(..) | Command::SetEffect(..) => {}
            }
        }
        outputs.swap_remove(2)
    }
}

/// The names of its textures, and its text.
fn pasted(files: &[File], frame: u64) -> (Vec<String>, String) {
    let mut pasting =
        Pasting { files, frame, names: Vec::new(), textures: String::new(), commands: String::new() };
    let (file, source) = (&files[files.len() - 1], Read { text: "Color(1, 2, 3)".to_owned(), size: [1, 1] });
    pasting.paste(file, Given { prefix: String::new(), params: file.defaults, p0_set_in: None, source });
    let Pasting { names, textures, commands, .. } = pasting;
    (names, format!("(textures: {{{textures}}}, timeline: {{{frame}: [{commands}]}})"))
}

#[test]
fn random_nested_scenes_give_the_bits_of_their_pasted_form() {
    let count = std::env::var("SIMTEX_SCENES").map_or(24, |count| count.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let mut deepest = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let files: Vec<_> = (0..3).map(|earlier| File::random(&mut rng, earlier)).collect();
        std::fs::write(path("stir.wgsl"), SHADER).unwrap();
        for (index, file) in files.iter().enumerate() {
            std::fs::write(path(&format!("{index}.ron")), file.text()).unwrap();
        }
        let mut nested = Rig(Simulation::new(&GPU));
        nested.0.spawn(&Scene::open(path("2.ron")).unwrap());
        let mut plain = Rig::new(&pasted(&files, 0).1).with("stir.wgsl", SHADER);
        for frame in 0..FRAMES {
            let ((names, text), root) = (pasted(&files, frame), root(&mut plain));
            Scene::parse(&text, "test.ron").unwrap().apply(plain.world(), root);
            for rig in [&mut nested, &mut plain] {
                rig.world().resource_mut::<Clock>().delta = DELTA;
                rig.run(1);
            }
            for name in &names {
                let [found, expected] =
                    [&mut nested, &mut plain].map(|rig| (rig.counts(name), rig.texels(name)));
                assert!(
                    found == expected,
                    "seed {seed}, frame {frame}, \"{name}\" of\n{text}\n{found:?}\n{expected:?}"
                );
                deepest = deepest.max(name.matches('/').count());
            }
        }
    }
    assert_eq!(deepest, 2, "no effect had an effect");
}
