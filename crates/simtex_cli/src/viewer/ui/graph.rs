//! A card for each texture and buffer, in the order in which they run, with a curve for each link and a frame round
//! each effect.

use egui::epaint::CubicBezierShape;
use egui::{
    Align, Align2, Color32, FontId, Label, Layout, Painter, Pos2, Rect, RichText, ScrollArea, Sense, Shape,
    Stroke, Ui, UiBuilder, pos2, vec2,
};
use simtex::bevy_ecs::entity::EntityHashMap;
use simtex::{Effect, Input, Stats, Status};
use simtex_live::Texture;

use super::{Desk, camera, text, theme};
use crate::viewer::live::Live;
use crate::viewer::picture;

pub const WIDTH: f32 = 270.0;
/// From one card to the next.
const PITCH: f32 = 92.0;
/// The room for links, left of the cards.
const GUTTER: f32 = 26.0;
/// The room for an effect's name, above its cards.
const HEADING: f32 = 20.0;
const THUMBNAIL: f32 = 80.0;

/// Where the cards lie.
#[derive(Default)]
struct Column<'a> {
    tops: Vec<f32>,
    runs: Vec<Run<'a>>,
    height: f32,
}

/// Rows that follow each other, whose textures one effect's file declares.
struct Run<'a> {
    effect: Effect<'a>,
    first: usize,
    last: usize,
}

impl<'a> Column<'a> {
    fn of(live: &'a Live) -> Self {
        let mut column = Self::default();
        for (row, texture) in live.textures.iter().enumerate() {
            match (live.effects_around(&texture.name).last(), column.runs.last_mut()) {
                (Some(effect), Some(run)) if run.last + 1 == row && run.effect.name() == effect.name() => {
                    run.last = row
                }
                (Some(effect), _) => {
                    column.runs.push(Run { effect, first: row, last: row });
                    column.height += HEADING + 2.0;
                }
                (None, _) => {}
            }
            column.tops.push(column.height);
            column.height += PITCH;
        }
        column
    }
}

impl Desk {
    pub(super) fn graph(&mut self, ui: &mut Ui, live: &Live, shown: &Texture) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let Column { tops, runs, height } = Column::of(live);
            let (_, all) = ui.allocate_space(vec2(ui.available_width(), height));
            let card = |row: usize| {
                Rect::from_min_size(
                    all.min + vec2(GUTTER, tops[row]),
                    vec2(all.width() - GUTTER, PITCH - 4.0),
                )
            };
            for Run { effect, first, last } in runs {
                frame(ui, card(first).union(card(last)), effect);
            }
            let rows: EntityHashMap<usize> =
                live.textures.iter().map(|texture| texture.entity).zip(0..).collect();
            for (row, texture) in live.textures.iter().enumerate() {
                let is_shown = texture.entity == shown.entity;
                if is_shown && std::mem::take(&mut self.reveals_chosen) {
                    ui.scroll_to_rect(card(row), None);
                }
                if ui.is_rect_visible(card(row)) {
                    self.card(ui, card(row), live, texture, is_shown);
                }
                // An output hangs from its writer.
                for input in texture.inputs(live.world()).chain(&texture.writer.map(Input::Texture)) {
                    let Some((read, &from)) = input.entity().and_then(|read| Some((read, rows.get(&read)?)))
                    else {
                        continue;
                    };
                    if ui.is_rect_visible(card(from).union(card(row))) {
                        let color =
                            if is_shown || read == shown.entity { theme::ACCENT } else { theme::LINK };
                        link(ui.painter(), card(from), card(row), color, matches!(input, Input::Previous(_)));
                    }
                }
            }
        });
    }

    fn card(&mut self, ui: &mut Ui, place: Rect, live: &Live, texture: &Texture, is_shown: bool) {
        let id = ui.id().with(&texture.name);
        let response = ui.interact(place, id, Sense::click());
        if response.clicked() {
            self.choose(texture);
        }
        let fill = if is_shown {
            54
        } else if response.hovered() {
            46
        } else {
            39
        };
        let edge = if is_shown { Stroke::new(1.0, theme::ACCENT) } else { Stroke::NONE };
        ui.painter().rect(place, 4.0, Color32::from_gray(fill), edge, egui::StrokeKind::Inside);

        let summary = self.summary(texture);
        let frame = Rect::from_min_size(place.min + vec2(4.0, 4.0), egui::Vec2::splat(THUMBNAIL));
        let look = self.look(texture).clone();
        ui.painter().rect_filled(frame, 0.0, theme::BACKDROP);
        if texture.is_buffer {
            rows_sign(ui.painter(), frame);
        }
        picture::paint(
            &mut self.pictures,
            ui.painter(),
            camera::fitted(frame, &texture.settings),
            live.world(),
            texture,
            &look,
        );

        let problem = match live.world().get::<Status>(texture.entity) {
            Some(status) if status.is_broken() => Some("broken".to_owned()),
            Some(status) if status.is_waiting() => Some("waiting".to_owned()),
            Some(status) if !status.errors().is_empty() => Some("reload failed".to_owned()),
            _ => summary.and_then(|summary| match (summary.nans, summary.infinities) {
                (0, 0) => None,
                (0, infinities) => Some(format!("{infinities} infinite")),
                (nans, _) => Some(format!("{nans} NaN")),
            }),
        };
        let words = Rect::from_min_max(pos2(frame.right() + 8.0, frame.top()), place.max - vec2(4.0, 0.0));
        let mut ui =
            ui.new_child(UiBuilder::new().id_salt(id).max_rect(words).layout(Layout::top_down(Align::Min)));
        ui.spacing_mut().item_spacing.y = 1.5;
        // The frame has the effect's name.
        let start = live.effects_around(&texture.name).last().map_or(0, |effect| effect.name().len() + 1);
        let name = RichText::new(texture.name[start..].replace(char::is_control, " "))
            .color(Color32::WHITE)
            .size(14.0);
        ui.add(Label::new(name).truncate());
        let mut lines = describe(live, texture).map(|line| RichText::new(line).size(11.5).weak());
        if let Some(problem) = problem {
            lines[2] = RichText::new(problem).size(11.5).color(theme::BAD);
        }
        for line in lines {
            ui.add(Label::new(line).truncate());
        }
    }
}

