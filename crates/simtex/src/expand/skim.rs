//! Runs through a timeline in few frames, for `check`.
//!
//! A frame costs as much as its scene is large. So entries that cannot hide each other's mistakes play in one frame.

use std::collections::HashMap;

use simtex_shader::Value;

use super::SceneInstance;
use super::tree::{Member, Route, Tree};
use crate::scene::blueprint::{Action, Setting};

/// The commands that one frame may gather from several entries, which keeps it well within the limits on a frame.
const MAX_GATHERED: u64 = 4096;

impl SceneInstance {
    /// Makes the next frame one that a timeline has commands for. False when none is left.
    pub(crate) fn skip_to_next_entry(&mut self) -> bool {
        let playhead = &mut self.expansion.state.playhead;
        // The count of frames stops short of the last one that a file can name.
        let next = playhead.next_entry().filter(|&frame| frame < u64::MAX);
        playhead.now.frames = next.unwrap_or(playhead.now.frames);
        next.is_some()
    }

    /// As [`skip_to_next_entry`](Self::skip_to_next_entry), and on past as many entries as can play together.
    ///
    /// If that frame has no error, none of them has. If it has one, only playing each alone can tell what is wrong.
    pub(crate) fn skip_to_next_entries(&mut self) -> bool {
        if !self.skip_to_next_entry() {
            return false;
        }
        let state = &mut self.expansion.state;
        let (mut ahead, mut frame) = (state.playhead.clone(), Gathered::default());
        while let Some(entry) = ahead.next_entry().filter(|&entry| entry < u64::MAX) {
            ahead.now.frames = entry + 1;
            let cues = std::iter::from_fn(|| ahead.take_due(&state.tree));
            if !cues.fold(true, |fits, cue| frame.add(&state.tree, cue, entry) & fits)
                && entry > state.playhead.now.frames
            {
                break;
            }
            state.playhead.now.frames = entry;
        }
        true
    }
}

/// The commands of one frame.
#[derive(Default)]
struct Gathered {
    work: u64,
    /// What has been set, with the latest entry and cue that did so.
    set: HashMap<Subject, (u64, Member)>,
    /// The first entry that has asked a texture for work.
    first_request: Option<u64>,
}

#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Param(Member),
    Input(Member),
    Setting(usize, Setting),
}

impl Gathered {
    /// Whether a cue of this entry leaves the mistakes of the earlier entries in sight.
    fn add(&mut self, tree: &Tree, cue: Member, entry: u64) -> bool {
        let action = &tree.cue(cue).action;
        self.work += if let Action::Update(count) = *action { count.into() } else { 1 };
        let subject = match (tree.route(cue), action.setting()) {
            (Ok(Route::Param(param)), _) => Subject::Param(param),
            (Ok(Route::Input(input)), _) => Subject::Input(input),
            (Ok(Route::Node(node)), Some(setting)) => Subject::Setting(node, setting),
            _ => {
                self.first_request.get_or_insert(entry);
                return self.work <= MAX_GATHERED;
            }
        };
        // Sizes and formats may follow what is declared, and a request runs with those of its own frame.
        let is_declared = !matches!(subject, Subject::Setting(..));
        let hides_requests = is_declared && self.first_request.is_some_and(|first| first < entry);
        let replaced = self.set.insert(subject, (entry, cue)).filter(|&(earlier, _)| earlier < entry);
        let hides_value = replaced.is_some_and(|(_, earlier)| match (&tree.cue(earlier).action, action) {
            _ if is_declared || tree.cue_follows(earlier) || tree.cue_follows(cue) => true,
            (Action::SetParam(_, old), Action::SetParam(_, new))
            | (Action::SetInitParam(_, old), Action::SetInitParam(_, new)) => !fits_wherever(old, new),
            (old, new) => old != new,
        });
        !hides_requests && !hides_value && self.work <= MAX_GATHERED
    }
}

/// Whether `old` fits every type of a shader's param that `new` does.
fn fits_wherever(old: &Value, new: &Value) -> bool {
    let fits = |n: f64| [(n as f32).is_finite(), f64::from(n as u32) == n, f64::from(n as i32) == n];
    match (old, new) {
        (&Value::Number(old), &Value::Number(new)) => {
            fits(old).into_iter().zip(fits(new)).all(|(old, new)| old || !new)
        }
        (Value::List(old), Value::List(new)) => {
            // A colour of four channels fits a `vec3f` only if it is opaque.
            let is_opaque = |items: &[Value]| items.get(3) == Some(&Value::Number(1.0));
            old.len() == new.len()
                && (is_opaque(old) || !is_opaque(new))
                && old.iter().zip(new).all(|(old, new)| fits_wherever(old, new))
        }
        _ => old == new,
    }
}
