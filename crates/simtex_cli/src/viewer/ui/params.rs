//! A control for each param that a shader declares.

use egui::{CollapsingHeader, DragValue, RichText, ScrollArea, Ui};
use simtex::Value;
use simtex::inspect::ParamInfo;
use simtex_live::{Knob, Role, Setting, Texture, filled};

use super::row::{Caption, row, table};
use super::text;
use crate::viewer::live::Live;

/// Lists of numbers up to this length stand in a line.
const LONGEST_LINE: usize = 4;
/// Longer lists scroll.
const LONGEST_COLUMN: usize = 12;

/// Params that the scene leaves at zero are set apart: most belong to another pass of the same shader.
pub fn show(ui: &mut Ui, live: &mut Live, shown: &Texture, role: Role) {
    let is_given = |param: &ParamInfo| {
        live.tuning.original(live.world(), shown, &Knob::Param(role, param.name.clone())).is_some()
    };
    let (given, unset): (Vec<_>, Vec<_>) =
        live.reflection.params(shown, role).iter().cloned().partition(is_given);
    if !given.is_empty() {
        table(ui, ("given", role), |ui| rows(ui, live, shown, role, &given));
    }
    if !unset.is_empty() {
        let title = text::count(unset.len() as f64, "param", "params") + " that the scene leaves at zero";
        CollapsingHeader::new(RichText::new(title).weak()).id_salt(("fold", role)).show_unindented(
            ui,
            |ui| {
                table(ui, ("unset", role), |ui| rows(ui, live, shown, role, &unset));
            },
        );
    }
}

fn rows(ui: &mut Ui, live: &mut Live, shown: &Texture, role: Role, params: &[ParamInfo]) {
    for param in params {
        let knob = Knob::Param(role, param.name.clone());
        let as_value = |setting| match setting {
            Some(Setting::Value(value)) => filled(value, &param.zero),
            _ => param.zero.clone(),
        };
        let editor = Editor {
            is_integer: param.is_integer,
            has_colors: !param.is_integer && !is_matrix(&param.zero),
            scale: scale_of(&as_value(live.tuning.original(live.world(), shown, &knob))),
        };
        row(
            ui,
            live,
            shown,
            knob,
            Caption { label: &param.name, help: &param.declaration },
            |ui, setting| {
                let mut value = as_value(setting);
                ui.vertical(|ui| editor.value(ui, &mut value)).inner.then_some(Setting::Value(value))
            },
        );
    }
}

fn is_matrix(zero: &Value) -> bool {
    matches!(zero, Value::List(columns) if matches!(columns[..], [Value::List(_), _, ..]) && columns.len() <= 4)
}

/// Give it the scene's value, so that the feel of a control does not change while it is dragged.
pub fn scale_of(value: &Value) -> f64 {
    Some(largest(value)).filter(|&scale| scale > 0.0).unwrap_or(1.0)
}

fn largest(value: &Value) -> f64 {
    match value {
        Value::Number(number) if number.is_finite() => number.abs(),
        Value::List(items) => items.iter().map(largest).fold(0.0, f64::max),
        Value::Struct(members) => members.iter().map(|(_, member)| largest(member)).fold(0.0, f64::max),
        _ => 0.0,
    }
}

pub struct Editor {
    pub is_integer: bool,
    pub has_colors: bool,
    /// A typical magnitude.
    pub scale: f64,
}

/// Each method returns whether the user changed the value.
impl Editor {
    pub fn value(&self, ui: &mut Ui, value: &mut Value) -> bool {
        let mut changed = false;
        match value {
            Value::Number(number) => changed = self.number(ui, number),
            Value::List(items)
                if items.len() <= LONGEST_LINE
                    && items.iter().all(|item| matches!(item, Value::Number(_))) =>
            {
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing.x = 3.0;
                    ui.spacing_mut().interact_size.x = 28.0;
                    ui.spacing_mut().button_padding.x = 4.0;
                    items.iter_mut().for_each(|item| changed |= self.value(ui, item));
                    changed |= self.has_colors && swatch(ui, items);
                });
            }
            Value::List(items) => {
                let header =
                    CollapsingHeader::new(text::count(items.len() as f64, "item", "items")).id_salt("items");
                header
                    .default_open(items.len() <= LONGEST_LINE)
                    .show_unindented(ui, |ui| changed = self.list(ui, items));
            }
            Value::Struct(members) => {
                members.iter_mut().for_each(|(name, member)| changed |= self.labelled(ui, name, member));
            }
            _ => {}
        }
        changed
    }

    fn list(&self, ui: &mut Ui, items: &mut [Value]) -> bool {
        let count = items.len();
        let mut show = |ui: &mut Ui, rows: std::ops::Range<usize>| {
            rows.filter(|&row| self.labelled(ui, &row.to_string(), &mut items[row])).count() > 0
        };
        if count <= LONGEST_COLUMN {
            return show(ui, 0..count);
        }
        let height = ui.spacing().interact_size.y;
        let room = height * LONGEST_COLUMN as f32;
        let area =
            ScrollArea::vertical().max_height(room).min_scrolled_height(room).auto_shrink([false, true]);
        area.show_rows(ui, height, count, show).inner
    }

    fn labelled(&self, ui: &mut Ui, label: &str, value: &mut Value) -> bool {
        let line = |ui: &mut Ui| {
            ui.horizontal(|ui| ui.weak(label));
            ui.vertical(|ui| self.value(ui, value)).inner
        };
        ui.push_id(label, |ui| ui.horizontal_top(line).inner).inner
    }

    fn number(&self, ui: &mut Ui, number: &mut f64) -> bool {
        let mut edited = *number;
        let field = DragValue::new(&mut edited).update_while_editing(false);
        let response = ui.add(if self.is_integer {
            field.speed((self.scale / 200.0).max(0.05)).fixed_decimals(0)
        } else {
            field.speed(self.scale / 500.0).custom_formatter(|value, _| text::float(value))
        });
        if self.is_integer {
            // It may be unsigned, so only typing takes it below zero.
            edited =
                if response.dragged() && *number >= 0.0 { edited.round().max(0.0) } else { edited.round() };
        }
        let changed = response.changed() && (edited as f32).is_finite() && edited != *number;
        if changed {
            *number = edited;
        }
        changed
    }
}

/// A colour picker, for numbers that could be a colour.
fn swatch(ui: &mut Ui, items: &mut [Value]) -> bool {
    let [Value::Number(red), Value::Number(green), Value::Number(blue), ..] = items else { return false };
    let mut color = [*red as f32, *green as f32, *blue as f32];
    let changed =
        color.iter().all(|part| (0.0..=1.0).contains(part)) && ui.color_edit_button_rgb(&mut color).changed();
    if changed {
        [*red, *green, *blue] = color.map(|part| (f64::from(part) * 1e3).round().clamp(0.0, 1e3) / 1e3);
    }
    changed
}
