//! A material, matched by name against what its shader declares.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use simtex_shader::text::suggest;
use simtex_shader::{
    Backend, Binding, BindingKind, Param, Pass, PassOptions, Scalar, Shader, Slot, Store, Target, Value,
};

use super::count::CountSource;
use super::outputs::OutputTarget;
use super::resolver::Resolver;
use super::rounding::rounding;
use super::storage::check_sampler;
use super::store::store;
use super::{BoundPass, Source};
use crate::assets::Workers;
use crate::device::{Capabilities, Layout};
use crate::geometry::{Canvas, DrawList, MaterialParams, PassTraits, ZonePass};
use crate::report::{Error, ErrorKind};
use crate::settings::{Blend, PassSettings, Sampler, ScatterMesh, SimMaterial, Triangles, Wrap, Zone};

/// A material on one texture. A pass is bound when something first draws with it, since a binding is required
/// only by the passes that use it.
pub(crate) struct Program {
    shader: Arc<Shader>,
    default_pass: String,
    pub(super) settings: BTreeMap<String, PassSettings>,
    /// Where its passes and pipelines are compiled, unless that is within the frame.
    pub workers: Option<Workers>,
    pub target: Layout,
    pub(super) outputs: Vec<OutputTarget>,
    /// Its updates may draw only the tiles that are awake.
    pub(super) draws_tiles: bool,
    backend: Backend,
    /// How its kernels store a texel.
    pub(super) store: Option<Store>,
    buffer_inputs: Vec<String>,
    /// By the name of the pass that each counts for.
    pub(super) counts: BTreeMap<String, CountSource>,
    /// Why its passes cannot read `previous`, if they cannot.
    pub(super) no_previous: Option<&'static str>,
    pub(super) inputs: BTreeMap<String, (Source, Layout)>,
    /// By the name of the pass that draws each.
    pub(super) models: BTreeMap<String, Arc<Triangles>>,
    pub(super) samplers: BTreeMap<String, Sampler>,
    params: MaterialParams,
    /// The params that any zone or stamp has set.
    pub zone_params: BTreeSet<String>,
    /// The bytes of each uniform and storage buffer, by binding number.
    pub buffers: BTreeMap<u32, Vec<u8>>,
    pub passes: Vec<BoundPass>,
    /// One for each of `passes`.
    pub traits: Vec<PassTraits>,
}

impl Program {
    pub(super) fn new(
        resolver: &mut Resolver<'_, '_>,
        shader: Arc<Shader>,
        material: &SimMaterial,
        target: Layout,
        no_previous: Option<&'static str>,
    ) -> Option<Self> {
        let (passes, lack) = match target.is_buffer {
            true => (shader.kernel_names(), "it has no `@compute` entry point to run for a buffer"),
            false => (shader.pass_names(), "it has no `@fragment` or `@compute` entry point to run"),
        };
        let default_pass = material.pass.as_ref().or(passes.first()).ok_or(lack);
        let has_stores = !target.is_buffer && !shader.kernel_names().is_empty();
        let mut program = Self {
            default_pass: resolver.check_at(shader.path(), default_pass)?.clone(),
            shader,
            settings: material.passes.clone(),
            workers: resolver.findings.workers.clone(),
            target,
            outputs: resolver.outputs(material, target)?,
            draws_tiles: false,
            backend: resolver.world.capabilities.backend,
            store: has_stores.then(|| store(&target, resolver.world.capabilities)),
            buffer_inputs: resolver.buffer_inputs(material),
            counts: resolver.counts(material)?,
            no_previous,
            inputs: BTreeMap::new(),
            models: BTreeMap::new(),
            samplers: material.samplers.clone(),
            params: MaterialParams::default(),
            zone_params: BTreeSet::new(),
            buffers: BTreeMap::new(),
            passes: Vec::new(),
            traits: Vec::new(),
        };
        program.compile_ahead(resolver)?;
        let declared = resolver.check(program.declared())?;
        program.params = MaterialParams { declared: declared.clone(), values: material.params.clone() };
        program.check_names(resolver, material, &declared);
        program.pack_params(resolver, material, &declared);
        // Binding passes without all the inputs would only report the same errors again.
        let has_inputs = program.find_inputs(resolver, material, &declared);
        program.models = resolver.models(material)?;
        has_inputs.then_some(program)
    }

    /// The bindings of its passes. A file may hold kernels that do not compile beside its default pass.
    fn declared(&self) -> Result<Arc<[Binding]>, Error> {
        let pass = self.compile(&self.default_pass, false)?;
        if pass.declares_all {
            return Ok(pass.declared.clone());
        }
        let mut declared = pass.declared.to_vec();
        let others = if pass.kernel.is_some() { self.pass_names() } else { self.shader.kernel_names() };
        for other in others.iter().filter_map(|name| self.compile(name, false).ok()) {
            for binding in other.declared.iter() {
                if declared.iter().all(|known| known.binding != binding.binding) {
                    declared.push(binding.clone());
                }
            }
        }
        Ok(declared.into())
    }

