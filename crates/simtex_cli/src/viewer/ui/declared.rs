//! A control for each param that the scene declares, and for those of the effects around the chosen texture.

use egui::{ComboBox, Slider, SliderClamping, Ui};
use simtex::schema::{Map, ParamKind, to_ron};
use simtex::{Effect, Error, Value};
use simtex_live::{DeclaredParam, Texture};

use super::params::{Editor, scale_of};
use super::row::{Caption, fold, table};
use super::text;
use crate::console::print;
use crate::viewer::live::Live;

/// What the scene, or one effect, declares.
struct Panel {
    title: String,
    params: Vec<DeclaredParam>,
    presets: Vec<String>,
}

pub fn show(ui: &mut Ui, live: &mut Live, shown: &Texture) {
    let owners = [None].into_iter().chain(live.effects_around(&shown.name).map(Some));
    let panels: Vec<_> = owners.map(|effect| Panel::of(live, effect)).collect();
    for panel in panels.iter().filter(|panel| !panel.params.is_empty()) {
        fold(ui, &panel.title, |ui| {
            if let Err(error) = panel.show(ui, live) {
                live.notify(Err::<&str, _>(error.into()));
            }
        });
        ui.separator();
    }
}

impl Panel {
    fn of(live: &Live, effect: Option<Effect<'_>>) -> Self {
        Self {
            title: effect.map_or_else(|| "Scene".to_owned(), |effect| format!("Effect {}", effect.name())),
            params: live.declared_params(effect),
            presets: live.presets(effect),
        }
    }

    fn show(&self, ui: &mut Ui, live: &mut Live) -> Result<(), Error> {
        let mut changes = Vec::new();
        table(ui, &self.title, |ui| {
            for param in &self.params {
                if (Caption { label: own_name(&param.name), help: &param.desc.doc }).show(ui, param.is_tuned)
                {
                    changes.push((&param.name, None));
                }
                let mut value = param.value.clone();
                if ui.push_id(&param.name, |ui| control(ui, param, &mut value)).inner {
                    changes.push((&param.name, Some(value)));
                }
                ui.end_row();
            }
        });
        changes.into_iter().try_for_each(|(name, value)| live.set(name, value))?;
        let buttons = ui.horizontal_wrapped(|ui| {
            for preset in &self.presets {
                if ui.button(own_name(preset)).on_hover_text("Set this preset's values").clicked() {
                    live.set_preset(preset)?;
                }
            }
            if ui.button("🗐 Copy").on_hover_text("Copy the tuned values, to paste as a preset").clicked() {
                let text = self.tuned_as_ron()?;
                // The terminal keeps them too, where a clipboard is missing or ends with the window.
                _ = print(&format!("// {}\n{text}\n", self.title));
                ui.ctx().copy_text(text);
                live.notify(Ok("copied as RON, to paste into the scene"));
            }
            Ok(())
        });
        buttons.inner
    }

    fn tuned_as_ron(&self) -> Result<String, Error> {
        let tuned = self.params.iter().filter(|param| param.is_tuned);
        to_ron(&tuned.map(|param| (own_name(&param.name), &param.value)).collect::<Map<_, _>>())
    }
}

/// Without its effect's.
fn own_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// Returns whether the user changed the value.
fn control(ui: &mut Ui, param: &DeclaredParam, value: &mut Value) -> bool {
    let (desc, is_integer) = (&param.desc, param.desc.kind == ParamKind::Int);
    let range = desc.range.as_deref().map(|ends| ends[0]..=ends[1]);
    let range = range.filter(|range| (range.end() - range.start()).is_normal());
    match (desc.kind, &mut *value, range) {
        (ParamKind::Pointer, ..) => _ = ui.weak("follows the pointer"),
        (ParamKind::Bool, Value::Number(number), _) => {
            let mut is_on = *number != 0.0;
            ui.checkbox(&mut is_on, "");
            *number = is_on.into();
        }
        (_, Value::Number(number), _) if !desc.choices.is_empty() => choice(ui, &desc.choices, number),
        (_, Value::Number(number), Some(range)) => {
            // A value outside the range may be typed, since the scene accepts it.
            let mut edited = *number;
            let slider =
                Slider::new(&mut edited, range).clamping(SliderClamping::Never).update_while_editing(false);
            let slider =
                if is_integer { slider.integer() } else { slider.custom_formatter(|it, _| text::float(it)) };
            if ui.add(slider).changed() && edited.is_finite() {
                *number = edited;
            }
        }
        (kind, value, range) => {
            let scale = range.map_or_else(|| scale_of(&param.original), |range| range.end() - range.start());
            let editor = Editor { is_integer, has_colors: kind == ParamKind::Color, scale };
            ui.vertical(|ui| editor.value(ui, value));
        }
    }
    *value != param.value
}

fn choice(ui: &mut Ui, choices: &Map<String, i32>, number: &mut f64) {
    let chosen = choices.iter().find(|&(_, &value)| f64::from(value) == *number);
    let label = chosen.map_or_else(|| number.to_string(), |(name, _)| name.clone());
    ComboBox::from_id_salt("choice").truncate().selected_text(label).show_ui(ui, |ui| {
        choices.iter().for_each(|(name, &value)| _ = ui.selectable_value(number, value.into(), name));
    });
}
