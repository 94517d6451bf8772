//! The elements of a buffer that its table has room for.

use std::ops::Range;

use simtex::Region;
use simtex::glam::UVec2;
use simtex_live::{Column, Texture};

use super::Errand;
use crate::viewer::live::Live;

#[derive(Default)]
pub struct Rows {
    errand: Errand,
    latest: Option<Page>,
}

pub struct Page {
    buffer: String,
    pub indices: Range<u32>,
    pub columns: Vec<Column>,
}

impl Rows {
    pub fn receive(&mut self, live: &mut Live) {
        if let Some(((buffer, region), answer)) = self.errand.receive(live)
            && let Some(elements) = answer.elements()
        {
            let indices = region.origin.x..region.origin.x + elements.values().len() as u32;
            self.latest = Some(Page { buffer, indices, columns: Column::all(&elements) });
        }
    }

    /// Asks for these elements. Returns the latest answer from the same buffer, which trails a scrolling table.
    pub fn read(&mut self, live: &mut Live, buffer: &Texture, indices: Range<u32>) -> Option<&Page> {
        let region = Region::new(UVec2::new(indices.start, 0), UVec2::new(indices.len() as u32, 1));
        self.errand.send(live, buffer, region);
        self.latest.as_ref().filter(|page| page.buffer == buffer.name)
    }
}
