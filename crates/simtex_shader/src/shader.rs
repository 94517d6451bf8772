//! A loaded shader, which compiles its passes on demand and keeps them.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use crate::compile::{Compiled, Failure, Request};
use crate::link::{self, Item, Program};
use crate::prelude::Prelude;
use crate::syntax::Kind;
use crate::text::suggest;
use crate::{LinkOptions, Pass, PassOptions, ShaderError, Target};

/// A shader file with all that it imports. Its syntax is valid; types are checked by [`Shader::pass`],
/// because the prelude's depend on the texture.
pub struct Shader {
    program: Program,
    pass_names: Vec<String>,
    /// Those from this index on are kernels.
    first_kernel: usize,
    warnings: Vec<String>,
    /// By the fragment's name alone, so that a lookup allocates nothing.
    passes: Mutex<HashMap<String, Vec<CachedPass>>>,
    /// Locked for as long as a pass compiles, which must not hold up a lookup.
    modules: Mutex<Modules>,
}

type Outcome<T> = Result<Arc<T>, ShaderError>;

/// By the prelude, and the items that are left out.
type Modules = HashMap<(Prelude, Vec<usize>), Result<Arc<Compiled>, Failure>>;

struct CachedPass {
    scatter_vertex: Option<String>,
    target: Target,
    options: PassOptions,
    outcome: Outcome<Pass>,
}

impl Shader {
    /// Loads the shader at `path` and what it imports, through `read`.
    ///
    /// Paths are separated by `/`. An import's path is joined to its package's folder and normalised, and is
    /// tried with `.wesl` and, if `read` says `NotFound`, with `.wgsl`. When `read` is pending so is
    /// this: call it again later.
    #[expect(clippy::type_complexity, reason = "an alias would hide what the caller has to write")]
    pub fn load(
        path: &str,
        options: &LinkOptions,
        read: &mut dyn FnMut(&str) -> Poll<Result<Arc<[u8]>, Arc<io::Error>>>,
    ) -> Poll<Result<Self, ShaderError>> {
        link::load(path, options, read).map_ok(|program| {
            let passes = program.own(Kind::Fragment).chain(program.own(Kind::Compute));
            let pass_names = passes.map(|item| item.declaration.name.clone()).collect();
            let first_kernel = program.own(Kind::Fragment).count();
            let warnings = link::feature_warnings(&program, &options.features);
            Self {
                program,
                pass_names,
                first_kernel,
                warnings,
                passes: Mutex::default(),
                modules: Mutex::default(),
            }
        })
    }

    /// Makes a shader from text that imports at most from the effect library. `path` names it in errors.
    pub fn from_source(path: &str, source: &str) -> Result<Self, ShaderError> {
        let mut root = Some(Arc::from(source.as_bytes()));
        let absent = || Arc::new(io::Error::from(io::ErrorKind::NotFound));
        match Self::load(path, &LinkOptions::default(), &mut |_| Poll::Ready(root.take().ok_or_else(absent)))
        {
            Poll::Ready(result) => result,
            Poll::Pending => unreachable!("every read was ready"),
        }
    }

    /// The path that it was loaded from.
    pub fn path(&self) -> &str {
        self.program.path()
    }

    /// The root file's `@fragment` entry points in order, and then its `@compute` ones.
    pub fn pass_names(&self) -> &[String] {
        &self.pass_names
    }

    /// The `@compute` ones alone.
    pub fn kernel_names(&self) -> &[String] {
        &self.pass_names[self.first_kernel..]
    }

    /// The likely mistakes in its features.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// [`Shader::pass_with`] the default options.
    pub fn pass(
        &self,
        fragment: &str,
        scatter_vertex: Option<&str>,
        target: Target,
    ) -> Result<Arc<Pass>, ShaderError> {
        self.pass_with(fragment, scatter_vertex, target, &PassOptions::default())
    }

