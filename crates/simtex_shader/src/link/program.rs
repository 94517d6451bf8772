//! The declarations that a shader is made of, each under a name that is unique among them.

use std::collections::{HashMap, HashSet};

use super::loader::{Address, Module, ROOT};
use crate::error::{ShaderError, Source};
use crate::prelude;
use crate::syntax::{Declaration, Kind, MAX_DECLARATIONS, UniformityFilter, is_needed_by_linker};

/// All of the root file, and as much of the other files as it needs.
#[derive(Debug)]
pub(crate) struct Program {
    /// The root is first.
    pub(super) modules: Vec<Module>,
    /// The root file's come first, in its order.
    pub(super) entries: Vec<Entry>,
    by_address: HashMap<Address, usize>,
    by_linked_name: HashMap<String, usize>,
    /// Every item after the ones that it uses.
    pub(super) order: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Entry {
    address: Address,
    linked_name: String,
    /// The item that each of the declaration's references means.
    pub targets: Vec<Option<usize>>,
}

/// One declaration of a [`Program`].
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub index: usize,
    pub source: &'a Source,
    pub declaration: &'a Declaration,
    /// Its name in the linked module.
    pub linked_name: &'a str,
    pub targets: &'a [Option<usize>],
    /// Those of its file.
    filters: &'a [UniformityFilter],
}

impl<'a> Item<'a> {
    /// An error that points at the item's name.
    pub fn error(&self, message: impl AsRef<str>) -> ShaderError {
        self.source.error(self.declaration.name_span.clone(), message)
    }

    /// Whether a `@diagnostic` on a statement around this byte turns off the check of derivatives' uniformity.
    pub fn allows_divergence_at(&self, offset: usize) -> bool {
        self.filters
            .iter()
            .rfind(|filter| filter.statement.contains(&offset))
            .is_some_and(|filter| filter.is_off)
    }

    /// Whether it is a `var<storage, read_write>`.
    pub fn is_writable_buffer(&self) -> bool {
        let Declaration { kind, keyword, name_span, .. } = self.declaration;
        *kind == Kind::Variable && self.source.text()[keyword.end..name_span.start].contains("read_write")
    }

    /// Whether only a kernel can use it.
    fn is_for_kernels(self) -> bool {
        self.declaration.kind == Kind::Compute
            || self.is_writable_buffer()
            || self.free_names().any(|name| name.starts_with("texture_storage"))
    }

    /// The names that it uses and no file declares.
    pub fn free_names(self) -> impl Iterator<Item = &'a str> {
        let references = self.declaration.body.references.iter().zip(self.targets);
        references
            .filter(|(_, target)| target.is_none())
            .map(|(free, _)| &self.source.text()[free.span.clone()])
    }
}

impl Program {
    pub(super) fn new(modules: Vec<Module>) -> Result<Self, ShaderError> {
        let (entries, by_address) = gather(&modules)?;
        let mut program =
            Self { modules, entries, by_address, by_linked_name: HashMap::new(), order: Vec::new() };
        program.choose_names();
        Ok(program)
    }

    /// The root's declarations keep their names, unless that would capture a use of WGSL's own: a pass
    /// may well be called `step`, and the library calls `step()`.
    fn choose_names(&mut self) {
        let imported = self.items().filter(|item| self.entries[item.index].address.module != ROOT);
        let taken: HashSet<&str> = imported.flat_map(Item::free_names).collect();
        let name = |item: Item| {
            let (name, module) = (&item.declaration.name, self.entries[item.index].address.module);
            let is_taken =
                taken.contains(name.as_str()) || prelude::mentions(name) || is_needed_by_linker(name);
            if module == ROOT && !is_taken { name.clone() } else { format!("crt{module}_{name}") }
        };
        let names: Vec<String> = self.items().map(name).collect();
        for (index, name) in names.into_iter().enumerate() {
            self.by_linked_name.insert(name.clone(), index);
            self.entries[index].linked_name = name;
        }
    }

    pub(super) fn root(&self) -> &Module {
        &self.modules[ROOT]
    }

    pub fn path(&self) -> &str {
        self.root().file.source.path()
    }

