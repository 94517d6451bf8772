//! Places a frame's stamps: those that were asked for, and then those of the emitters.

use std::borrow::Cow;

use super::pace::EmitterState;
use crate::geometry::{Canvas, DrawList};
use crate::prepare::ResolvedSettings;
use crate::report::Error;
use crate::settings::{Emitter, MAX_WORK, MAX_ZONES, Zone};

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

        let (canvas, mut indices) = (&resolved.canvas, Vec::new());
        for (state, &count) in states.iter_mut().zip(&counts) {
            indices.push(state.next..state.next + count);
            state.next += count;
        }
        if let Err(message) = check_emitted(canvas, emitters, &counts) {
            dropped.push(Error::request(message).within("stamp"));
            return list;
        }

        let emitted = (emitters.iter().zip(indices)).flat_map(|(emitter, indices)| {
            indices.map(|index| emitter.stamp(index, canvas.size, canvas.space))
        });
        let mut error = None;
        for zone in asked.iter().map(Cow::Borrowed).chain(emitted.map(Cow::Owned)) {
            match program.push(&mut list, canvas, &zone, true) {
                Err(message) if list.is_full() => {
                    (list, error) = (DrawList::default(), Some(message));
                    break;
                }
                Err(message) => _ = error.get_or_insert(message),
                // That is refused with the frame's other work, however much more there is.
                Ok(()) if list.work() > MAX_WORK => break,
                Ok(()) => {}
            }
        }
        dropped.extend(error.map(|message| Error::request(message).within("stamp")));
        list
    }
}

/// Refuses stamps that are sure to pass a limit wherever they fall, before any of them is placed.
fn check_emitted(canvas: &Canvas, emitters: &[Emitter], counts: &[u64]) -> Result<(), String> {
    // The counts and the repeats are each within the limit on zones, so nothing here overflows.
    let (mut repeats, mut quads, mut work) = (0, 0, 0);
    for (emitter, count) in emitters.iter().zip(counts) {
        let scale = f64::from(1.0 - emitter.vary_size);
        let (pieces, layers) = canvas.least_cover(&emitter.zone, scale, emitter.vary_rotation != 0.0);
        let stamps = count * u64::from(emitter.zone.repeat);
        (repeats, quads, work) = (repeats + stamps, quads + stamps * pieces, work + stamps * pieces * layers);
    }
    DrawList::check_room(repeats, quads)?;
    if work > MAX_WORK {
        return Err(format!(
            "with their layers the emitters' stamps come to {work} draws in one frame, and the limit is {MAX_WORK}; \
             lower the `rate`"
        ));
    }
    Ok(())
}