    /// Compiles the entry point `fragment` for `target`. With `scatter_vertex`, that `@vertex` entry
    /// point places the vertices, and fragments outside the zone are discarded.
    ///
    /// The outcome is kept, so asking again is a lookup that gives the same `Arc` or error.
    pub fn pass_with(
        &self,
        fragment: &str,
        scatter_vertex: Option<&str>,
        target: Target,
        options: &PassOptions,
    ) -> Result<Arc<Pass>, ShaderError> {
        let cached = || self.cached(fragment, scatter_vertex, target, options);
        if let Some(outcome) = cached() {
            return outcome;
        }
        let mut modules = lock(&self.modules);
        // Another thread may have compiled it while this one waited.
        if let Some(outcome) = cached() {
            return outcome;
        }
        let outcome = self.compile(&mut modules, fragment, scatter_vertex, target, options).map(Arc::new);
        let pass = CachedPass {
            scatter_vertex: scatter_vertex.map(str::to_owned),
            target,
            options: options.clone(),
            outcome: outcome.clone(),
        };
        lock(&self.passes).entry(fragment.to_owned()).or_default().push(pass);
        outcome
    }

    /// What [`Shader::pass_with`] gives, if that is known already. It never waits for a compilation.
    pub fn cached(
        &self,
        fragment: &str,
        scatter_vertex: Option<&str>,
        target: Target,
        options: &PassOptions,
    ) -> Option<Result<Arc<Pass>, ShaderError>> {
        let is_same = |pass: &&CachedPass| {
            (pass.scatter_vertex.as_deref(), pass.target, &pass.options) == (scatter_vertex, target, options)
        };
        lock(&self.passes).get(fragment)?.iter().find(is_same).map(|pass| pass.outcome.clone())
    }

    fn compile(
        &self,
        modules: &mut Modules,
        fragment: &str,
        vertex: Option<&str>,
        target: Target,
        options: &PassOptions,
    ) -> Result<Pass, ShaderError> {
        let program = &self.program;
        let fragment = self.entry_point(fragment, &[Kind::Fragment, Kind::Compute])?;
        let vertex = vertex.map(|name| self.entry_point(name, &[Kind::Vertex])).transpose()?;
        options.check_names()?;
        let entries: Vec<usize> = vertex.iter().chain([&fragment]).map(|item| item.index).collect();
        let compiled = self.module(modules, &Prelude::new(program, fragment, target, options)?, &entries)?;
        compiled.pass(Request { program, entry: fragment, vertex, options })
    }

    /// The whole file if it compiles. It may also hold passes for other kinds of texture, where `previous` has
    /// other types, and a game's own entry points and bindings: then those are left out.
    fn module(&self, modules: &mut Modules, prelude: &Prelude, entries: &[usize]) -> Outcome<Compiled> {
        let program = &self.program;
        let mut compile = |without: Vec<usize>| {
            let entry = modules.entry((prelude.clone(), without));
            let new = |(_, without): &(_, Vec<usize>)| Compiled::new(program, prelude, without).map(Arc::new);
            entry.or_insert_with_key(new).clone()
        };
        if let Ok(whole) = compile(Vec::new()) {
            return Ok(whole);
        }
        let unused = program.unused_by(entries.iter().copied());
        let mut without_others = |drops_kernels| {
            let mut refused = Vec::new();
            loop {
                let items =
                    match compile(program.foreign_to(entries.iter().copied(), &refused, drops_kernels)) {
                        Ok(compiled) => return Ok(compiled),
                        Err(Failure::Invalid(error)) => return Err(error),
                        Err(Failure::Refused(items)) => items,
                    };
                for (item, error) in items {
                    unused.binary_search(&item).map_err(|_| error)?;
                    refused.push(item);
                }
            }
        };
        without_others(false).or_else(|_| without_others(true))
    }

    fn entry_point(&self, name: &str, kinds: &[Kind]) -> Result<Item<'_>, ShaderError> {
        let (what, attribute) = match kinds {
            [Kind::Vertex] => ("vertex entry point", "`@vertex`"),
            _ => ("pass", "`@fragment` or `@compute`"),
        };
        match self.program.lookup(name) {
            Some(item) if kinds.contains(&item.declaration.kind) => Ok(item),
            Some(item) => {
                Err(item.error(format!("`{name}` is not a {what}: that is a function marked {attribute}")))
            }
            None => {
                let known = kinds.iter().flat_map(|&kind| self.program.own(kind));
                let hint = suggest(name, known.map(|item| item.declaration.name.as_str()));
                Err(ShaderError::new(format!("`{}` has no {what} `{name}`; {hint}", self.path())))
            }
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl std::fmt::Debug for Shader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shader")
            .field("path", &self.path())
            .field("passes", &self.pass_names)
            .finish_non_exhaustive()
    }
}
