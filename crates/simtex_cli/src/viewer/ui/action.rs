//! What a button or a key does.

use std::path::Path;

use egui::{Context, Event, Key, Modifiers, Response, Ui};
use simtex::Requests;
use simtex_live::{Channel, Role};

use super::{Desk, ron};
use crate::console::print;
use crate::viewer::export;
use crate::viewer::live::Live;

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Pause,
    Step,
    Restart,
    Initialize,
    Update,
    Texture(isize),
    Layer(i32),
    NextMip,
    NextChannel,
    Fit,
    ActualSize,
    Zones,
    Awake,
    ScaleBrush(f32),
    Copy(Role),
    Export(&'static str),
    Keys,
    Quit,
}

/// Each key, and what the user is told of it.
pub const KEYS: &[(Key, Action, &str)] = &[
    (Key::Space, Action::Pause, "Pause or play"),
    (Key::S, Action::Step, "Run one frame"),
    (Key::R, Action::Restart, "Go back to frame 0, keeping tuned values"),
    (Key::I, Action::Initialize, "Initialise this texture"),
    (Key::U, Action::Update, "Update this texture once"),
    (Key::ArrowUp, Action::Texture(-1), "Show the texture above"),
    (Key::ArrowDown, Action::Texture(1), "Show the texture below"),
    (Key::ArrowLeft, Action::Layer(-1), "Show the previous face, slice, layer or page"),
    (Key::ArrowRight, Action::Layer(1), "Show the next face, slice, layer or page"),
    (Key::M, Action::NextMip, "Show the next mip"),
    (Key::C, Action::NextChannel, "Show the next channel"),
    (Key::F, Action::Fit, "Fit the picture to the window"),
    (Key::Num1, Action::ActualSize, "Show one texel in each pixel"),
    (Key::Z, Action::Zones, "Outline the zones"),
    (Key::A, Action::Awake, "Tint the parts that are awake"),
    (Key::OpenBracket, Action::ScaleBrush(0.8), "Shrink the brush"),
    (Key::CloseBracket, Action::ScaleBrush(1.25), "Grow the brush"),
    (Key::T, Action::Copy(Role::Update), "Copy the params and update settings, to paste into the scene"),
    (Key::P, Action::Export("png"), "Export a PNG: floats are clamped to 0..1"),
    (Key::E, Action::Export("exr"), "Export an EXR: every value is kept"),
    (Key::F1, Action::Keys, "List the keys"),
];

impl Action {
    /// In the order of the keystrokes, of which a slow frame may hold many.
    pub fn pressed(context: &Context) -> Vec<Self> {
        let is_typing = context.egui_wants_keyboard_input();
        let action = |event: &Event| match *event {
            Event::Key { key: Key::Q, pressed: true, modifiers: Modifiers { command: true, .. }, .. } => {
                Some(Self::Quit)
            }
            Event::Key { key, pressed: true, repeat, modifiers, .. } if !is_typing && !modifiers.command => {
                let action = KEYS.iter().find(|&&(own, ..)| own == key).map(|&(_, action, _)| action);
                action.filter(|action| !repeat || action.repeats())
            }
            _ => None,
        };
        context.input(|input| input.events.iter().filter_map(action).collect())
    }

    /// Whether holding its key down does it again and again.
    fn repeats(self) -> bool {
        matches!(self, Self::Step | Self::Update | Self::Texture(_) | Self::Layer(_) | Self::ScaleBrush(_))
    }

    pub fn explain(self, response: Response) -> Response {
        match KEYS.iter().find(|&&(_, action, _)| action == self) {
            Some((key, _, help)) => response.on_hover_text(format!("{help}  ({})", key.symbol_or_name())),
            None => response,
        }
    }
}

impl Desk {
    pub(super) fn button(&mut self, ui: &mut Ui, button: impl Into<egui::WidgetText>, action: Action) {
        if action.explain(ui.button(button.into())).clicked() {
            self.actions.push(action);
        }
    }

    pub(super) fn perform(&mut self, action: Action, context: &Context, live: &mut Live) {
        let Some(shown) = self.shown(live) else { return };
        let look = self.look(&shown);
        match action {
            Action::Pause => live.pace.toggle(),
            Action::Step => live.pace.single_step(),
            Action::Restart => live.restart(),
            Action::Initialize => live.request(&shown, Requests::initialize),
            Action::Update => live.update(&shown),
            Action::Texture(offset) => {
                let index = live.textures.iter().position(|texture| texture.entity == shown.entity);
                if let Some(next) =
                    index.and_then(|index| live.textures.get(index.checked_add_signed(offset)?))
                {
                    self.choose(next);
                    self.reveals_chosen = true;
                }
            }
            Action::Layer(pages) if shown.is_buffer => self.scroll.turn_pages(pages),
            Action::Layer(offset) => look.layer = look.layer.saturating_add_signed(offset),
            Action::NextMip => look.mip = (look.mip + 1) % shown.settings.mip_count(),
            Action::NextChannel => {
                let all = Channel::all(shown.settings.format);
                let next = all.iter().cycle().skip_while(|&&channel| channel != look.channel).nth(1);
                look.channel = next.copied().unwrap_or(look.channel);
            }
            Action::Fit => self.camera.fit(),
            Action::ActualSize => self.camera.show_actual_size(),
            Action::Zones => self.shows_zones ^= true,
            Action::Awake => self.shows_awake ^= true,
            Action::ScaleBrush(factor) => {
                self.brush = self.brush(live, &shown);
                self.brush.iter_mut().for_each(|brush| brush.scale(factor));
            }
            Action::Copy(role) => {
                let role =
                    if role.material(live.world(), shown.entity).is_some() { role } else { Role::Init };
                let copied = ron::settings(live, &shown, role).map(|text| {
                    // The terminal keeps them too, where a clipboard is missing or ends with the window.
                    _ = print(&format!("// {:?}\n{text}", shown.name));
                    context.copy_text(text);
                    "copied as RON, to paste into the scene"
                });
                live.notify(copied.map_err(Into::into));
            }
            Action::Export(extension) => {
                let mip = look.mip;
                let saved = export::save(live, &shown, mip, Path::new(self.export_folder.trim()), extension);
                live.notify(saved.map(|path| format!("wrote {}", path.display())));
            }
            Action::Keys => self.shows_keys ^= true,
            Action::Quit => self.quits = true,
        }
    }
}
