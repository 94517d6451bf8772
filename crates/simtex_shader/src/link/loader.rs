//! Reads a shader and all that it imports, and resolves each name to a declaration.
//!
//! A file is read when a name first leads to it, and its own names are resolved later, in its turn. An import needs
//! only the other file's declarations, so files may import each other.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::sync::Arc;
use std::task::Poll;

use super::LinkOptions;
use super::module_path::{LIBRARY, ModulePath, Packages, library_source};
use crate::error::{ShaderError, Source, Span};
use crate::prelude;
use crate::syntax::{File, Import, Reference};
use crate::text::{decode, suggest};

/// The most bytes in a shader file, and in a shader's own files together.
pub const MAX_SHADER_BYTES: u64 = 4 << 20;
const MAX_FILES: usize = 256;
/// Past so many names that are not there, the next one is an error whether it is needed or not.
const MAX_UNRESOLVED: usize = 256;

/// The index of the shader's own file.
pub(super) const ROOT: usize = 0;

/// Gives a file's bytes, now or on a later try.
pub(crate) type Read<'a> = dyn FnMut(&str) -> Poll<Result<Arc<[u8]>, Arc<io::Error>>> + 'a;

/// Where a declaration is: the index of its file, and its own index in that file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Address {
    pub module: usize,
    pub declaration: usize,
}

/// A file with its names resolved.
#[derive(Debug)]
pub(super) struct Module {
    pub file: Arc<File>,
    path: ModulePath,
    /// Its own declarations and the ones that it imports, by the names that it uses for them.
    pub scope: HashMap<String, Address>,
    /// What each reference of each declaration means. The rest is WGSL's, the prelude's or a mistake.
    pub targets: Vec<Vec<Option<Address>>>,
    /// For each declaration, the first name in it that leads nowhere. It matters only if the shader needs the
    /// declaration.
    pub unresolved: Vec<Option<ShaderError>>,
}

/// Why loading stopped.
enum Stop {
    Pending,
    /// A module or a declaration is not there. Whoever asked knows where to point.
    Missing(String),
    Failed(ShaderError),
}

impl From<ShaderError> for Stop {
    fn from(error: ShaderError) -> Self {
        Self::Failed(error)
    }
}

/// The file at `path`, and then all that it imports.
pub(super) fn load(
    path: &str,
    options: &LinkOptions,
    read: &mut Read,
) -> Poll<Result<Vec<Module>, ShaderError>> {
    let mut loader = Loader {
        packages: Packages::new(path, &options.packages),
        features: &options.features,
        read,
        modules: Vec::new(),
        loaded: HashMap::new(),
        resolved: 0,
        bytes: 0,
        unresolved: 0,
    };
    let root = match path.split_once("::") {
        Some((LIBRARY, name)) => loader.module(ModulePath::Library(name.to_owned())),
        _ => loader.read(path).and_then(|source| {
            let source = source
                .ok_or_else(|| Stop::Missing(format!("cannot read `{path}`: there is no such file")))?;
            loader.add(ModulePath::of_root(path), source)
        }),
    };
    match root.and_then(|_| loader.resolve_all()) {
        Ok(()) => Poll::Ready(Ok(loader.modules)),
        Err(Stop::Pending) => Poll::Pending,
        Err(Stop::Missing(message)) => Poll::Ready(Err(ShaderError::new(message))),
        Err(Stop::Failed(error)) => Poll::Ready(Err(error)),
    }
}

struct Loader<'a, 'r> {
    packages: Packages<'a>,
    features: &'a BTreeMap<String, bool>,
    read: &'a mut Read<'r>,
    modules: Vec<Module>,
    loaded: HashMap<ModulePath, usize>,
    /// How many of the modules have their names resolved.
    resolved: usize,
    bytes: u64,
    unresolved: usize,
}

