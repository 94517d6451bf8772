//! Fits a value to a type and writes its bytes. Only a mismatch allocates.

use super::types::{Param, ParamType, column_stride};
use super::value::Value;
use crate::Scalar;
use crate::text::suggest;

/// Why a value does not fit.
pub(super) struct Mismatch {
    /// The path from the parameter to the part that is wrong, such as `[2].colour`.
    pub path: String,
    /// The rest of a sentence about that part.
    pub problem: String,
}

impl Mismatch {
    pub fn new(problem: String) -> Self {
        Self { path: String::new(), problem }
    }

    fn needs(what: &str, value: &Value) -> Self {
        let found = match value {
            Value::Number(_) => value.to_string(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Struct(_) => "a struct".to_owned(),
        };
        Self::new(format!("must be {what}, not {found}"))
    }

    fn at_index(self, index: usize) -> Self {
        Self { path: format!("[{index}]{}", self.path), ..self }
    }
}

/// Writes into `bytes`, and skips what lies past their end: with none, it only checks.
pub(super) struct Writer<'a> {
    pub bytes: &'a mut [u8],
    /// Of a matrix's columns.
    pub least_alignment: u32,
}

impl Writer<'_> {
    pub fn write(&mut self, at: usize, ty: &ParamType, value: &Value) -> Result<(), Mismatch> {
        match (ty, value) {
            (ParamType::Scalar(scalar), _) => self.number(at, *scalar, value),
            (ParamType::Struct(members), Value::Struct(fields)) => self.members(at, members, fields),
            // RON cannot tell an empty struct from an empty tuple.
            (ParamType::Struct(_), Value::List(items)) if items.is_empty() => Ok(()),
            (_, Value::List(items)) if Some(items.len()) == components(ty) && is_flat(items) => {
                self.flat(at, ty, items, 0)
            }
            // A colour without its alpha is opaque.
            (ParamType::Vector { scalar: Scalar::Float, size: 4 }, Value::List(items))
                if items.len() == 3 =>
            {
                self.flat(at, ty, items, 0)?;
                self.number(at + 12, Scalar::Float, &Value::Number(1.0))
            }
            // And an opaque one loses nothing without it.
            (ParamType::Vector { scalar: Scalar::Float, size: 3 }, Value::List(items))
                if items.len() == 4 && items[3] == Value::Number(1.0) =>
            {
                self.flat(at, ty, &items[..3], 0)
            }
            (&ParamType::Matrix { columns, rows }, Value::List(items))
                if items.len() == columns as usize && !is_flat(items) =>
            {
                let column = ParamType::Vector { scalar: Scalar::Float, size: rows };
                // A short column is a mistake, not a colour.
                if let Some(index) =
                    items.iter().position(|item| matches!(item, Value::List(c) if c.len() != rows as usize))
                {
                    return Err(Mismatch::needs(&describe(&column), &items[index]).at_index(index));
                }
                self.each(at, column_stride(rows, self.least_alignment) as usize, &column, items)
            }
            (ParamType::Array { element, length, stride }, Value::List(items))
                if length.is_none_or(|length| length as usize == element_count(element, items)) =>
            {
                match flat_width(element, items) {
                    Some(width) if items.len().is_multiple_of(width) => {
                        let mut chunks = items.chunks(width).enumerate();
                        chunks.try_for_each(|(n, chunk)| {
                            self.flat(at + n * *stride as usize, element, chunk, n * width)
                        })
                    }
                    Some(_) => Err(Mismatch::needs(&describe(ty), value)),
                    None => self.each(at, *stride as usize, element, items),
                }
            }
            _ => Err(Mismatch::needs(&describe(ty), value)),
        }
    }

    fn each(&mut self, at: usize, stride: usize, ty: &ParamType, items: &[Value]) -> Result<(), Mismatch> {
        let mut items = items.iter().enumerate();
        items.try_for_each(|(index, item)| {
            self.write(at + index * stride, ty, item).map_err(|e| e.at_index(index))
        })
    }

    /// Writes a vector or a matrix from its numbers, of which the first is at `first` in the author's list.
    fn flat(&mut self, at: usize, ty: &ParamType, numbers: &[Value], first: usize) -> Result<(), Mismatch> {
        let (scalar, rows) = match *ty {
            ParamType::Vector { scalar, size } => (scalar, size),
            ParamType::Matrix { rows, .. } => (Scalar::Float, rows),
            _ => return Ok(()),
        };
        for (index, number) in numbers.iter().enumerate() {
            let offset = index / rows as usize * column_stride(rows, self.least_alignment) as usize
                + index % rows as usize * 4;
            self.number(at + offset, scalar, number).map_err(|mismatch| mismatch.at_index(first + index))?;
        }
        Ok(())
    }

    fn members(&mut self, at: usize, members: &[Param], fields: &[(String, Value)]) -> Result<(), Mismatch> {
        for (index, (name, value)) in fields.iter().enumerate() {
            let Some(member) = members.iter().find(|member| member.name == *name) else {
                let hint = suggest(name, members.iter().map(|member| member.name.as_str()));
                return Err(Mismatch::new(format!("has no member `{name}`; {hint}")));
            };
            if fields[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(Mismatch::new(format!("sets `{name}` twice")));
            }
            self.write(at + member.offset as usize, &member.ty, value)
                .map_err(|mismatch| Mismatch { path: format!(".{name}{}", mismatch.path), ..mismatch })?;
        }
        Ok(())
    }

    fn number(&mut self, at: usize, scalar: Scalar, value: &Value) -> Result<(), Mismatch> {
        let bits = match (scalar, value) {
            (Scalar::Float, &Value::Number(n)) if (n as f32).is_finite() => (n as f32).to_le_bytes(),
            (Scalar::Uint, &Value::Number(n)) if f64::from(n as u32) == n => (n as u32).to_le_bytes(),
            (Scalar::Sint, &Value::Number(n)) if f64::from(n as i32) == n => (n as i32).to_le_bytes(),
            _ => return Err(Mismatch::needs(&describe(&ParamType::Scalar(scalar)), value)),
        };
        if let Some(bytes) = self.bytes.get_mut(at..at + 4) {
            bytes.copy_from_slice(&bits);
        }
        Ok(())
    }
}

