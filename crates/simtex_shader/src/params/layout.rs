//! Where each parameter lies in its buffer.

use super::glsl::{self, STD140_ALIGNMENT};
use super::types::{Param, ParamType};
use super::value::Value;
use super::writer::{Mismatch, Writer, element_count};
use crate::{Backend, ShaderError};

/// WebGPU's limit on a storage binding.
const MAX_BUFFER_BYTES: u64 = 128 << 20;
/// And on a uniform.
const MAX_UNIFORM_BYTES: u32 = 64 << 10;

/// The parameters in one uniform or storage buffer.
#[derive(Clone, Debug, PartialEq)]
pub struct BufferLayout {
    params: Vec<Param>,
    /// With one element in a runtime-sized array, and its spare ones.
    size: u32,
    /// Of a matrix's columns.
    least_alignment: u32,
    /// Elements after the end of a runtime-sized array, which `arrayLength` is rewritten not to count.
    spare_elements: u32,
    /// For a mirror of a storage buffer, the size that it is cut or padded to.
    mirrored_bytes: Option<u32>,
}

impl BufferLayout {
    /// ANGLE and WebGL take no other sizes of buffer, and any OpenGL may round a block up to one.
    pub(crate) const GL_SIZE_MULTIPLE: u32 = 16;

    pub(crate) fn new(params: Vec<Param>, size: u32) -> Self {
        Self { params, size, least_alignment: 4, spare_elements: 0, mirrored_bytes: None }
    }

    /// Turns WGSL's layout into the one that `backend` reads.
    pub(crate) fn adapt(&mut self, is_uniform: bool, backend: Backend) {
        if let Backend::Gl(..) = backend {
            if is_uniform {
                self.least_alignment = STD140_ALIGNMENT;
            }
            let size = glsl::lay_out(&mut self.params, self.least_alignment).size;
            self.size = self.size.max(size).next_multiple_of(Self::GL_SIZE_MULTIPLE);
        }
        // wgpu wants a buffer as large as its type, whose padding a short list would seem to run into.
        if let Some(&Param { ty: ParamType::Array { length: None, stride, .. }, offset, .. }) =
            self.params.last()
            && backend != Backend::WebGpu
        {
            let elements = (self.size - offset).div_ceil(stride);
            (self.size, self.spare_elements) = (offset + elements * stride, elements - 1);
        }
    }

    /// The layout of a uniform that repeats the start of this storage buffer.
    pub(crate) fn mirror(&self) -> Self {
        let grows =
            matches!(self.params.last(), Some(Param { ty: ParamType::Array { length: None, .. }, .. }));
        let bytes =
            if grows { MAX_UNIFORM_BYTES } else { self.size.next_multiple_of(16).min(MAX_UNIFORM_BYTES) };
        Self { mirrored_bytes: Some(bytes), ..self.clone() }
    }

    /// Its size, if it only repeats the params of another buffer, as a workaround.
    pub fn mirrored_bytes(&self) -> Option<u32> {
        self.mirrored_bytes
    }

    pub(super) fn size(&self) -> u32 {
        self.size
    }

    pub(crate) fn spare_elements(&self) -> u32 {
        self.spare_elements
    }

    /// A struct's members. Any other type is one parameter with the variable's name.
    pub fn params(&self) -> &[Param] {
        &self.params
    }

    /// The buffer's bytes, with each parameter's value from `values`, and zeros where that has none.
    ///
    /// A runtime-sized array is as long as its list, and at least one element long.
    pub fn pack<'v>(&self, values: &dyn Fn(&str) -> Option<&'v Value>) -> Result<Vec<u8>, ShaderError> {
        let mut bytes = vec![0; self.size as usize];
        for param in &self.params {
            if let Some(value) = values(&param.name) {
                bytes.resize(bytes.len().max(param.runtime_end(value, self.spare_elements)?), 0);
                param.write(Writer { bytes: &mut bytes, least_alignment: self.least_alignment }, value)?;
            }
        }
        if let Some(size) = self.mirrored_bytes {
            bytes.resize(size as usize, 0);
            bytes.shrink_to_fit();
        }
        Ok(bytes)
    }
}

impl Param {
    pub(crate) fn new(name: String, ty: ParamType, declaration: String, offset: u32) -> Self {
        Self { name, ty, declaration, offset }
    }

    /// Whether [`BufferLayout::pack`] would take this value.
    pub fn check(&self, value: &Value) -> Result<(), ShaderError> {
        self.runtime_end(value, 0)?;
        self.write(Writer { bytes: &mut [], least_alignment: 4 }, value)
    }

    fn write(&self, mut writer: Writer, value: &Value) -> Result<(), ShaderError> {
        writer.write(self.offset as usize, &self.ty, value).map_err(|mismatch| self.error(mismatch))
    }

    /// Where a runtime-sized array ends with this value. Zero for any other type.
    fn runtime_end(&self, value: &Value, spare_elements: u32) -> Result<usize, ShaderError> {
        let (ParamType::Array { element, length: None, stride }, Value::List(items)) = (&self.ty, value)
        else {
            return Ok(0);
        };
        let elements = element_count(element, items) as u64 + u64::from(spare_elements);
        let end = u64::from(self.offset) + elements * u64::from(*stride);
        if end > MAX_BUFFER_BYTES {
            let limit = MAX_BUFFER_BYTES >> 20;
            return Err(
                self.error(Mismatch::new(format!("takes {end} bytes, and a buffer holds {limit} MiB")))
            );
        }
        Ok(end as usize)
    }

    fn error(&self, Mismatch { path, problem }: Mismatch) -> ShaderError {
        ShaderError::new(format!("the param `{}{path}` {problem}", self.name))
            .note(format!("declared at {}", self.declaration))
    }
}