impl Loader<'_, '_> {
    fn read(&mut self, path: &str) -> Result<Option<Source>, Stop> {
        let fail = |reason: String| ShaderError::new(format!("cannot read `{path}`: {reason}"));
        let bytes = match (self.read)(path) {
            Poll::Pending => return Err(Stop::Pending),
            Poll::Ready(Ok(bytes)) => bytes,
            Poll::Ready(Err(error)) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Poll::Ready(Err(error)) => return Err(fail(error.to_string()).into()),
        };
        self.bytes += bytes.len() as u64;
        if self.bytes > MAX_SHADER_BYTES {
            let (bytes, limit) = (self.bytes, MAX_SHADER_BYTES >> 20);
            return Err(
                fail(format!("a shader and its imports may take {limit} MiB, not {bytes} bytes")).into()
            );
        }
        Ok(Some(Source::new(path, decode(&bytes).map_err(|error| fail(error.to_string()))?)))
    }

    fn module(&mut self, path: ModulePath) -> Result<usize, Stop> {
        if let Some(&index) = self.loaded.get(&path) {
            return Ok(index);
        }
        if self.modules.len() >= MAX_FILES {
            return Err(Stop::Missing(format!("a shader may be made of at most {MAX_FILES} files")));
        }
        let source = match &path {
            ModulePath::Library(name) => {
                let text = library_source(name).map_err(Stop::Missing)?;
                Source::new(&format!("{LIBRARY}::{name}"), text.to_owned())
            }
            ModulePath::File(stem) => match self.read(&format!("{stem}.wesl"))? {
                Some(source) => source,
                None => self.read(&format!("{stem}.wgsl"))?.ok_or_else(|| {
                    Stop::Missing(format!("there is no file `{stem}.wesl` or `{stem}.wgsl` to import from"))
                })?,
            },
        };
        self.add(path, source)
    }

    fn add(&mut self, path: ModulePath, source: Source) -> Result<usize, Stop> {
        let file = File::parse(source, self.features)?;
        check_names(&file)?;
        let module = self.modules.len();
        let named = file.outline.declarations.iter().enumerate().filter(|(_, own)| !own.name.is_empty());
        let scope =
            named.map(|(declaration, own)| (own.name.clone(), Address { module, declaration })).collect();
        self.loaded.insert(path.clone(), module);
        self.modules.push(Module {
            file: Arc::new(file),
            path,
            scope,
            targets: Vec::new(),
            unresolved: Vec::new(),
        });
        Ok(module)
    }

    fn resolve_all(&mut self) -> Result<(), Stop> {
        while let Some(Module { path, file, .. }) = self.modules.get(self.resolved) {
            let (path, file) = (path.clone(), file.clone());
            self.resolve_next(&path, &file)?;
            self.resolved += 1;
        }
        Ok(())
    }

    fn resolve_next(&mut self, own: &ModulePath, file: &File) -> Result<(), Stop> {
        let declarations = &file.outline.declarations;
        let references = || declarations.iter().flat_map(|declaration| &declaration.body.references);
        let text = |span: &Span| &file.source.text()[span.clone()];

        // An import is a module or a declaration, and its uses tell which.
        let prefixes: HashSet<&String> =
            references().filter_map(|reference| reference.path.first()).collect();
        let names: HashSet<&str> = references().map(|reference| text(&reference.span)).collect();
        let (mut imported, mut missing) = (HashMap::new(), HashMap::new());
        for import in &file.imports {
            let is_named = names.contains(import.name.as_str());
            if prefixes.contains(&import.name) && !is_named {
                continue;
            }
            match self.declaration(own, &import.path) {
                Ok(address) => drop(imported.insert(import.name.clone(), address)),
                Err(Stop::Missing(_)) if !is_named && self.is_module(own, import)? => {}
                Err(stop) => {
                    drop(missing.insert(import.name.as_str(), self.defer(stop, &file.source, &import.span)?))
                }
            }
        }

        let imports: HashMap<&String, &Import> =
            file.imports.iter().map(|import| (&import.name, import)).collect();
        let mut qualified = HashMap::new();
        for reference in references() {
            if let Some((first, rest)) = reference.path.split_first()
                && !qualified.contains_key(&reference.path)
            {
                let start = imports.get(first).map_or(std::slice::from_ref(first), |import| &import.path);
                let address = match self.declaration(own, &[start, rest].concat()) {
                    Ok(address) => Ok(address),
                    Err(stop) => Err(self.defer(stop, &file.source, &reference.span)?),
                };
                qualified.insert(&reference.path, address);
            }
        }

        let module = &mut self.modules[self.resolved];
        module.scope.extend(imported);
        let target = |reference: &Reference| match reference.path[..] {
            [] => module.scope.get(text(&reference.span)).copied(),
            _ => qualified.get(&reference.path)?.as_ref().ok().copied(),
        };
        let targets =
            declarations.iter().map(|own| own.body.references.iter().map(target).collect()).collect();
        let error = |reference: &Reference| match reference.path[..] {
            [] => missing.get(text(&reference.span)).cloned(),
            _ => qualified.get(&reference.path)?.clone().err(),
        };
        module.unresolved =
            declarations.iter().map(|own| own.body.references.iter().find_map(error)).collect();
        module.targets = targets;
        Ok(())
    }

