//! Works out one cell from the cells that it reads.
//!
//! A method that returns `None` has noted why as a failure, or else waits for a value that is not known yet.

mod formulas;
mod settings;

use bevy_platform::collections::HashMap;
use simtex_shader::Value;

use self::settings::Turns;
use super::cells::{Cell, layout_slots};
use super::failures::Failure;
use super::state::{Origin, State, Written};
use super::tree::{Member, Target};
use crate::device::Capabilities;
use crate::scene::blueprint::Blueprint;
use crate::scene::clip;
use crate::scene::problem::Problem;
use crate::scene::schema::TextureDesc;
use crate::scene::schema::field::{Aspect, Computed, Field};
use crate::settings::{Input, SimTexture, TextureSize, Updates};

/// The value of a cell.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Known {
    /// Of a param or a layout.
    Computed(Computed),
    Input(Input),
    Texture(Box<Blueprint>),
    Group(Updates),
}

/// What working out leaves behind.
#[derive(Clone, Debug, Default)]
pub(super) struct Results {
    pub cells: HashMap<Cell, Known>,
    /// The last result of each slot that fitted its place.
    last_good: HashMap<Member, Computed>,
    turns: Turns,
    /// The files and foreign textures whose layouts something follows. `None` until one has been measured.
    pub outside: HashMap<Input, Option<SimTexture>>,
}

pub(super) struct Evaluator<'a> {
    pub state: &'a State,
    pub results: &'a mut Results,
    /// The adapter's, where they are known.
    pub capabilities: Option<&'a Capabilities>,
    pub failures: Vec<Failure>,
}

impl Evaluator<'_> {
    pub fn cell(&mut self, cell: Cell) -> Option<Known> {
        match cell {
            Cell::Time => None,
            Cell::Param(param) => self.param(param).map(|value| Known::Computed(Computed::Value(value))),
            Cell::Input(input) => self.input(input).map(Known::Input),
            Cell::Layout(node, aspect) => self.layout(node, aspect).map(Known::Computed),
            Cell::Settings(node) if self.state.tree.blueprint(node).is_none() => {
                self.group(node).map(Known::Group)
            }
            Cell::Settings(node) => self.texture(node).map(|blueprint| Known::Texture(Box::new(blueprint))),
        }
    }

    fn param(&mut self, param: Member) -> Option<Value> {
        let (state, (name, declared)) = (self.state, self.state.tree.param(param));
        let origin = state.param_origin(param);
        let value = match &origin {
            Origin::Host(value) => (*value).clone(),
            Origin::File(written) => self.filled(written)?,
        };
        let (branch, path) =
            origin.place().unwrap_or_else(|| (param.branch, vec!["params".into(), name.into()]));
        let unfit = |cause| format!("the param `{}` {cause}", clip(&state.param_name(param)));
        self.check(branch, &path, declared.fit(&value).map_err(unfit))
    }

    fn input(&mut self, input: Member) -> Option<Input> {
        let (state, name) = (self.state, self.state.tree.input_name(input));
        match state.input_origin(input) {
            Some(Origin::Host(given)) => Some(given.clone()),
            Some(Origin::File(written)) => {
                let mut input = state.tree.template(written.branch).resolve_input(&self.filled(&written)?);
                self.bind(written.branch, &mut input).map(|()| input)
            }
            None => {
                let message = "nothing fills this input; give it a `default`, use the scene as an effect, or fill it \
                               from the host";
                self.check(input.branch, &["inputs", name], Err(message.to_owned()))
            }
        }
    }

    fn layout(&mut self, node: usize, aspect: Aspect) -> Option<Computed> {
        let (state, branch) = (self.state, self.state.tree.nodes[node].branch);
        let written = state.tree.blueprint(node)?.texture;
        let mut desc = TextureDesc { sampler: written.sampler, ..TextureDesc::new(written.size) };
        let [map, name] = state.tree.path_of(node);
        if state.tree.is_buffer(node) {
            let mut count = written.size.extent().x;
            self.fill(branch, layout_slots(state, node, aspect), 3, &mut count)?;
            let checked = self.capabilities.cloned().unwrap_or_default().check_buffer(count, 4);
            return self.check(
                branch,
                &[map, name, "count"],
                checked.map(|()| Computed::Size(TextureSize::D2(count, 1))),
            );
        }
        self.fill(branch, layout_slots(state, node, aspect), 2, &mut desc)?;
        let checked = match aspect {
            Aspect::Size => self.check_size(desc.size).map(|()| Computed::Size(desc.size)),
            Aspect::Format => Ok(Computed::Format(desc.format)),
            Aspect::Sampler => {
                crate::prepare::check_sampler(desc.sampler).map(|()| Computed::Sampler(desc.sampler))
            }
        };
        self.check(branch, &[map, name, aspect.field()], checked)
    }

    fn check_size(&self, size: TextureSize) -> Result<(), String> {
        match self.capabilities {
            Some(capabilities) => capabilities.check_size(size),
            // No adapter takes this one.
            None if size.extent().min_element() == 0 => Capabilities::default().check_size(size),
            None => Ok(()),
        }
    }

    fn filled<T: Field + Clone>(&mut self, written: &Written<T>) -> Option<T> {
        let mut value = written.value.clone();
        self.fill(written.branch, written.slots, written.path.len(), &mut value).map(|()| value)
    }

    /// Makes an input of a branch's template read what its placeholder stands for.
    fn bind(&self, branch: usize, input: &mut Input) -> Option<()> {
        match (self.state.target_of(branch, input), &mut *input) {
            (Some(Target::Input(declared)), _) => input.clone_from(self.results.input(declared)?),
            (_, Input::Texture(entity) | Input::Previous(entity) | Input::Buffer(entity)) => {
                *entity = self.state.entity(branch, *entity)
            }
            _ => {}
        }
        Some(())
    }

    /// Notes an error as a failure at this place in a branch's file.
    fn check<T>(&mut self, branch: usize, path: &[impl ToString], result: Result<T, String>) -> Option<T> {
        let problem = |message| Problem::new(path.iter().map(ToString::to_string), message);
        result.map_err(|message| self.failures.push(Failure { branch, problem: problem(message) })).ok()
    }
}

impl Results {
    pub fn param(&self, param: Member) -> Option<&Value> {
        match self.cells.get(&Cell::Param(param))? {
            Known::Computed(Computed::Value(value)) => Some(value),
            _ => None,
        }
    }

    pub fn input(&self, input: Member) -> Option<&Input> {
        if let Known::Input(input) = self.cells.get(&Cell::Input(input))? { Some(input) } else { None }
    }

    /// The settings of a texture that follows something.
    pub fn texture(&self, node: usize) -> Option<&Blueprint> {
        if let Known::Texture(blueprint) = self.cells.get(&Cell::Settings(node))? {
            Some(blueprint)
        } else {
            None
        }
    }
}
