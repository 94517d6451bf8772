//! What has been read back, as typed arrays.

use js_sys::{Float32Array, Int32Array, Uint8Array, Uint32Array};
use simtex::wgpu::TextureSampleType;
use simtex::{Elements, FileFormat, Texels};
use simtex_live::{Column, Scalar};
use wasm_bindgen::prelude::*;

/// Texels, or a member of some elements, as an NPY file holds them.
#[wasm_bindgen(getter_with_clone)]
#[derive(Clone)]
pub struct Values {
    pub shape: Vec<u32>,
    pub array: JsValue,
}

/// Elements of a buffer.
#[wasm_bindgen(getter_with_clone)]
pub struct Records {
    pub bytes: Uint8Array,
    pub names: Vec<String>,
    pub members: Vec<Values>,
}

impl Values {
    pub(crate) fn of(texels: &Texels) -> Result<Self, JsError> {
        let [width, height, layers] = texels.size();
        let shape = vec![layers, height, width, texels.channels()];
        let file = texels.encode(FileFormat::Npy)?;
        let header = file.len().saturating_sub(4 * shape.iter().product::<u32>() as usize);
        let scalar = match texels.format().sample_type(None, None) {
            Some(TextureSampleType::Uint) => Scalar::Uint,
            Some(TextureSampleType::Sint) => Scalar::Sint,
            _ => Scalar::Float,
        };
        Ok(Self::new(shape, scalar, &Uint8Array::from(&file[header..]).buffer()))
    }

    fn new(shape: Vec<u32>, scalar: Scalar, buffer: &JsValue) -> Self {
        let array = match scalar {
            Scalar::Uint => Uint32Array::new(buffer).into(),
            Scalar::Sint => Int32Array::new(buffer).into(),
            Scalar::Float => Float32Array::new(buffer).into(),
        };
        Self { shape, array }
    }
}

impl Records {
    pub(crate) fn of(elements: &Elements<'_>) -> Self {
        let count = elements.values().len() as u32;
        let member = |Column { name, scalar, shape, words }| {
            let shape = [count].into_iter().chain(shape).collect();
            (name, Values::new(shape, scalar, &Uint32Array::from(words.as_slice()).buffer()))
        };
        let (names, members) = Column::all(elements).into_iter().map(member).unzip();
        Self { bytes: elements.bytes().into(), names, members }
    }
}