/// How many elements a list gives an array.
pub(super) fn element_count(element: &ParamType, items: &[Value]) -> usize {
    items.len().div_ceil(flat_width(element, items).unwrap_or(1))
}

/// The numbers to an element, if `items` is a flat list for an array of vectors or matrices.
fn flat_width(element: &ParamType, items: &[Value]) -> Option<usize> {
    components(element).filter(|_| is_flat(items))
}

fn is_flat(items: &[Value]) -> bool {
    matches!(items.first(), Some(Value::Number(_)))
}

fn components(ty: &ParamType) -> Option<usize> {
    match *ty {
        ParamType::Vector { size, .. } => Some(size as usize),
        ParamType::Matrix { columns, rows } => Some((columns * rows) as usize),
        _ => None,
    }
}

/// What a type takes, to follow "must be".
fn describe(ty: &ParamType) -> String {
    match ty {
        ParamType::Scalar(Scalar::Float) => "a finite number that fits an `f32`".to_owned(),
        ParamType::Scalar(Scalar::Uint) => format!("a whole number from 0 to {}", u32::MAX),
        ParamType::Scalar(Scalar::Sint) => format!("a whole number from {} to {}", i32::MIN, i32::MAX),
        ParamType::Vector { size, .. } => format!("a list of {size} numbers"),
        ParamType::Matrix { columns, rows } => {
            format!("{columns} columns of {rows} numbers, or a flat list of {}", columns * rows)
        }
        ParamType::Array { element, length, .. } => match (length, components(element)) {
            (Some(length), Some(width)) => {
                format!("a list of {length} elements, or a flat list of {} numbers", *length as usize * width)
            }
            (Some(length), None) => format!("a list of {length} elements"),
            (None, Some(width)) => format!("a list of elements, or a flat list of {width} numbers for each"),
            (None, None) => "a list".to_owned(),
        },
        ParamType::Struct(members) => {
            format!("a struct, such as `({}: ...)`", members.first().map_or("name", |member| &member.name))
        }
    }
}