/// A small table, for a buffer's thumbnail.
fn rows_sign(painter: &Painter, frame: Rect) {
    for (row, column) in (0..6u8).flat_map(|row| (0..3u8).map(move |column| (row, column))) {
        let corner = frame.min + vec2(10.0 + 21.0 * f32::from(column), 12.0 + 10.0 * f32::from(row));
        let color = if row == 0 { theme::ACCENT } else { theme::LINK };
        painter.rect_filled(Rect::from_min_size(corner, vec2(18.0, 6.0)), 1.0, color);
    }
}

/// An effect's name and file, on a frame behind its cards.
fn frame(ui: &Ui, cards: Rect, effect: Effect<'_>) {
    let place =
        cards.with_min_y(cards.top() - HEADING).expand2(vec2(2.0, 0.0)).with_max_y(cards.bottom() + 2.0);
    if !ui.is_rect_visible(place) {
        return;
    }
    let file = effect.path().rsplit('/').next().unwrap_or_default();
    let heading = format!("{} · {file}", effect.name()).replace(char::is_control, " ");
    let painter = ui.painter_at(place);
    painter.rect_filled(place, 5.0, theme::EFFECT);
    let start = place.min + vec2(6.0, 0.5 * HEADING);
    painter.text(start, Align2::LEFT_CENTER, heading, FontId::proportional(12.0), Color32::WHITE);
}

fn describe(live: &Live, texture: &Texture) -> [String; 4] {
    let memory = text::bytes(live.world().get::<Stats>(texture.entity).map_or(0, |stats| stats.memory));
    let cost = live.costs.of(texture);
    let passes = text::work(cost);
    let reads: Vec<String> =
        texture.inputs(live.world()).take(8).map(|input| input_name(live, input)).collect();
    [
        text::format(texture),
        format!("{} · {memory}", text::size(texture)),
        match cost.milliseconds {
            _ if cost.is_at_rest() => "at rest".to_owned(),
            Some(time) => format!("{time:.2} ms · {passes}"),
            None => passes,
        },
        match texture.writer {
            Some(writer) => format!("output of {}", input_name(live, &Input::Texture(writer))),
            None if reads.is_empty() => String::new(),
            None => format!("reads {}", reads.join(", ")),
        },
    ]
}

fn input_name(live: &Live, input: &Input) -> String {
    let name =
        |entity| live.world().get::<simtex::bevy_ecs::name::Name>(entity).map_or("", |name| name.as_str());
    match (input, input.path()) {
        (Input::Previous(read), _) => format!("previous {}", name(*read)),
        (_, Some(path)) => path.rsplit('/').next().unwrap_or(path).to_owned(),
        _ => input.entity().map(name).unwrap_or_default().to_owned(),
    }
}

/// An arrow from the lower half of one card to the upper half of another. `Previous` is dashed.
fn link(painter: &Painter, from: Rect, to: Rect, color: Color32, is_previous: bool) {
    // Dashes cost by the length, so ends that are far out of sight are brought nearer.
    let near = |point| painter.clip_rect().expand(16.0 * PITCH).clamp(point);
    let (start, tip) = (near(from.left_center() + vec2(0.0, 18.0)), near(to.left_center() - vec2(0.0, 18.0)));
    let end = tip - vec2(5.0, 0.0);
    // Longer links swing wider, so that they can be told apart.
    let swing = (12.0 + 5.0 * (start.y - end.y).abs() / PITCH).min(GUTTER + 2.0);
    let out = |point: Pos2| pos2(end.x - swing, point.y);
    let stroke = Stroke::new(1.5, color);
    let curve = CubicBezierShape::from_points_stroke(
        [start, out(start), out(end), end],
        false,
        Color32::TRANSPARENT,
        stroke,
    );
    if is_previous {
        painter.extend(Shape::dashed_line(&curve.flatten(Some(0.1)), stroke, 4.0, 3.0));
    } else {
        painter.add(curve);
    }
    let head = vec![tip, tip + vec2(-7.0, 4.0), tip + vec2(-7.0, -4.0)];
    painter.add(Shape::convex_polygon(head, color, Stroke::NONE));
}
