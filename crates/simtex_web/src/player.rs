//! One running scene.

use js_sys::{Function, Promise};
use simtex::bevy_ecs::entity::Entity;
use simtex::glam::Vec2;
use simtex::schema::ZoneDesc;
use simtex::{Clock, Effect, Gpu, Library, Readback, ReadbackId, Region, Requests, Simulation, Status, wgpu};
use simtex_copy::ErrorScopes;
use simtex_live::{Knob, Pictures, Role, Session, Setting, Texture};
use wasm_bindgen::prelude::*;

use crate::describe::{BufferInfo, DeclaredInfo, ParamInfo, TextureInfo};
use crate::project::{Folder, Project};
use crate::screen::Screen;
use crate::texts;
use crate::values::{Records, Values};

/// Every browser's canvas takes it.
const CANVAS_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

/// A device. Dropping it frees all its memory at once, which a browser would leave to its garbage collector.
#[wasm_bindgen]
pub struct Device {
    instance: wgpu::Instance,
    gpu: Gpu,
}

#[wasm_bindgen]
impl Device {
    pub async fn open() -> Result<Device, JsError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let gpu = Gpu::request(&instance, None).await?;
        Ok(Self { instance, gpu })
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        self.gpu.device().destroy();
    }
}

/// Stands for texels or elements that are on their way back from the GPU.
#[wasm_bindgen]
pub struct Ticket {
    texture: Entity,
    id: ReadbackId,
}

#[wasm_bindgen]
pub struct Player {
    session: Session,
    folder: Folder,
    pictures: Pictures,
    device: Device,
}

#[wasm_bindgen]
impl Player {
    #[wasm_bindgen(constructor)]
    pub fn new(device: Device, project: &Project, fps: f64) -> Result<Self, JsError> {
        let (mut simulation, folder) = (Simulation::new(&device.gpu), Folder::default());
        folder.update(project);
        simulation.world_mut().insert_resource(Library::new(folder.clone()));
        simulation.world_mut().resource_mut::<Clock>().delta = fps.recip();
        let pictures = Pictures::new(&device.gpu, CANVAS_FORMAT);
        Ok(Self { session: Session::new(simulation, project.scene()?), folder, pictures, device })
    }

    /// Runs a frame, and returns its new errors.
    pub fn step(&mut self, paused: bool) -> Vec<String> {
        let errors = self.session.step(paused);
        self.session.list_textures();
        texts(errors)
    }

    /// The errors that stand.
    pub fn errors(&self) -> Vec<String> {
        texts(self.session.errors())
    }

    #[wasm_bindgen(js_name = takeWarnings)]
    pub fn take_warnings(&mut self) -> Vec<String> {
        texts(self.session.simulation.take_warnings())
    }

    /// Resolves when the GPU has done all that it has been given, or is lost.
    pub fn idle(&self) -> Promise {
        Promise::new(&mut |resolve: Function, _| {
            self.device.gpu.queue().on_submitted_work_done(move || _ = resolve.call0(&JsValue::NULL));
        })
    }

    /// Submits nothing, which has Firefox look for finished work now and not at its timer's next tick.
    pub fn poll(&self) {
        self.device.gpu.queue().submit([]);
    }

    /// Resolves when the device is lost, after which a step returns the error.
    pub fn lost(&self) -> Promise {
        // A browser keeps each callback, so this does not replace the runtime's own.
        Promise::new(&mut |resolve: Function, _| {
            self.device.gpu.device().set_device_lost_callback(move |_, _| _ = resolve.call0(&JsValue::NULL));
        })
    }

    pub fn time(&self) -> f64 {
        self.session.world().resource::<Clock>().time()
    }

    pub fn rewind(&mut self) {
        self.session.rewind();
    }

    /// Changes to another version of the scene and its files, and returns the new errors.
    pub fn reload(&mut self, project: &Project) -> Result<Vec<String>, JsError> {
        self.folder.update(project);
        self.session.replace_scene(project.scene()?);
        let errors = self.session.reload();
        self.session.list_textures();
        Ok(texts(errors))
    }

    /// Has the next paused step show what was stamped or tuned.
    #[wasm_bindgen(js_name = redrawTouched)]
    pub fn redraw_touched(&mut self) {
        self.session.redraw_touched();
    }

