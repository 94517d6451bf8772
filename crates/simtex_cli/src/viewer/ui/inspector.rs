//! The settings of the chosen texture or buffer.

use egui::{ComboBox, DragValue, Label, RichText, TextEdit, Ui};
use simtex::{Mode, Status, Value, inspect};
use simtex_live::{Knob, Role, Setting, Texture, is_integer};

use super::action::Action;
use super::row::{Caption, row, section, table};
use super::{Desk, awake, declared, params, text, theme};
use crate::viewer::live::Live;

const MODES: [Mode; 4] = [Mode::OnLoad, Mode::Realtime, Mode::OnDemand, Mode::EachRound];

impl Desk {
    pub(super) fn inspector(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture) {
        declared::show(ui, live, shown);
        ui.add(Label::new(RichText::new(&shown.name).heading().strong()).truncate());
        self.facts(ui, live, shown);
        // Controls are told apart by their place, which another texture's would share.
        ui.push_id(&shown.name, |ui| {
            if Role::Update.material(live.world(), shown.entity).is_some() {
                section(ui, "Update", |ui| self.work(ui, live, shown, Role::Update));
            }
            section(ui, "Initialisation", |ui| self.work(ui, live, shown, Role::Init));
        });
        if !shown.is_buffer {
            section(ui, "Brush", |ui| self.brush_panel(ui, live, shown));
        }
        section(ui, "Export", |ui| {
            ui.horizontal(|ui| {
                if shown.is_buffer {
                    self.button(ui, "NPY", Action::Export("npy"));
                } else {
                    self.button(ui, "PNG", Action::Export("png"));
                    self.button(ui, "EXR", Action::Export("exr"));
                }
                ui.label("to");
                ui.add(
                    TextEdit::singleline(&mut self.export_folder)
                        .hint_text("the current folder")
                        .desired_width(f32::INFINITY),
                );
            });
        });
        // Last, so that text that comes or goes moves no control.
        sleep(ui, live, shown);
        let warnings = live.world().get::<Status>(shown.entity).map_or(&[][..], Status::warnings);
        if !warnings.is_empty() {
            section(ui, "Warnings", |ui| {
                warnings.iter().for_each(|warning| _ = ui.colored_label(theme::TUNED, warning.to_string()));
            });
        }
    }

    fn facts(&mut self, ui: &mut Ui, live: &Live, shown: &Texture) {
        let settings = &shown.settings;
        let buffers = if settings.double_buffered { " · double-buffered" } else { "" };
        let mut lines = vec![format!("{} · {}{buffers}", text::size(shown), text::format(shown))];
        let writer = live.textures.iter().find(|texture| Some(texture.entity) == shown.writer);
        lines.extend(writer.map(|writer| format!("an output of {}", writer.name)));
        lines.extend(shown.group.as_ref().map(|(group, _)| format!("steps with the group {group}")));
        let cost = live.costs.of(shown);
        let [one, many] = if shown.is_buffer { ["element", "elements"] } else { ["texel", "texels"] };
        let draws = (!cost.only_dispatches()).then(|| text::count(cost.draws, "draw", "draws") + ", ");
        let copied = text::count(cost.copied_texels.round(), one, many);
        lines.push(format!("{}, {}{copied} copied", text::work(cost), draws.unwrap_or_default()));
        let channels = self.look(shown).channel.ranged(settings.format);
        lines.push(match self.summary(shown).and_then(|summary| summary.extremes(channels)) {
            Some([least, most]) => {
                let brief = |number| text::brief(number, is_integer(settings.format));
                format!("values from {} to {}", brief(least), brief(most))
            }
            None => String::new(),
        });
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            // One line each, so that changing numbers do not move the controls below.
            lines.into_iter().for_each(|line| _ = ui.add(Label::new(RichText::new(line).weak()).truncate()));
        });
    }

    /// The controls that updating and initialising have alike.
    fn work(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture, role: Role) {
        table(ui, role, |ui| {
            row(
                ui,
                live,
                shown,
                Knob::Mode(role),
                Caption { label: "Mode", help: "When it runs without being asked" },
                |ui, setting| {
                    let Some(Setting::Mode(mut mode)) = setting else { return None };
                    let before = mode;
                    ComboBox::from_id_salt("mode").selected_text(format!("{mode:?}")).show_ui(ui, |ui| {
                        MODES
                            .into_iter()
                            .filter(|&each| each != Mode::EachRound || role == Role::Init)
                            .for_each(|each| _ = ui.selectable_value(&mut mode, each, format!("{each:?}")));
                    });
                    (mode != before).then_some(Setting::Mode(mode))
                },
            );
            if role == Role::Update {
                let period = Caption { label: "Period", help: "Seconds between updates; 0 is every frame" };
                row(ui, live, shown, Knob::Period, period, |ui, setting| {
                    number(ui, setting, |field| {
                        field
                            .range(0.0..=86_400.0)
                            .speed(0.002)
                            .custom_formatter(|value, _| text::float(value))
                            .suffix(" s")
                    })
                });
                let rounds = shown.group.as_ref().map(|_| {
                    (Knob::Rounds, Caption { label: "Rounds", help: "Its group's rounds each time" })
                });
                let steps = (Knob::Steps, Caption { label: "Steps", help: "Updates each time" });
                for (knob, caption) in rounds.into_iter().chain([steps]) {
                    row(ui, live, shown, knob, caption, |ui, setting| {
                        number(ui, setting, |field| field.range(0..=4096).speed(0.1).fixed_decimals(0))
                    });
                }
            }
        });
        params::show(ui, live, shown, role);
        ui.horizontal(|ui| {
            match role {
                Role::Update => self.button(ui, "Update now", Action::Update),
                Role::Init => self.button(ui, "Initialise now", Action::Initialize),
            }
            self.button(ui, "🗐 Copy as RON", Action::Copy(role));
        });
    }
}

fn sleep(ui: &mut Ui, live: &Live, shown: &Texture) {
    let Some(verdict) = inspect::sleep(live.world(), awake::drawer(live, shown)) else { return };
    let (shaded, extent) = (live.costs.of(shown).shaded_texels, shown.settings.size.extent().as_dvec3());
    section(ui, "Sleep", |ui| {
        let texels = text::count(shaded.round(), "texel", "texels");
        if !shown.is_buffer {
            ui.weak(format!(
                "{texels} shaded a frame: {:.1}% of its area",
                100.0 * shaded / extent.element_product().max(1.0)
            ));
        }
        ui.label(format!("It {verdict}"));
    });
}

fn number(
    ui: &mut Ui,
    setting: Option<Setting>,
    shape: impl FnOnce(DragValue) -> DragValue,
) -> Option<Setting> {
    let Some(Setting::Value(Value::Number(mut number))) = setting else { return None };
    let field = shape(DragValue::new(&mut number)).clamp_existing_to_range(false).update_while_editing(false);
    (ui.add(field).changed() && number.is_finite()).then_some(Setting::Value(number.into()))
}