    /// The index of the pass that draws a zone, if it is bound. A pass that draws mips is compiled apart, so that
    /// the base level need not pay for a level that varies.
    pub(super) fn find(&self, zone: &Zone) -> Option<usize> {
        let name = zone.pass.as_ref().unwrap_or(&self.default_pass);
        self.passes
            .iter()
            .position(|bound| bound.key.pass.name == *name && bound.draws_mips == (zone.mip > 0))
    }

    /// Adds a zone to a list, after a swap if `swap` says so. Its pass has to be bound.
    pub fn push(&self, list: &mut DrawList, canvas: &Canvas, zone: &Zone, swap: bool) -> Result<(), String> {
        let pass = self.find(zone).ok_or("its pass is not ready")?;
        self.check_mip(pass, zone.mip)?;
        self.check_place(pass, canvas, zone)?;
        list.push(
            canvas,
            zone,
            swap,
            ZonePass { index: pass, traits: &self.traits[pass], params: &self.params },
        )
    }

    /// Binds the pass that draws a zone, unless it is bound.
    pub(super) fn bind(&mut self, zone: &Zone, capabilities: &Capabilities) -> Result<(), Error> {
        for name in zone.params.keys().filter(|name| self.params.has(name)) {
            if !self.zone_params.contains(name) {
                self.zone_params.insert(name.clone());
            }
        }
        if self.find(zone).is_some() {
            return Ok(());
        }
        let (name, draws_mips) = (zone.pass.as_ref().unwrap_or(&self.default_pass), zone.mip > 0);
        let (bound, traits) = BoundPass::new(self, self.compile(name, draws_mips)?, draws_mips, capabilities)
            .map_err(|message| Error::setting(message).within(format_args!("pass `{name}`")))?;
        self.traits.push(traits);
        self.passes.push(bound);
        Ok(())
    }

    pub(super) fn note_stamp(&mut self, stamp: &Zone) {
        if let Some(pass) = self.find(stamp) {
            self.passes[pass].is_stamped = true;
        }
    }

    /// Packs other values of the params, for the zones of `list` too, and says whether any byte differs. `None` if
    /// they do not fit the buffers as they are: the settings then have to be resolved again.
    pub(super) fn set_params(
        &mut self,
        values: &BTreeMap<String, Value>,
        list: &mut DrawList,
    ) -> Option<bool> {
        let packed = self.params.buffers().map(|(binding, layout)| {
            let bytes = layout.pack(&|name| values.get(name)).ok()?;
            (bytes.len() == self.buffers.get(&binding)?.len()).then_some((binding, bytes))
        });
        let buffers =
            packed.collect::<Option<_>>().filter(|_| values.keys().all(|name| self.params.has(name)))?;
        let differs = std::mem::replace(&mut self.buffers, buffers) != self.buffers;
        if differs {
            self.params.values.clone_from(values);
            list.params.repack(&self.params).ok()?;
        }
        Some(differs)
    }

    /// The params of every pass of its shader, bound or not.
    pub fn declared_params(&self) -> Vec<Param> {
        self.params.declared.iter().flat_map(params_of).cloned().collect()
    }

    /// The place of each `textureSample` in its bound passes whose mip is undefined, and has several to choose from.
    pub fn undefined_mips(&self) -> impl Iterator<Item = &str> {
        self.passes.iter().map(|bound| &bound.key.pass).flat_map(move |pass| {
            let has_mips = move |texture| match texture {
                Slot::Previous(target) => self.layout_of(target).mip_count > 1,
                Slot::Declared(index) => self
                    .inputs
                    .get(&pass.declared[index].name)
                    .is_some_and(|(_, layout)| layout.mip_count > 1),
            };
            let samples = pass.divergent_samples.iter();
            samples.filter(move |sample| has_mips(sample.texture)).map(|sample| sample.place.as_str())
        })
    }

    pub fn reads_zone_size(&self, pass: &str) -> bool {
        self.compile(pass, false).is_ok_and(|pass| pass.effects.reads_zone_size)
    }

    pub fn shader(&self) -> &Arc<Shader> {
        &self.shader
    }

    pub fn pass_names(&self) -> &[String] {
        self.shader.pass_names()
    }

    pub(super) fn compile(&self, name: &str, draws_mips: bool) -> Result<Arc<Pass>, Error> {
        let (vertex, target, options) = self.request(name, draws_mips);
        self.shader
            .pass_with(name, vertex, target, &options)
            .map_err(|error| Error::new(ErrorKind::Shader, error))
    }

