//! NumPy's structured arrays.

use super::header::{self, tuple};

/// One field of a record.
#[derive(Clone, Debug)]
pub struct RecordField {
    /// Empty for the only field of what is to be a plain array.
    pub name: String,
    /// The type of its numbers in NumPy's notation, such as `<f4`.
    pub descr: &'static str,
    /// Empty for one number.
    pub shape: Vec<u32>,
}

/// An NPY file of so many records, whose `bytes` have no padding.
pub fn encode_records(fields: &[RecordField], count: usize, bytes: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let mut shape = vec![count as u64];
    let descr = match fields {
        [only] if only.name.is_empty() => {
            shape.extend(only.shape.iter().copied().map(u64::from));
            format!("'{}'", only.descr)
        }
        _ => {
            let field = |RecordField { name, descr, shape }: &RecordField| {
                let name = name.replace('\\', "\\\\").replace('\'', "\\'").replace(char::is_control, " ");
                let shape = if shape.is_empty() { String::new() } else { format!(", {}", tuple(shape)) };
                format!("('{name}', '{descr}'{shape})")
            };
            format!("[{}]", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
    };
    let mut file = header::write(&descr, false, &shape);
    file.extend(bytes);
    file
}
