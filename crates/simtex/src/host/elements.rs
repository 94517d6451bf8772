//! A buffer's contents, as the host reads them.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use simtex_image::{AtomicFile, RecordField, encode_records};
use simtex_shader::{Element, Member, Scalar, Value};

use crate::report::Error;

/// Elements that were read from a [`SimBuffer`](crate::SimBuffer), with the layout that its shader gives them.
#[derive(Clone, PartialEq)]
pub struct Elements<'a> {
    element: Arc<Element>,
    bytes: Cow<'a, [u8]>,
}

impl<'a> Elements<'a> {
    pub(crate) fn new(element: Arc<Element>, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { element, bytes: bytes.into() }
    }

    /// The same, for keeping.
    pub fn into_owned(self) -> Elements<'static> {
        Elements::new(self.element, self.bytes.into_owned())
    }

    /// For the viewer and the web page, which show each member apart.
    #[doc(hidden)]
    pub fn element(&self) -> &Element {
        &self.element
    }

    /// As the GPU stores them.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Each as a value. That of a struct has its members by name.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value> {
        self.bytes.chunks_exact(self.element.stride as usize).map(|bytes| self.element.unpack(bytes))
    }

    /// As the host's own type, which must be `#[repr(C)]` and spell out WGSL's padding.
    ///
    /// # Errors
    /// A `T` has another size than an element. The message gives the offset of each member.
    pub fn to_vec<T: bytemuck::Pod>(&self) -> Result<Vec<T>, Error> {
        self.element.check_size(size_of::<T>()).map_err(Error::request)?;
        Ok(bytemuck::pod_collect_to_vec(&self.bytes))
    }

    /// An NPY file. A struct becomes a record with a field for each member, and the padding is left out.
    pub fn to_npy(&self) -> Vec<u8> {
        let field = |Member { name, scalar, shape, .. }: Member| {
            let descr = match scalar {
                Scalar::Float => "<f4",
                Scalar::Uint => "<u4",
                Scalar::Sint => "<i4",
            };
            RecordField { name, descr, shape }
        };
        let members = self.element.members();
        let offsets: Vec<usize> =
            members.iter().flat_map(|member| &member.offsets).map(|&it| it as usize).collect();
        let elements = self.bytes.chunks_exact(self.element.stride as usize);
        let words = elements.clone().flat_map(|element| offsets.iter().flat_map(|&at| &element[at..at + 4]));
        let fields: Vec<_> = members.into_iter().map(field).collect();
        encode_records(&fields, elements.len(), words.copied())
    }

    /// Writes [that file](Self::to_npy). One that is there is replaced only once the new one is whole.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), simtex_image::ImageError> {
        let mut file = AtomicFile::create(path)?;
        // `commit` reports a failed write, with the file's name.
        _ = file.write_all(&self.to_npy());
        file.commit()
    }
}

impl std::fmt::Debug for Elements<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (count, stride) = (self.values().len(), self.element.stride);
        f.debug_struct("Elements").field("count", &count).field("stride", &stride).finish_non_exhaustive()
    }
}
