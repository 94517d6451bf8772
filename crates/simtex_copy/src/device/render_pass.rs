//! Render passes that reach a volume's slice in a browser too.
//!
//! wgpu 29 does not hand an attachment's `depth_slice` to the browser, which then refuses the pass. It does not
//! give out its JavaScript objects either. So for the length of that one call, the browser's `beginRenderPass`
//! is wrapped in a function that puts the slices back. Drawing elsewhere and copying would triple the traffic.

use wgpu::{CommandEncoder, RenderPass, RenderPassDescriptor};

/// Stands in for [`CommandEncoder::begin_render_pass`] wherever an attachment may be a volume.
#[doc(hidden)]
pub fn begin_render_pass<'e>(
    encoder: &'e mut CommandEncoder,
    descriptor: &RenderPassDescriptor<'_>,
) -> RenderPass<'e> {
    #[cfg(all(target_family = "wasm", feature = "webgpu"))]
    let _wrapped = browser::Wrapped::for_slices_of(descriptor);
    encoder.begin_render_pass(descriptor)
}

#[cfg(all(target_family = "wasm", feature = "webgpu"))]
mod browser {
    use js_sys::{Array, Function, Object, Proxy, Reflect};
    use wasm_bindgen::prelude::*;

    const METHOD: &str = "beginRenderPass";

    type Trap = dyn Fn(Function, JsValue, Array) -> Result<JsValue, JsValue>;

    /// Dropping it restores the browser's own method.
    pub struct Wrapped {
        prototype: JsValue,
        original: JsValue,
        _trap: Closure<Trap>,
    }

    impl Wrapped {
        /// Nothing for a pass without slices, or where the device is not a WebGPU one.
        pub fn for_slices_of(descriptor: &wgpu::RenderPassDescriptor<'_>) -> Option<Self> {
            let attachments = (0..).zip(descriptor.color_attachments);
            let slices: Vec<(u32, u32)> =
                attachments.filter_map(|(index, own)| Some((index, own.as_ref()?.depth_slice?))).collect();
            if slices.is_empty() { None } else { Self::new(slices).ok() }
        }

        fn new(slices: Vec<(u32, u32)>) -> Result<Self, JsValue> {
            let prototype = get(&get(&js_sys::global(), "GPUCommandEncoder")?, "prototype")?;
            let original = get(&prototype, METHOD)?;
            let trap = Closure::<Trap>::new(move |method: Function, encoder: JsValue, arguments: Array| {
                let attachments = get(&arguments.get(0), "colorAttachments")?;
                for &(index, slice) in &slices {
                    set(&Reflect::get_u32(&attachments, index)?, "depthSlice", &slice.into())?;
                }
                method.apply(&encoder, &arguments)
            });
            let handler = Object::new();
            set(&handler, "apply", trap.as_ref())?;
            set(&prototype, METHOD, &Proxy::new(&original, &handler))?;
            Ok(Self { prototype, original, _trap: trap })
        }
    }

    impl Drop for Wrapped {
        fn drop(&mut self) {
            _ = set(&self.prototype, METHOD, &self.original);
        }
    }

    fn get(object: &JsValue, key: &str) -> Result<JsValue, JsValue> {
        Reflect::get(object, &key.into())
    }

    fn set(object: &JsValue, key: &str, value: &JsValue) -> Result<bool, JsValue> {
        Reflect::set(object, &key.into(), value)
    }
}
