//! Where each parameter lies in its buffer.

use super::types::{Param, ParamType};
use super::value::Value;
use super::writer::{Mismatch, Writer, element_count};
use crate::ShaderError;

/// WebGPU's limit on a storage binding.
const MAX_BUFFER_BYTES: u64 = 128 << 20;

/// The parameters in one uniform or storage buffer.
#[derive(Clone, Debug, PartialEq)]
pub struct BufferLayout {
    params: Vec<Param>,
    /// With one element in a runtime-sized array.
    size: u32,
}

impl BufferLayout {
    pub(crate) fn new(params: Vec<Param>, size: u32) -> Self {
        Self { params, size }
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
                bytes.resize(bytes.len().max(param.runtime_end(value)?), 0);
                param.write(&mut bytes, value)?;
            }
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
        self.runtime_end(value)?;
        self.write(&mut [], value)
    }

    fn write(&self, bytes: &mut [u8], value: &Value) -> Result<(), ShaderError> {
        Writer { bytes }.write(self.offset as usize, &self.ty, value).map_err(|mismatch| self.error(mismatch))
    }

    /// Where a runtime-sized array ends with this value. Zero for any other type.
    fn runtime_end(&self, value: &Value) -> Result<usize, ShaderError> {
        let (ParamType::Array { element, length: None, stride }, Value::List(items)) = (&self.ty, value)
        else {
            return Ok(0);
        };
        let end = u64::from(self.offset) + element_count(element, items) as u64 * u64::from(*stride);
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
