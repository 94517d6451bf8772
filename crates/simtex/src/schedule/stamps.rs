//! Places a frame's stamps: those that were asked for, and then those of the emitters.

use super::pace::EmitterState;
use crate::geometry::DrawList;
use crate::prepare::ResolvedSettings;
use crate::report::Error;
use crate::settings::{Emitter, MAX_ZONES, Zone};

pub(super) struct Stamps<'a> {
    pub asked: &'a [Zone],
    pub emitters: &'a [Emitter],
    pub states: &'a mut Vec<EmitterState>,
    /// The zones of an update, which count towards the same limit.
    pub zones: usize,
    pub elapsed: f64,
}

impl Stamps<'_> {
    pub fn place(self, resolved: &ResolvedSettings, dropped: &mut Vec<Error>) -> DrawList {
        let (Self { asked, emitters, states, zones, elapsed }, mut list) = (self, DrawList::default());
        let Some(program) = resolved.material.as_ref().filter(|_| asked.len() + emitters.len() > 0) else {
            return list;
        };
        states.resize(emitters.len(), EmitterState::default());
        let counts: Vec<u64> = states
            .iter_mut()
            .zip(emitters)
            .map(|(state, emitter)| state.count(emitter.rate, elapsed))
            .collect();
        let emitted = counts.iter().fold(0u64, |sum, &count| sum.saturating_add(count));
        if emitted.saturating_add((asked.len() + zones) as u64) > MAX_ZONES as u64 {
            let fix =
                if emitted > asked.len() as u64 { "lower the emitter's `rate`" } else { "ask for fewer" };
            let message = format!("it has more than {MAX_ZONES} zones and stamps in one frame; {fix}");
            dropped.push(Error::request(message));
            return list;
        }

        let mut first_error = None;
        let mut stamp = |zone: &Zone| {
            if let Err(message) = program.push(&mut list, &resolved.canvas, zone, true) {
                first_error.get_or_insert(message);
            }
        };
        asked.iter().for_each(&mut stamp);
        for ((state, emitter), count) in states.iter_mut().zip(emitters).zip(counts) {
            let indices = state.next..state.next + count;
            state.next = indices.end;
            indices
                .for_each(|index| stamp(&emitter.stamp(index, resolved.canvas.size, resolved.canvas.space)));
        }
        dropped.extend(first_error.map(|message| Error::request(message).within("stamp")));
        list
    }
}
