//! `simtex effects`.

use anyhow::Result;
use simtex::schema::{InputDesc, ParamDesc, ParamKind};
use simtex::{Scene, Value};

use crate::built_in::BuiltIn;
use crate::console::print;

/// List the ready effects with their params, or describe one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  simtex effects
  simtex effects water")]
pub struct Args {
    /// An effect, such as water
    name: Option<String>,
}

pub fn run(Args { name }: &Args) -> Result<()> {
    let text = match name {
        Some(name) => describe(BuiltIn::find(name)?)?,
        None => BuiltIn::all().map(outline).collect::<Result<_>>()?,
    };
    Ok(print(&text)?)
}

fn outline(effect: BuiltIn) -> Result<String> {
    let scene = Scene::open(effect.path())?;
    let params = if scene.params().is_empty() { "none".to_owned() } else { list(scene.params().keys()) };
    Ok(format!("{}\n  {}\n  Params: {params}\n", effect.path(), effect.summary()))
}

fn describe(effect: BuiltIn) -> Result<String> {
    let scene = Scene::open(effect.path())?;
    let params = scene
        .params()
        .iter()
        .map(|(name, param)| [name.clone(), default(param), range(param), param.doc.clone()]);
    let inputs = scene
        .inputs()
        .iter()
        .map(|(name, input)| [name.clone(), filling(input.default.as_ref()), input.doc.clone()]);
    let public = |name: &str| {
        (!name.starts_with('_')).then(|| [name, effect.doc_of(name).trim_end_matches('.')].map(str::to_owned))
    };

    let mut text = format!("{}\n{}\n", effect.path(), effect.summary());
    text += &table(["Param", "Default", "Range", "Meaning"], params);
    text += &table(["Input", "Default", "Meaning"], inputs);
    text += &table(["Texture", "Holds"], scene.names().filter_map(public));
    text += &table(["Buffer", "Holds"], scene.buffers().filter_map(public));
    if !scene.presets().is_empty() {
        text += &format!("\nPresets: {}.\n", list(scene.presets().keys()));
    }
    Ok(text)
}

/// As a scene file would write it.
fn default(param: &ParamDesc) -> String {
    match (param.kind, &param.default) {
        (ParamKind::Bool, value) => (*value != 0.into()).to_string(),
        (ParamKind::Color, Value::List(channels)) => {
            format!("Srgb({})", list(channels.iter().take(3).map(srgb)))
        }
        (_, Value::List(components)) => format!("({})", list(components)),
        (_, value) => value.to_string(),
    }
}

fn srgb(channel: &Value) -> Value {
    let &Value::Number(light) = channel else { return channel.clone() };
    let encoded = if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
    Value::Number((100.0 * encoded).round() / 100.0)
}

fn range(param: &ParamDesc) -> String {
    match param.range {
        Some(range) => format!("{} to {}", range[0], range[1]),
        None => list(param.choices.iter().map(|(name, number)| format!("{number} {name}"))),
    }
}

fn filling(default: Option<&InputDesc>) -> String {
    match default {
        None => "required".to_owned(),
        Some(InputDesc::Color(red, green, blue, 1.0)) => format!("Color({})", list([red, green, blue])),
        Some(InputDesc::Color(red, green, blue, alpha)) => {
            format!("Color({})", list([red, green, blue, alpha]))
        }
        Some(other) => format!("{other:?}"),
    }
}

fn list(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Aligned columns after an empty line, or nothing if there are no rows.
fn table<const N: usize>(heads: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = [heads.map(str::to_owned)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return String::new();
    }
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).fold(0, usize::max));
    let line = |row: &[String; N]| {
        let cells: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("\n{}", cells.trim_end())
    };
    rows.iter().map(line).collect::<String>() + "\n"
}