    /// The error for a name at `span` that leads nowhere. In the root it stops the loading. A library may well have
    /// parts that need more than this shader gives it.
    fn defer(&mut self, stop: Stop, source: &Source, span: &Span) -> Result<ShaderError, Stop> {
        let Stop::Missing(message) = stop else { return Err(stop) };
        let error = source.error(span.clone(), message);
        self.unresolved += 1;
        if self.resolved == ROOT || self.unresolved > MAX_UNRESOLVED { Err(error.into()) } else { Ok(error) }
    }

    fn declaration(&mut self, own: &ModulePath, path: &[String]) -> Result<Address, Stop> {
        let (name, module) = match path {
            [module @ .., name] if !module.is_empty() => (name, module),
            _ => {
                return Err(Stop::Missing(
                    "an import needs a whole path, such as `package::file::name`".into(),
                ));
            }
        };
        let module = self.packages.resolve(own, module).map_err(Stop::Missing)?;
        if module == ModulePath::Library(String::new()) {
            library_source(name).map_err(Stop::Missing)?;
            return Err(Stop::Missing(format!(
                "`{name}` is a module; name something in it, as `{name}::name`"
            )));
        }
        let index = self.module(module)?;
        let Module { file, scope, .. } = &self.modules[index];
        scope.get(name).copied().filter(|address| address.module == index).ok_or_else(|| {
            let names = file.outline.declarations.iter().map(|declaration| declaration.name.as_str());
            let hint = suggest(name, names.filter(|name| !name.is_empty()));
            Stop::Missing(format!("`{}` declares no `{name}`; {hint}", file.source.path()))
        })
    }

    fn is_module(&mut self, own: &ModulePath, import: &Import) -> Result<bool, Stop> {
        match self
            .packages
            .resolve(own, &import.path)
            .map_err(Stop::Missing)
            .and_then(|path| self.module(path))
        {
            Ok(_) => Ok(true),
            Err(Stop::Missing(_)) => Ok(false),
            Err(stop) => Err(stop),
        }
    }
}

/// Refuses a top-level name that is the prelude's, or that the file has twice.
fn check_names(file: &File) -> Result<(), ShaderError> {
    let imported = file.imports.iter().map(|import| (&import.name, &import.span));
    let declared =
        file.outline.declarations.iter().map(|declaration| (&declaration.name, &declaration.name_span));
    let mut seen = HashMap::new();
    for (name, span) in imported.chain(declared).filter(|(name, _)| !name.is_empty()) {
        if prelude::is_reserved(name) {
            return Err(file
                .source
                .error(span.clone(), format!("the name `{name}` is reserved for the prelude; choose another"))
                .note(
                    "`Fragment` and names that start with `crt`, `Crt` or `previous` need no declaration",
                ));
        }
        if let Some(first) = seen.insert(name, span) {
            return Err(file
                .source
                .error(span.clone(), format!("`{name}` is declared or imported twice"))
                .note(format!("the other is at {}", file.source.quote(first.clone()))));
        }
    }
    Ok(())
}
