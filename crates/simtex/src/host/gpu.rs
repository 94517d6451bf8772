//! The device that simtex runs on.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bevy_ecs::prelude::*;
use wgpu::Features;

use crate::device::{Capabilities, FormatUse};
use crate::report::Error;

#[cfg(target_family = "wasm")]
const WHAT_TO_INSTALL: &str = "the browser has WebGPU, but has turned it off for this GPU; \
    turn on its hardware acceleration, or try another browser";
#[cfg(not(target_family = "wasm"))]
const WHAT_TO_INSTALL: &str = "install your graphics card's driver or, without a card, Mesa's software Vulkan \
    (Debian and Ubuntu: `apt install mesa-vulkan-drivers libvulkan1`; Fedora: `dnf install mesa-vulkan-drivers`; \
    Arch: `pacman -S vulkan-swrast`)";

/// More errors than this between two frames follow from the first few.
const MAX_UNCAUGHT: usize = 8;

/// The adapter, device and queue that simtex runs on. Clones share them.
#[derive(Resource, Clone, Debug)]
pub struct Gpu(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    adapter: wgpu::Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
    capabilities: Capabilities,
    is_gl: bool,
    loss: Arc<OnceLock<Error>>,
    /// The host's errors on a device of ours, since simtex catches its own.
    uncaught: Arc<Mutex<Vec<Error>>>,
}

impl Gpu {
    /// Uses the host's device. Its callbacks for errors and device loss stay the host's.
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self(Arc::new(Shared {
            adapter: adapter.clone(),
            device: device.clone(),
            queue: queue.clone(),
            capabilities: Capabilities::of(adapter, device),
            is_gl: adapter.get_info().backend == wgpu::Backend::Gl,
            loss: Arc::default(),
            uncaught: Arc::default(),
        }))
    }

    /// The features of this adapter that simtex can use. None is required, but without them 32-bit floats are
    /// not filtered or blended, some formats are not rendered, and there are no GPU times.
    pub fn wanted_features(adapter: &wgpu::Adapter) -> Features {
        adapter.features()
            & (Features::FLOAT32_FILTERABLE
                | Features::FLOAT32_BLENDABLE
                | Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES
                | Features::TEXTURE_FORMAT_16BIT_NORM
                | Features::RG11B10UFLOAT_RENDERABLE
                | Features::TIMESTAMP_QUERY)
    }

    /// Opens a device without a window. `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` choose the adapter.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn headless() -> Result<Self, Error> {
        Self::open(
            &wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env()),
            None,
        )
    }

    /// Opens a device with the [`wanted_features`](Self::wanted_features) and the adapter's limits, and waits
    /// for it. `WGPU_ADAPTER_NAME` chooses the adapter. Each wgpu error on it that nobody
    /// catches becomes an [`Error`] message of the next frame, in place of a panic.
    ///
    /// # Errors
    /// There is no such adapter that can draw to `surface`, or it gives no device. The message says what to install.
    pub fn open(instance: &wgpu::Instance, surface: Option<&wgpu::Surface<'_>>) -> Result<Self, Error> {
        if cfg!(target_family = "wasm") {
            return Err(Error::gpu("a browser cannot wait for a device; await `Gpu::request` there"));
        }
        pollster::block_on(Self::request(instance, surface))
    }

    /// As [`open`](Self::open), without blocking, as a browser needs.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub async fn request(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self, Error> {
        let adapter = find_adapter(instance, surface).await?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("simtex"),
            required_features: Self::wanted_features(&adapter),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter
            .request_device(&descriptor)
            .await
            .map_err(|error| Error::gpu(format_args!("cannot open {}: {error}", adapter.get_info().name)))?;
        let gpu = Self::new(&adapter, &device, &queue);
        let (loss, uncaught) = (gpu.0.loss.clone(), gpu.0.uncaught.clone());
        device.set_device_lost_callback(move |reason, detail| {
            loss.get_or_init(|| loss_error(&if detail.is_empty() { format!("{reason:?}") } else { detail }));
        });
        device.on_uncaptured_error(Arc::new(move |error| {
            let (mut errors, error) =
                (uncaught.lock().unwrap_or_else(PoisonError::into_inner), Error::from_wgpu(&error));
            if errors.len() < MAX_UNCAUGHT && !errors.contains(&error) {
                errors.push(error);
            }
        }));
        Ok(gpu)
    }

    /// The adapter.
    pub fn adapter(&self) -> &wgpu::Adapter {
        &self.0.adapter
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    /// Whether this device can use a format in this way.
    pub fn supports(&self, format: wgpu::TextureFormat, usage: FormatUse) -> bool {
        self.0.capabilities.supports(format, usage)
    }

    pub(crate) fn capabilities(&self) -> &Capabilities {
        &self.0.capabilities
    }

    pub(crate) fn is_gl(&self) -> bool {
        self.0.is_gl
    }

    /// The loss of the device, if it is known.
    pub(crate) fn loss(&self) -> Option<Error> {
        self.0.loss.get().cloned()
    }

    pub(crate) fn note_loss(&self, cause: &str) -> Error {
        self.0.loss.get_or_init(|| loss_error(cause)).clone()
    }

    /// The errors since the last call that nobody caught, on a device that [`open`](Self::open) made.
    pub(crate) fn take_uncaught_errors(&self) -> Vec<Error> {
        std::mem::take(&mut self.0.uncaught.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn loss_error(cause: &str) -> Error {
    Error::gpu(format_args!("the GPU device was lost ({cause}); start again with a new one"))
}

async fn find_adapter(
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<wgpu::Adapter, Error> {
    let none = || {
        let backend = std::env::var("WGPU_BACKEND").map(|name| format!(" for WGPU_BACKEND={name}"));
        Error::gpu(format_args!("no GPU adapter was found{}; {WHAT_TO_INSTALL}", backend.unwrap_or_default()))
    };
    let Ok(wanted) = std::env::var("WGPU_ADAPTER_NAME") else {
        let power_preference =
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
        let options = wgpu::RequestAdapterOptions {
            power_preference,
            compatible_surface: surface,
            ..Default::default()
        };
        return instance.request_adapter(&options).await.map_err(|_| none());
    };
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let names: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
    match names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None if names.is_empty() => Err(none()),
        None => Err(Error::gpu(format_args!(
            "WGPU_ADAPTER_NAME={wanted} is part of no adapter's name; there are {names:?}"
        ))),
    }
}

/// While this resource is in the world, frames are recorded into it, and simtex leaves the submitting to you.
///
/// Take it out again and submit it before the next frame, whose uploads replace this one's.
///
/// Metal cannot hold thousands of passes for one submission. So after each 640 render passes of a frame, simtex
/// submits the encoder, with what you have recorded before, and goes on in a new one. Leave no debug group open in it.
#[derive(Resource, Debug)]
pub struct HostEncoder(pub wgpu::CommandEncoder);
