//! The panels: the graph on the left, the chosen texture or buffer in the middle, and its settings on the right.

mod action;
mod awake;
mod brush_panel;
mod camera;
mod canvas;
mod declared;
mod elements;
mod graph;
mod inspector;
mod look_bar;
mod params;
mod problems;
mod ron;
mod row;
mod status_bar;
mod text;
pub mod theme;
mod toolbar;
mod zones;

use std::collections::HashMap;
use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, Ui};
use simtex::Region;
use simtex_live::{Brush, Look, Pictures, Stroke, Summary, Texture};

use self::action::Action;
use self::camera::Camera;
use self::elements::Scroll;
use super::live::Live;
use super::readings::{Probe, Rows, Survey};

/// How soon to look again for texels that are on their way back.
const AWAIT_TEXELS: Duration = Duration::from_millis(30);

/// What the user has chosen in the window. It goes by names, which outlast reloads.
pub struct Desk {
    /// Without one, the scene's output.
    chosen: Option<String>,
    looks: HashMap<String, Look>,
    camera: Camera,
    scroll: Scroll,
    /// Without one, a guess.
    brush: Option<Brush>,
    stroke: Stroke,
    /// The primary button went down on the picture, and is still held.
    is_pressed: bool,
    shows_zones: bool,
    shows_awake: bool,
    shows_keys: bool,
    /// The graph should scroll to the chosen texture.
    reveals_chosen: bool,
    quits: bool,
    export_folder: String,
    /// What the buttons and keys have asked for in this redraw.
    actions: Vec<Action>,
    pictures: Pictures,
    probe: Probe,
    rows: Rows,
    survey: Survey,
}

impl Desk {
    pub fn new(pictures: Pictures) -> Self {
        Self {
            chosen: None,
            looks: HashMap::new(),
            camera: Camera::default(),
            scroll: Scroll::default(),
            brush: None,
            stroke: Stroke::default(),
            is_pressed: false,
            shows_zones: false,
            shows_awake: false,
            shows_keys: false,
            reveals_chosen: true,
            quits: false,
            export_folder: String::new(),
            actions: Vec::new(),
            pictures,
            probe: Probe::default(),
            rows: Rows::default(),
            survey: Survey::default(),
        }
    }

    pub fn wants_to_quit(&self) -> bool {
        self.quits
    }

    /// Takes in the texels that the latest advance brought.
    pub fn catch_up(&mut self, live: &mut Live) {
        self.probe.receive(live);
        self.rows.receive(live);
        self.survey.receive(live);
    }

    pub fn show(&mut self, ui: &mut Ui, live: &mut Live) {
        let Some(shown) = self.shown(live) else { return };
        live.reflect(&shown);
        self.actions.extend(Action::pressed(ui.ctx()));

        let bar = Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 6));
        Panel::top("toolbar").frame(bar).show(ui, |ui| self.toolbar(ui, live));
        let status = Panel::bottom("status").frame(bar).exact_size(28.0).show(ui, |ui| ui.max_rect()).inner;
        Panel::left("graph")
            .frame(bar)
            .resizable(false)
            .exact_size(graph::WIDTH)
            .show(ui, |ui| self.graph(ui, live, &shown));
        Panel::right("inspector").frame(bar).default_size(290.0).size_range(290.0..=520.0).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.inspector(ui, live, &shown));
        });
        Panel::top("look").frame(bar).show(ui, |ui| match shown.count() {
            Some(count) => self.index_bar(ui, count),
            None => self.look_bar(ui, live, &shown),
        });
        let canvas = CentralPanel::no_frame().show(ui, |ui| {
            let place = ui.max_rect();
            let Some(count) = shown.count() else { return (place, self.canvas(ui, live, &shown)) };
            self.elements(ui, live, &shown, count);
            (place, None)
        });
        let (canvas, pointed) = canvas.inner;
        self.status_bar(&mut ui.new_child(egui::UiBuilder::new().max_rect(status)), live, &shown, pointed);
        problems::show(ui.ctx(), live, canvas);
        toolbar::keys(ui.ctx(), &mut self.shows_keys);

        for action in std::mem::take(&mut self.actions) {
            self.perform(action, ui.ctx(), live);
            ui.ctx().request_repaint();
        }
        let watched = self.shown(live).filter(|_| self.shows_awake);
        awake::watch(live, watched.as_ref());
        if self.survey.send(live) {
            ui.ctx().request_repaint_after(AWAIT_TEXELS);
        }
    }

    fn shown(&self, live: &Live) -> Option<Texture> {
        self.chosen.as_ref().and_then(|name| live.find(name)).or_else(|| live.output()).cloned()
    }

    fn choose(&mut self, texture: &Texture) {
        if self.chosen.replace(texture.name.clone()).as_ref() != Some(&texture.name) {
            self.scroll = Scroll::default();
        }
    }

    fn look(&mut self, texture: &Texture) -> &mut Look {
        let look = self.looks.entry(texture.name.clone()).or_insert_with(|| Look::new(&texture.settings));
        look.fit(&texture.settings);
        look
    }

    /// The summary of what a texture's picture shows. An automatic range follows it.
    fn summary(&mut self, texture: &Texture) -> Option<Summary> {
        if texture.is_buffer {
            return None;
        }
        let layer = self.look(texture).narrow(Region::default());
        let summary = self.survey.summary(texture, layer)?;
        let look = self.look(texture);
        if look.auto_range {
            look.range = summary.range(look.channel.ranged(texture.settings.format)).unwrap_or(look.range);
        }
        Some(summary)
    }

    fn brush(&self, live: &Live, shown: &Texture) -> Option<Brush> {
        let own = self.brush.clone().filter(|brush| live.find(&brush.texture).is_some());
        own.or_else(|| Brush::guess(live, shown))
    }
}
