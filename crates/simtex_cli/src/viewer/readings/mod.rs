//! What the viewer learns by reading texels and elements back, without making a frame wait.

mod probe;
mod rows;
mod survey;

use simtex::{Readback, ReadbackId, Region};
use simtex_live::Texture;

pub use self::probe::Probe;
pub use self::rows::{Page, Rows};
pub use self::survey::Survey;
use super::live::Live;

/// An answer takes a few redraws. After so many it never comes: the texture was replaced, or broke.
const MOST_REDRAWS: u32 = 30;

/// One readback at a time.
#[derive(Default)]
struct Errand(Option<Underway>);

struct Underway {
    id: ReadbackId,
    subject: Subject,
    redraws: u32,
}

/// A texture's name, and a part of it.
type Subject = (String, Region);

impl Errand {
    fn is_underway(&self) -> bool {
        self.0.is_some()
    }

    fn send(&mut self, live: &mut Live, texture: &Texture, region: Region) {
        if !self.is_underway() {
            let id = live.requests(texture).map(|mut requests| requests.read(region));
            self.0 = id.map(|id| Underway { id, subject: (texture.name.clone(), region), redraws: 0 });
        }
    }

    /// Call it once after each advance.
    fn receive(&mut self, live: &mut Live) -> Option<(Subject, Readback)> {
        let Underway { id, subject, redraws } = self.0.take()?;
        let Some(index) = live.readbacks.iter().position(|readback| readback.id == id) else {
            self.0 = (redraws < MOST_REDRAWS).then_some(Underway { id, subject, redraws: redraws + 1 });
            return None;
        };
        Some((subject, live.readbacks.swap_remove(index)))
    }
}
