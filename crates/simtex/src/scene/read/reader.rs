//! Runs `ron` until the text is read, and places each error.

use ron::extensions::Extensions;
use serde::de::DeserializeOwned;

use super::explain::{Failure, explain};
use super::place::Place;
use super::strict::Strict;
use crate::scene::problem::Problem;
use crate::scene::schema::Formula;

/// The bytes that may be read again in search of further errors.
const RETRY_BUDGET: usize = 16 << 20;

pub(super) struct Reader<'a> {
    root: Place<'a>,
    strict: Strict<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(root: Place<'a>) -> Option<Self> {
        let strict = Strict::of(root)?;
        root.node.document().mute_structure();
        Some(Self { root, strict })
    }

    /// Reads the value, without the entries that have errors. Those are reported.
    pub(super) fn deserialize<T: DeserializeOwned>(&mut self) -> Option<T> {
        let mut budget = RETRY_BUDGET;
        loop {
            let (error, at) = match parse::<T>(&self.strict.text) {
                Ok(value) => return Some(value),
                Err(failure) => failure,
            };
            let spot = self.strict.spot(at);
            let trail = self.trail(spot.source);
            let (place, parents) = trail.split_last()?;
            if !spot.is_key && place.node.text() == "None" && parents.last().is_some_and(is_struct) {
                // No error: `None` asks for the default, in a field that is not an `Option`.
                self.strict.blank(place);
                continue;
            }
            let variants = || match parse::<T>(&self.strict.probe(place)) {
                Err((ron::Error::NoSuchEnumVariant { expected, .. }, _)) => expected,
                _ => &[],
            };
            explain(Failure { error, spot, place: *place, parent: parents.last().copied() }, variants);

            let removed = trail.iter().rfind(|place| place.is_removable())?;
            self.strict.blank(removed);
            self.strict.removed.insert(removed.offset());
            budget = budget.checked_sub(at).filter(|_| !self.root.node.document().is_full())?;
        }
    }

    /// The formulas that were set aside, each with its pointer.
    pub(super) fn take_formulas(&mut self) -> Vec<(String, Formula)> {
        std::mem::take(&mut self.strict.formulas)
    }

    /// Reports each problem at its value, unless it only follows from an error that was reported before.
    pub(super) fn report(&self, problems: &[Problem]) {
        const DECLARING: [&str; 6] = ["textures", "buffers", "groups", "effects", "inputs", "params"];
        let is_broken = |path: &[&str]| find(self.root, path, |_| true).is_some_and(has_errors);
        let is_explained = |problem: &Problem| match (problem.blames.as_deref(), &problem.path[..]) {
            (Some(name), _) => DECLARING.into_iter().any(|map| is_broken(&[map, name])),
            (None, [field]) => is_broken(&[field]),
            _ => false,
        };
        let fresh: Vec<_> = problems.iter().filter(|problem| !is_explained(problem)).collect();
        for problem in fresh {
            point_out(self.root, problem, |place| !self.strict.removed.contains(&place.offset()));
        }
    }

    /// The entries of the map in one of the root's fields.
    pub(super) fn entries_of(&self, field: &str) -> impl Iterator<Item = Place<'a>> + use<'a> {
        find(self.root, &[field], |place| place.node.bracket().is_some())
            .into_iter()
            .flat_map(Place::children)
    }

    /// The values from the root down to the entry that starts at this offset.
    fn trail(&self, offset: usize) -> Vec<Place<'a>> {
        let inner = |place: &Place<'a>| {
            (place.offset() != offset).then(|| place.children().find(|child| offset < child.node.end()))?
        };
        std::iter::successors(Some(self.root), inner).collect()
    }
}

/// Reports a problem at its value, among the entries that `counts`.
pub(super) fn point_out(root: Place, problem: &Problem, counts: impl Fn(&Place) -> bool) {
    // The way may end early, at a value that was left to its default.
    let mut place = root;
    for step in &problem.path {
        let Some(child) = find(place, &[step], &counts) else { break };
        place = child;
    }
    match problem.offset {
        Some(offset) => place.node.fail_inside::<()>(offset, &problem.message),
        None => place.node.fail(&problem.message),
    };
}

/// The value at the end of a path, among the entries that `counts`.
pub(super) fn find<'a>(root: Place<'a>, path: &[&str], counts: impl Fn(&Place) -> bool) -> Option<Place<'a>> {
    path.iter().try_fold(root, |parent, &step| {
        let mut children = parent.children().filter(&counts);
        if parent.is_keyed {
            children.find(|child| child.step() == step)
        } else {
            children.nth(step.parse().ok()?)
        }
    })
}

fn is_struct(place: &Place) -> bool {
    place.node.bracket() == Some('(') && place.is_keyed
}

fn has_errors(place: Place) -> bool {
    !place.node.document().diagnostics_in(place.offset()..place.node.end()).is_empty()
}

/// An error comes with the offset at which `ron` stopped.
fn parse<T: DeserializeOwned>(text: &str) -> Result<T, (ron::Error, usize)> {
    // The depth has been checked.
    let options =
        ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).without_recursion_limit();
    let mut ron =
        ron::Deserializer::from_str_with_options(text, &options).map_err(|error| (error.code, 0))?;
    let value = T::deserialize(&mut ron).and_then(|value| ron.end().map(|()| value));
    value.map_err(|error| (error, text.len() - ron.remainder().len()))
}