    pub fn output(&self) -> Option<String> {
        self.session.output().map(|texture| texture.name.clone())
    }

    pub fn textures(&self) -> Result<String, JsError> {
        let all = self.session.textures.iter().filter(|texture| !texture.is_buffer);
        let all = all.map(|texture| TextureInfo::of(&self.session, texture));
        Ok(serde_json::to_string(&all.collect::<Vec<_>>())?)
    }

    pub fn buffers(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&Vec::from_iter(self.session.textures.iter().filter_map(BufferInfo::of)))?)
    }

    pub fn params(&mut self) -> Result<String, JsError> {
        let mut params = Vec::new();
        for texture in self.session.textures.clone() {
            self.session.reflect(&texture);
            for role in [Role::Update, Role::Init] {
                params.extend(ParamInfo::all(&self.session, &texture, role));
            }
        }
        Ok(serde_json::to_string(&params)?)
    }

    pub fn declared(&self) -> Result<String, JsError> {
        let params = self.owners().flat_map(|effect| self.session.declared_params(effect));
        Ok(serde_json::to_string(&params.map(DeclaredInfo::from).collect::<Vec<_>>())?)
    }

    pub fn presets(&self) -> Vec<String> {
        self.owners().flat_map(|effect| self.session.presets(effect)).collect()
    }

    pub fn set(&mut self, param: &str, value: Option<String>) -> Result<(), JsError> {
        Ok(self.session.set(param, value.map(|json| serde_json::from_str(&json)).transpose()?)?)
    }

    #[wasm_bindgen(js_name = setPreset)]
    pub fn set_preset(&mut self, preset: &str) -> Result<(), JsError> {
        Ok(self.session.set_preset(preset)?)
    }

    /// Whether the scene has a param that this changes.
    pub fn point(&mut self, x: f32, y: f32, is_down: bool) -> bool {
        self.session.point(Vec2::new(x, y), is_down)
    }

    /// Without `init`, it sets the param in each material that gives it, or else in the texture's first.
    #[wasm_bindgen(js_name = setParam)]
    pub fn set_param(
        &mut self,
        texture: &str,
        name: &str,
        value: Option<String>,
        init: Option<bool>,
    ) -> Result<(), JsError> {
        if self.session.scene().effect(texture).is_some() {
            return self.set(&format!("{texture}/{name}"), value);
        }
        let texture = self.find(texture)?;
        let setting = value.map(|json| serde_json::from_str(&json)).transpose()?.map(Setting::Value);
        let material = |role: Role| role.material(self.session.world(), texture.entity);
        let mut roles = vec![Role::Update, Role::Init];
        roles
            .retain(|&role| material(role).is_some() && init.is_none_or(|init| init == (role == Role::Init)));
        let first = *roles.first().ok_or_else(|| {
            JsError::new(&format!("texture \"{}\" has no material to take `{name}`; add one", texture.name))
        })?;
        roles.retain(|&role| material(role).is_some_and(|own| own.params.contains_key(name)));
        for role in if roles.is_empty() { vec![first] } else { roles } {
            self.session.tune(&texture, Knob::Param(role, name.to_owned()), setting.clone());
        }
        Ok(())
    }

    pub fn stamp(&mut self, texture: &str, zone: &str) -> Result<(), JsError> {
        let mut zone: ZoneDesc =
            serde_json::from_str(zone).map_err(|error| JsError::new(&format!("stamp: {error}")))?;
        let texture = match self.session.scene().effect(texture).map(Effect::brush) {
            Some(Some(brush)) => {
                zone.pass = zone.pass.or(brush.pass.map(str::to_owned));
                self.find(brush.texture)?
            }
            Some(None) => {
                let fix = "give its scene a `brush`, or stamp one of its textures";
                return Err(JsError::new(&format!("the effect \"{texture}\" has no brush; {fix}")));
            }
            None => self.find(texture)?,
        };
        self.session.request(&texture, |requests| requests.stamp(zone.into()));
        Ok(())
    }

    /// Nothing for a texture that has stopped.
    pub fn read(&mut self, texture: &str, mip: u32) -> Result<Option<Ticket>, JsError> {
        let texture = self.find(texture)?;
        if texture.is_buffer {
            return Err(JsError::new(&format!(
                "\"{}\" is a buffer; read it with `readBuffer`",
                texture.name
            )));
        }
        Ok(self.request(&texture, |requests| requests.read(Region::default().with_mip(mip))))
    }

    /// The same for a buffer. Without a count it reads to the end.
    #[wasm_bindgen(js_name = readBuffer)]
    pub fn read_buffer(
        &mut self,
        buffer: &str,
        first: u32,
        count: Option<u32>,
    ) -> Result<Option<Ticket>, JsError> {
        let buffer = self.find(buffer)?;
        if !buffer.is_buffer {
            return Err(JsError::new(&format!("\"{}\" is a texture; read it with `read`", buffer.name)));
        }
        Ok(self.request(&buffer, |requests| match count {
            Some(count) => requests.read_elements(first..first.saturating_add(count)),
            None => requests.read_elements(first..),
        }))
    }

    /// False once the texture has stopped or gone, after which its texels may never come.
    #[wasm_bindgen(js_name = isAwaited)]
    pub fn is_awaited(&self, ticket: &Ticket) -> bool {
        self.session.world().get::<Status>(ticket.texture).is_some_and(Status::is_running)
    }

    /// Nothing until they have arrived.
    #[wasm_bindgen(js_name = takeValues)]
    pub fn take_values(&mut self, ticket: &Ticket) -> Result<Option<Values>, JsError> {
        self.take(ticket).map(|answer| Values::of(&answer.texels)).transpose()
    }

    /// The same for a buffer.
    #[wasm_bindgen(js_name = takeRecords)]
    pub fn take_records(&mut self, ticket: &Ticket) -> Option<Records> {
        self.take(ticket)?.elements().as_ref().map(Records::of)
    }

    pub fn screen(&self, canvas: web_sys::HtmlCanvasElement) -> Result<Screen, JsError> {
        let surface = self.device.instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas));
        Ok(Screen::new(
            surface.map_err(|error| JsError::new(&format!("cannot draw in the canvas: {error}")))?,
        ))
    }

    /// Resolves to the browser's objection, if it has one. Without a scope, Safari would tell nobody (wgpu issue 10269).
    pub fn draw(&mut self, screen: &mut Screen) -> Promise {
        let scopes = ErrorScopes::push(self.device.gpu.device());
        screen.draw(&self.device.gpu, CANVAS_FORMAT, &mut self.pictures, &self.session);
        let answer = scopes.pop();
        wasm_bindgen_futures::future_to_promise(async {
            Ok(answer.await.map(|error| error.to_string()).into())
        })
    }

    pub fn paint(&mut self, screen: &mut Screen, x: f32, y: f32) -> bool {
        screen.paint(&mut self.session, Vec2::new(x, y))
    }

    /// Asks for the texels that a screen finds its range from, if it needs any.
    pub fn survey(&mut self, screen: &Screen) -> Option<Ticket> {
        let (texture, region) = screen.survey(&self.session)?;
        self.request(&texture, |requests| requests.read(region))
    }

    /// False until the texels have arrived.
    #[wasm_bindgen(js_name = fitRange)]
    pub fn fit_range(&mut self, screen: &mut Screen, ticket: &Ticket) -> bool {
        self.take(ticket).map(|answer| screen.fit_range(&self.session, &answer.texels)).is_some()
    }
}

impl Player {
    /// The scene itself, and then each of its effects.
    fn owners(&self) -> impl Iterator<Item = Option<Effect<'_>>> {
        [None].into_iter().chain(self.session.scene().effects().map(Some))
    }

    fn find(&self, name: &str) -> Result<Texture, JsError> {
        self.session.find(name).cloned().ok_or_else(|| {
            let names: Vec<_> = self.session.textures.iter().map(|texture| &texture.name).collect();
            JsError::new(&format!("there is no texture \"{name}\"; the scene has {names:?}"))
        })
    }

    fn request(
        &mut self,
        texture: &Texture,
        read: impl FnOnce(&mut Requests) -> ReadbackId,
    ) -> Option<Ticket> {
        self.session
            .requests(texture)
            .map(|mut requests| Ticket { texture: texture.entity, id: read(&mut requests) })
    }

    fn take(&mut self, ticket: &Ticket) -> Option<Readback> {
        let index = self
            .session
            .readbacks
            .iter()
            .position(|readback| (readback.texture, readback.id) == (ticket.texture, ticket.id))?;
        Some(self.session.readbacks.swap_remove(index))
    }
}
