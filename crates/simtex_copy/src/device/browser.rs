//! Changes what passes between wgpu and a browser's WebGPU.
//!
//! wgpu does not give out its JavaScript objects. So for the length of one call into wgpu, the browser's method
//! is wrapped in a function of ours.

use js_sys::{Array, Function, Object, Proxy, Reflect};
use wasm_bindgen::prelude::*;

type Outcome = Result<JsValue, JsValue>;
/// It is given the browser's method, its `this` and its arguments.
type Trap = dyn Fn(Function, JsValue, Array) -> Outcome;

/// Dropping it restores the browser's own method.
pub(super) struct Wrapped {
    prototype: JsValue,
    method: &'static str,
    original: JsValue,
    _trap: Closure<Trap>,
}

impl Wrapped {
    /// Gives `beginRenderPass` the attachments' slices. Nothing for a pass without any.
    pub fn to_pass_slices(descriptor: &wgpu::RenderPassDescriptor<'_>) -> Option<Self> {
        let attachments = (0..).zip(descriptor.color_attachments);
        let slices: Vec<(u32, u32)> =
            attachments.filter_map(|(index, own)| Some((index, own.as_ref()?.depth_slice?))).collect();
        if slices.is_empty() {
            return None;
        }
        let trap = Closure::<Trap>::new(move |method: Function, encoder: JsValue, arguments: Array| {
            let attachments = get(&arguments.get(0), "colorAttachments")?;
            for &(index, slice) in &slices {
                set(&Reflect::get_u32(&attachments, index)?, "depthSlice", &slice.into())?;
            }
            method.apply(&encoder, &arguments)
        });
        Self::new("GPUCommandEncoder", "beginRenderPass", trap).ok()
    }

    /// Has `popErrorScope` answer with a validation error that has the internal error's message.
    pub fn to_recast_internal_errors() -> Option<Self> {
        thread_local! {
            // It is called when the answer comes, long after the wrapper is gone.
            static RECAST: Closure<dyn Fn(JsValue) -> Outcome> = Closure::new(recast);
        }
        let trap = Closure::<Trap>::new(|method: Function, device: JsValue, arguments: Array| {
            let answer = method.apply(&device, &arguments)?;
            RECAST.with(|recast| Function::from(get(&answer, "then")?).call1(&answer, recast.as_ref()))
        });
        Self::new("GPUDevice", "popErrorScope", trap).ok()
    }

    /// It fails where there is no WebGPU.
    fn new(class: &str, method: &'static str, trap: Closure<Trap>) -> Result<Self, JsValue> {
        let prototype = get(&get(&js_sys::global(), class)?, "prototype")?;
        let (original, handler) = (get(&prototype, method)?, Object::new());
        set(&handler, "apply", trap.as_ref())?;
        set(&prototype, method, &Proxy::new(&original, &handler))?;
        Ok(Self { prototype, method, original, _trap: trap })
    }
}

impl Drop for Wrapped {
    fn drop(&mut self) {
        _ = set(&self.prototype, self.method, &self.original);
    }
}

fn recast(error: JsValue) -> Outcome {
    if !error.is_object() {
        return Ok(error);
    }
    let class = Function::from(get(&js_sys::global(), "GPUValidationError")?);
    Reflect::construct(&class, &Array::of1(&get(&error, "message")?))
}

fn get(object: &JsValue, key: &str) -> Outcome {
    Reflect::get(object, &key.into())
}

fn set(object: &JsValue, key: &str, value: &JsValue) -> Result<bool, JsValue> {
    Reflect::set(object, &key.into(), value)
}
