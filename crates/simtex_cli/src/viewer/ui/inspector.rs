//! The chosen texture's settings.

use egui::{Align, CollapsingHeader, ComboBox, DragValue, Grid, Label, Layout, RichText, TextEdit, Ui};
use simtex::{Mode, Status, Value, inspect};
use simtex_live::{Knob, Role, Setting, Texture};

use super::action::Action;
use super::{Desk, awake, params, text, theme};
use crate::viewer::live::Live;

const MODES: [Mode; 4] = [Mode::OnLoad, Mode::Realtime, Mode::OnDemand, Mode::EachRound];

impl Desk {
    pub(super) fn inspector(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture) {
        ui.add(Label::new(RichText::new(&shown.name).heading().strong()).truncate());
        self.facts(ui, live, shown);
        // Controls are told apart by their place, which another texture's would share.
        ui.push_id(&shown.name, |ui| {
            if Role::Update.material(live.world(), shown.entity).is_some() {
                section(ui, "Update", |ui| self.work(ui, live, shown, Role::Update));
            }
            section(ui, "Initialisation", |ui| self.work(ui, live, shown, Role::Init));
        });
        section(ui, "Brush", |ui| self.brush_panel(ui, live, shown));
        section(ui, "Export", |ui| {
            ui.horizontal(|ui| {
                self.button(ui, "PNG", Action::Export("png"));
                self.button(ui, "EXR", Action::Export("exr"));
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
        let mut lines = vec![format!("{} · {:?}{buffers}", text::size(settings.size), settings.format)];
        let writer = live.textures.iter().find(|texture| Some(texture.entity) == shown.writer);
        lines.extend(writer.map(|writer| format!("an output of {}", writer.name)));
        lines.extend(shown.group.as_ref().map(|(group, _)| format!("steps with the group {group}")));
        let cost = live.costs.of(shown);
        lines.push(format!(
            "{}, {}, {} copied",
            text::count(cost.passes, "pass", "passes"),
            text::count(cost.draws, "draw", "draws"),
            text::count(cost.copied_texels.round(), "texel", "texels"),
        ));
        let channels = self.look(shown).channel.ranged(settings.format);
        lines.push(match self.summary(shown).and_then(|summary| summary.extremes(channels)) {
            Some([least, most]) => {
                format!("values from {} to {}", text::brief(least, settings), text::brief(most, settings))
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
                ("Mode", "When it runs without being asked"),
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
                let period = ("Period", "Seconds between updates; 0 is every frame");
                row(ui, live, shown, Knob::Period, period, |ui, setting| {
                    number(ui, setting, |field| {
                        field
                            .range(0.0..=86_400.0)
                            .speed(0.002)
                            .custom_formatter(|value, _| text::float(value))
                            .suffix(" s")
                    })
                });
                let rounds =
                    shown.group.as_ref().map(|_| (Knob::Rounds, ("Rounds", "Its group's rounds each time")));
                for (knob, words) in rounds.into_iter().chain([(Knob::Steps, ("Steps", "Updates each time"))])
                {
                    row(ui, live, shown, knob, words, |ui, setting| {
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
        ui.weak(format!(
            "{texels} shaded a frame: {:.1}% of its area",
            100.0 * shaded / extent.element_product().max(1.0)
        ));
        ui.label(format!("It {verdict}"));
    });
}

fn section(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    CollapsingHeader::new(RichText::new(title).strong()).default_open(true).show_unindented(ui, body);
}

/// Labels on the left, and controls on the right.
pub fn table(ui: &mut Ui, id: impl egui::AsIdSalt, rows: impl FnOnce(&mut Ui)) {
    Grid::new(id).num_columns(2).min_col_width(LABEL_WIDTH).show(ui, rows);
}

const LABEL_WIDTH: f32 = 84.0;

/// A knob's label and its control, which returns a new setting. A tuned one is marked, and can be put back.
pub fn row(
    ui: &mut Ui,
    live: &mut Live,
    shown: &Texture,
    knob: Knob,
    (label, help): (&str, &str),
    control: impl FnOnce(&mut Ui, Option<Setting>) -> Option<Setting>,
) {
    let (is_tuned, setting) =
        (live.tuning.is_tuned(shown, &knob), knob.get(live.world(), knob.holder(shown).1));
    ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, 20.0), Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        if is_tuned
            && ui
                .add(egui::Button::new("⟲").frame(false))
                .on_hover_text("Back to the scene's value")
                .clicked()
        {
            live.tune(shown, knob.clone(), None);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let color = if is_tuned { theme::TUNED } else { ui.visuals().text_color() };
            ui.add(Label::new(RichText::new(label).color(color)).truncate()).on_hover_text(help);
        });
    });
    if let Some(setting) = ui.push_id(&knob, |ui| control(ui, setting)).inner {
        live.tune(shown, knob, Some(setting));
    }
    ui.end_row();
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