    /// What a pass is compiled with: its scatter vertex stage, its target and its options.
    pub(super) fn request(&self, name: &str, draws_mips: bool) -> (Option<&str>, Target, PassOptions) {
        let settings = self.settings.get(name);
        let scatter = settings.and_then(|settings| settings.scatter.as_ref());
        let wrap = |layout: &Layout| {
            layout.sampler.wraps().map(|wrap| match wrap {
                Wrap::Clamp => simtex_shader::Wrap::Clamp,
                Wrap::Repeat => simtex_shader::Wrap::Repeat,
                Wrap::Mirror => simtex_shader::Wrap::Mirror,
            })
        };
        // A buffer has no format. With floats, the most of a file that it shares with textures compiles.
        let scalar = if self.target.is_buffer { Scalar::Float } else { self.target.scalar() };
        let target = Target { shape: self.target.shape(), scalar, wrap: wrap(&self.target) };
        let blend = settings.map_or(Blend::Replace, |settings| settings.blend);
        let output =
            |OutputTarget { name, layout, double_buffered, .. }: &OutputTarget| simtex_shader::Output {
                name: name.clone(),
                scalar: layout.scalar(),
                wrap: wrap(layout),
                rounding: rounding(layout, blend),
                double_buffered: *double_buffered,
                is_buffer: layout.is_buffer,
            };
        let options = PassOptions {
            rounding: rounding(&self.target, blend),
            outputs: self.outputs.iter().map(output).collect(),
            draws_points: scatter.is_some_and(|scatter| matches!(scatter.mesh, ScatterMesh::Points(_))),
            draws_mips,
            draws_model: scatter.is_some_and(|scatter| scatter.mesh == ScatterMesh::Model),
            counted: self.counts.contains_key(name).then(|| super::count::counted(scatter)),
            is_for_buffer: self.target.is_buffer,
            buffer_inputs: self.buffer_inputs.clone(),
            store: self
                .store
                .clone()
                .filter(|_| self.shader.kernel_names().iter().any(|kernel| kernel == name)),
            backend: self.backend,
        };
        (scatter.map(|scatter| scatter.vertex.as_str()), target, options)
    }

    fn check_names(&self, resolver: &mut Resolver<'_, '_>, material: &SimMaterial, declared: &[Binding]) {
        let names_of = |is_kind: fn(&BindingKind) -> bool| -> Vec<&str> {
            declared.iter().filter(|binding| is_kind(&binding.kind)).map(|binding| &*binding.name).collect()
        };
        let params = declared.iter().flat_map(params_of).map(|param| &*param.name).collect();
        let textures = names_of(|kind| !matches!(kind, BindingKind::Uniform(_) | BindingKind::Sampler));
        let samplers = names_of(|kind| matches!(kind, BindingKind::Sampler));
        let passes: Vec<_> = self.shader.pass_names().iter().map(String::as_str).collect();
        let fields: [(_, _, Vec<&String>, Vec<&str>); 5] = [
            ("params", "param", material.params.keys().collect(), params),
            (
                "inputs",
                if self.buffer_inputs.is_empty() { "texture" } else { "texture or buffer" },
                material.inputs.keys().collect(),
                textures,
            ),
            ("samplers", "sampler", material.samplers.keys().collect(), samplers),
            ("passes", "pass", material.passes.keys().collect(), passes.clone()),
            ("counts", "pass", material.counts.keys().collect(), passes),
        ];
        for (field, kind, given, known) in fields {
            for name in given.into_iter().filter(|name| !known.contains(&name.as_str())) {
                let hint = suggest(name, known.iter().copied());
                let path = self.shader.path();
                resolver.fail(Error::setting(format!("{field}: {path} has no {kind} `{name}`; {hint}")));
            }
        }
        for (name, &sampler) in &material.samplers {
            resolver.check_at(format_args!("sampler `{name}`"), check_sampler(sampler));
        }
    }

    fn pack_params(&mut self, resolver: &mut Resolver<'_, '_>, material: &SimMaterial, declared: &[Binding]) {
        for binding in declared {
            let (BindingKind::Uniform(layout) | BindingKind::Storage(layout)) = &binding.kind else {
                continue;
            };
            match layout.pack(&|name| material.params.get(name)) {
                Ok(bytes) => drop(self.buffers.insert(binding.binding, bytes)),
                Err(first) => {
                    let check = |param: &Param| param.check(material.params.get(&param.name)?).err();
                    for error in [first].into_iter().chain(layout.params().iter().filter_map(check)) {
                        resolver.fail(Error::setting(error));
                    }
                }
            }
        }
    }
}

fn params_of(binding: &Binding) -> &[Param] {
    match &binding.kind {
        BindingKind::Uniform(layout) if layout.mirrored_bytes().is_some() => &[],
        BindingKind::Uniform(layout) | BindingKind::Storage(layout) => layout.params(),
        _ => &[],
    }
}