    pub fn item(&self, index: usize) -> Item<'_> {
        let Entry { address: Address { module, declaration }, linked_name, targets } = &self.entries[index];
        let file = &self.modules[*module].file;
        let declaration = &file.outline.declarations[*declaration];
        Item { index, source: &file.source, declaration, linked_name, targets, filters: &file.filters }
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        (0..self.entries.len()).map(|index| self.item(index))
    }

    /// The root file's own declarations of one kind, in order.
    pub fn own(&self, kind: Kind) -> impl Iterator<Item = Item<'_>> {
        let count = self.root().file.outline.declarations.len();
        self.items().take(count).filter(move |item| item.declaration.kind == kind)
    }

    /// What `name` means in the root file.
    pub fn lookup(&self, name: &str) -> Option<Item<'_>> {
        Some(self.item(*self.by_address.get(self.root().scope.get(name)?)?))
    }

    /// The item behind a name in naga's module. The prelude's names have none.
    pub fn linked(&self, name: Option<&str>) -> Option<Item<'_>> {
        Some(self.item(*self.by_linked_name.get(name?)?))
    }

    /// Every item after the ones that it uses.
    pub fn in_dependency_order(&self) -> impl Iterator<Item = Item<'_>> {
        self.order.iter().map(|&index| self.item(index))
    }

    /// These entries, and all that they use.
    pub fn used_by(&self, entries: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Item<'_>> {
        let reached = reached(self, entries.into_iter());
        self.items().filter(move |item| reached[item.index])
    }

    /// The items that `entries` do not need, in ascending order.
    pub fn unused_by(&self, entries: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let reached = reached(self, entries.into_iter());
        (0..self.entries.len()).filter(|&index| !reached[index]).collect()
    }

    /// What a module for `entries` can do without, in ascending order: the items that are `refused` or whose
    /// types depend on the target, their users, and what only those of them need that are entry points.
    /// With `drops_kernels`, all that belongs to other kernels counts as refused.
    pub fn foreign_to(
        &self,
        entries: impl Iterator<Item = usize>,
        refused: &[usize],
        drops_kernels: bool,
    ) -> Vec<usize> {
        let needs_previous = users(self, |item| {
            item.free_names().any(|name| name.starts_with("previous") || name == "crt_store")
        });
        let cannot_run =
            users(self, |item| (drops_kernels && item.is_for_kernels()) || refused.contains(&item.index));
        let is_entry =
            |item: &Item| matches!(item.declaration.kind, Kind::Fragment | Kind::Vertex | Kind::Compute);
        let [for_others, for_passes] = [true, false].map(|is_foreign| {
            let entries = self.items().filter(is_entry).map(|item| item.index);
            reached(self, entries.filter(|&index| cannot_run[index] == is_foreign))
        });
        let is_foreign = users(self, |Item { index, .. }| {
            needs_previous[index] || cannot_run[index] || (for_others[index] && !for_passes[index])
        });
        self.unused_by(entries).into_iter().filter(|&index| is_foreign[index]).collect()
    }
}

/// Whether each item passes `test`, or uses one that does.
fn users(program: &Program, test: impl Fn(Item) -> bool) -> Vec<bool> {
    let mut found = vec![false; program.order.len()];
    for item in program.in_dependency_order() {
        found[item.index] = test(item) || item.targets.iter().flatten().any(|&target| found[target]);
    }
    found
}

/// Whether each item is among `entries` or used by them.
fn reached(program: &Program, entries: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; program.entries.len()];
    let mut open: Vec<usize> = entries.collect();
    while let Some(index) = open.pop() {
        if !std::mem::replace(&mut reached[index], true) {
            open.extend(program.entries[index].targets.iter().flatten());
        }
    }
    reached
}

/// Numbers the root's declarations and imports, all that they use, and the assertions of those files.
fn gather(modules: &[Module]) -> Result<(Vec<Entry>, HashMap<Address, usize>), ShaderError> {
    let mut addresses = Vec::new();
    let mut indices = HashMap::new();
    let mut number = |addresses: &mut Vec<Address>, address| {
        *indices.entry(address).or_insert_with(|| {
            addresses.push(address);
            addresses.len() - 1
        })
    };
    let own = (0..modules[ROOT].targets.len()).map(|declaration| Address { module: ROOT, declaration });
    let imported =
        modules[ROOT].file.imports.iter().filter_map(|import| modules[ROOT].scope.get(&import.name));
    let assertions = modules.iter().enumerate().flat_map(|(index, module)| {
        let declarations = module.file.outline.declarations.iter().enumerate();
        declarations
            .filter(|(_, found)| found.kind == Kind::Assertion)
            .map(move |(declaration, _)| Address { module: index, declaration })
    });
    for address in own.chain(imported.copied()).chain(assertions) {
        number(&mut addresses, address);
    }

    let mut entries = Vec::new();
    while let Some(&address) = addresses.get(entries.len()) {
        if addresses.len() > MAX_DECLARATIONS {
            let path = modules[ROOT].file.source.path();
            let message =
                format!("`{path}` and its imports have more than {MAX_DECLARATIONS} declarations in all");
            return Err(ShaderError::new(message));
        }
        if let Some(error) = &modules[address.module].unresolved[address.declaration] {
            return Err(error.clone());
        }
        let targets = modules[address.module].targets[address.declaration].iter();
        let targets = targets.map(|target| target.map(|target| number(&mut addresses, target))).collect();
        entries.push(Entry { address, linked_name: String::new(), targets });
    }
    Ok((entries, indices))
}

/// Puts the author's names back into a message about the linked module.
pub(crate) fn unmangle(message: &str) -> String {
    let mut parts = message.split("crt");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        match rest.strip_prefix('_') {
            Some(name) if rest.len() < part.len() => plain += name,
            _ => plain.extend(["crt", part]),
        }
    }
    plain
}
