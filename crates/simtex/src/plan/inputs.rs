//! Where the textures that a job reads are just now, and which state they are in.

use super::contents::Version;
use super::{Input, TextureRef};
use crate::graph::{Job, Read};
use crate::prepare::{Fill, Program, Source};

/// By pass, in ascending order.
#[derive(Debug, Default)]
pub(super) struct Inputs(pub Vec<FoundInput>);

#[derive(Clone, Copy, Debug)]
pub(super) struct FoundInput {
    /// The index of the pass that reads it, and the `@binding` there. Zeros for what an initialisation copies.
    pub pass: usize,
    pub binding: u32,
    pub found: Found,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub texture: TextureRef,
    pub version: Version,
}

impl Inputs {
    pub fn of_program(program: &Program, job: &Job, locate: impl Fn(Read) -> Found) -> Self {
        let mut inputs = Vec::new();
        for (pass, bound) in program.passes.iter().enumerate() {
            let input =
                |(binding, source)| Some(FoundInput { pass, binding, found: locate(read(source, job)?) });
            inputs.extend(bound.sources().filter_map(input));
        }
        Self(inputs)
    }

    pub fn of_fill(fill: &Fill, job: &Job, locate: impl Fn(Read) -> Found) -> Self {
        match fill {
            Fill::Color(_) | Fill::Values => Self::default(),
            Fill::Copy(source) => Self(Vec::from_iter(read(source, job).map(|it| FoundInput {
                pass: 0,
                binding: 0,
                found: locate(it),
            }))),
            Fill::Pass(program, _) => Self::of_program(program, job, locate),
        }
    }

    pub fn of_pass(&self, pass: usize) -> impl Iterator<Item = Input> {
        let read = self.0.iter().filter(move |input| input.pass == pass);
        read.map(|&FoundInput { binding, found, .. }| Input::Texture { binding, texture: found.texture })
    }

    pub fn versions(&self) -> impl Iterator<Item = Version> {
        self.0.iter().map(|input| input.found.version)
    }
}

fn read(source: &Source, job: &Job) -> Option<Read> {
    match *source {
        Source::Latest(resource) => Some(Read { resource, before: None }),
        Source::Previous(resource) => Some(Read { resource, before: job.looks_back(resource) }),
        Source::Image(_) => None,
    }
}
