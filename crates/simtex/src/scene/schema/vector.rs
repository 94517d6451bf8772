//! Vectors whose last components may be left out.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use serde::de::{Error, Expected, IntoDeserializer, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use simtex_shader::Value;

/// `MIN` to `MAX` numbers, in round or square brackets. Make one with `into()` from an array.
///
/// One that holds up to four may also be written as `Srgb(..)` or `Srgba(..)`, which is decoded to linear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector<T, const MIN: usize, const MAX: usize> {
    /// Zero from `len` on.
    components: [T; MAX],
    len: usize,
}

impl<T: Copy + Default, const MIN: usize, const MAX: usize> Vector<T, MIN, MAX> {
    /// `None` if there are too few or too many.
    pub fn from_slice(given: &[T]) -> Option<Self> {
        let mut components = [T::default(); MAX];
        components.get_mut(..given.len())?.copy_from_slice(given);
        (given.len() >= MIN).then_some(Self { components, len: given.len() })
    }

    /// All `MAX` components, with `missing` for each one that is left out.
    pub(super) fn padded(mut self, missing: T) -> [T; MAX] {
        self.components[self.len..].fill(missing);
        self.components
    }

    /// The shortest vector that is [`padded`](Self::padded) to these components.
    pub(super) fn trimmed(components: [T; MAX], missing: T) -> Self
    where
        T: PartialEq,
    {
        let len = components.iter().rposition(|&component| component != missing).map_or(0, |last| last + 1);
        let vector = Self { components, len: len.max(MIN) };
        Self { components: vector.padded(T::default()), ..vector }
    }
}

impl<T: Copy + Default> Vector<T, 2, 3> {
    pub(super) fn join(plane: [T; 2], z: Option<T>) -> Self {
        let [x, y] = plane;
        z.map_or([x, y].into(), |z| [x, y, z].into())
    }

    pub(super) fn split(self) -> ([T; 2], Option<T>) {
        ([self.components[0], self.components[1]], self.get(2).copied())
    }
}

impl<T: Copy + Default, const MIN: usize, const MAX: usize, const N: usize> From<[T; N]>
    for Vector<T, MIN, MAX>
{
    fn from(given: [T; N]) -> Self {
        const { assert!(MIN <= N && N <= MAX, "this vector has another number of components") };
        Self { components: std::array::from_fn(|i| given.get(i).copied().unwrap_or_default()), len: N }
    }
}

impl<T, const MIN: usize, const MAX: usize> Deref for Vector<T, MIN, MAX> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.components[..self.len]
    }
}

impl<T, const MIN: usize, const MAX: usize> DerefMut for Vector<T, MIN, MAX> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.components[..self.len]
    }
}

impl<T: Serialize, const MIN: usize, const MAX: usize> Serialize for Vector<T, MIN, MAX> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(self.len)?;
        self.iter().try_for_each(|component| tuple.serialize_element(component))?;
        tuple.end()
    }
}

impl<'de, T, const MIN: usize, const MAX: usize> Deserialize<'de> for Vector<T, MIN, MAX>
where
    T: Deserialize<'de> + Copy + Default,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let visitor = VectorVisitor(PhantomData);
        if MAX < 4 {
            return deserializer.deserialize_any(visitor);
        }
        // It may be a colour, and a param's value knows how those are written.
        let number = |item| if let Value::Number(number) = item { Some(number) } else { None };
        let numbers: Option<Vec<f64>> = match Value::deserialize(deserializer)? {
            Value::List(items) => items.into_iter().map(number).collect(),
            _ => None,
        };
        visitor.visit_seq(numbers.unwrap_or_default().into_deserializer())
    }
}

struct VectorVisitor<T, const MIN: usize, const MAX: usize>(PhantomData<T>);

impl<'de, T, const MIN: usize, const MAX: usize> Visitor<'de> for VectorVisitor<T, MIN, MAX>
where
    T: Deserialize<'de> + Copy + Default,
{
    type Value = Vector<T, MIN, MAX>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if MIN < MAX {
            write!(f, "{MIN} to ")?;
        }
        write!(f, "{MAX} numbers in `(..)`")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut vector = Vector { components: [T::default(); MAX], len: 0 };
        while let Some(component) = items.next_element()? {
            if let Some(slot) = vector.components.get_mut(vector.len) {
                *slot = component;
            }
            vector.len += 1;
        }
        if (MIN..=MAX).contains(&vector.len) {
            Ok(vector)
        } else {
            Err(A::Error::invalid_length(vector.len, &self as &dyn Expected))
        }
    }
}
