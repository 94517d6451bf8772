//! The chosen buffer, as a table with a row for each element and a column for each member.

use egui::text::LayoutJob;
use egui::{Color32, FontId, Frame, Grid, Label, RichText, ScrollArea, Slider, TextFormat, Ui, vec2};
use simtex_live::{Column, Texture};

use super::{AWAIT_TEXELS, Desk, text, theme};
use crate::viewer::live::Live;
use crate::viewer::readings::Page;

const ROW_HEIGHT: f32 = 18.0;
/// More would slow the window. An export has them all.
const MOST_COLUMNS: usize = 64;
const MOST_NUMBERS: usize = 16;

/// Which rows are on show. A scroll area could not tell a million of them apart.
#[derive(Default)]
pub struct Scroll {
    /// The first row, with the fraction that the wheel has left over.
    first: f64,
    rows: u32,
}

impl Scroll {
    pub fn turn_pages(&mut self, pages: i32) {
        self.first += f64::from(pages) * f64::from(self.rows);
    }
}

impl Desk {
    pub(super) fn index_bar(&mut self, ui: &mut Ui, count: u32) {
        ui.horizontal(|ui| {
            ui.label("From index");
            ui.spacing_mut().slider_width = (ui.available_width() - 100.0).max(90.0);
            let mut first = self.scroll.first as u32;
            if ui.add(Slider::new(&mut first, 0..=count.saturating_sub(self.scroll.rows))).changed() {
                self.scroll.first = first.into();
            }
        });
    }

    pub(super) fn elements(&mut self, ui: &mut Ui, live: &mut Live, shown: &Texture, count: u32) {
        ui.painter().rect_filled(ui.max_rect(), 0.0, theme::BACKDROP);
        // The margins, the heading and the scroll bar take about two rows.
        let rows = ((ui.available_height() / ROW_HEIGHT) as u32).saturating_sub(2).max(1).min(count);
        let wheel =
            ui.rect_contains_pointer(ui.max_rect()).then(|| ui.input(|input| input.smooth_scroll_delta().y));
        let first = self.scroll.first - f64::from(wheel.unwrap_or(0.0) / ROW_HEIGHT);
        self.scroll = Scroll { first: first.clamp(0.0, (count - rows).into()), rows };

        let wanted = self.scroll.first as u32..self.scroll.first as u32 + rows;
        let page = self.rows.read(live, shown, wanted.clone());
        if shown.is_running && page.is_none_or(|page| page.indices != wanted) {
            ui.ctx().request_repaint_after(AWAIT_TEXELS);
        }
        match page {
            Some(page) => {
                let area = ScrollArea::horizontal().auto_shrink(false);
                Frame::NONE.inner_margin(6.0).show(ui, |ui| area.show(ui, |ui| table(ui, page)));
            }
            None if shown.is_running => {}
            None => {
                ui.centered_and_justified(|ui| {
                    ui.weak("This buffer has nothing to show until its error is fixed")
                });
            }
        }
    }
}

fn table(ui: &mut Ui, page: &Page) {
    let columns = || page.columns.iter().take(MOST_COLUMNS);
    let grid = Grid::new("elements").striped(true).spacing(vec2(16.0, 0.0)).min_row_height(ROW_HEIGHT);
    grid.show(ui, |ui| {
        ui.weak("index");
        columns().for_each(|column| _ = ui.label(RichText::new(&column.name).color(theme::ACCENT)));
        if page.columns.len() > MOST_COLUMNS {
            ui.weak(format!("and {} more", page.columns.len() - MOST_COLUMNS));
        }
        ui.end_row();
        for (row, index) in page.indices.clone().enumerate() {
            ui.label(RichText::new(index.to_string()).monospace().weak());
            columns().for_each(|column| cell(ui, column, row));
            ui.end_row();
        }
    });
}

/// Each number has a fixed width, so that the columns stand still while the values change.
fn cell(ui: &mut Ui, column: &Column, row: usize) {
    let mut line = LayoutJob::default();
    let mut add =
        |text: &str, color| line.append(text, 0.0, TextFormat::simple(FontId::monospace(12.0), color));
    for number in column.numbers(row).take(MOST_NUMBERS) {
        let color = if number.is_finite() { Color32::from_gray(205) } else { theme::BAD };
        add(&format!("{:<11}", text::brief(number, column.is_integer())), color);
    }
    if column.width() > MOST_NUMBERS {
        add("…", Color32::GRAY);
    }
    ui.add(Label::new(line).extend()).on_hover_ui(|ui| {
        let exact =
            column.numbers(row).take(MOST_NUMBERS).map(|number| text::value(number, column.is_integer()));
        ui.monospace(exact.collect::<Vec<_>>().join(", "));
    });
}
