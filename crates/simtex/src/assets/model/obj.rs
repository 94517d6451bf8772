//! Wavefront OBJ files. The faces of all objects and groups are joined, and points, lines and materials passed over.

use std::borrow::Cow;
use std::collections::HashMap;

use super::polygon::triangulate;
use crate::settings::{Triangles, check_model_size};

/// A line of the file, with those that continue it.
struct Statement<'a> {
    line: usize,
    keyword: &'a str,
    arguments: Cow<'a, str>,
}

/// Positions, UVs and normals: all those of a file, or those of a part's vertices.
#[derive(Default)]
struct Lists {
    positions: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    normals: Vec<[f32; 3]>,
}

/// The places in the file's lists of what one corner of a face has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Corner {
    position: usize,
    uv: Option<usize>,
    normal: Option<usize>,
}

/// Faces that follow each other and have the same attributes.
#[derive(Default)]
struct Part {
    vertices: Lists,
    indices: Vec<u32>,
    known: HashMap<Corner, u32>,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Triangles, String> {
    // Names and comments come in any encoding, and the numbers are ASCII.
    let lossy = |_| String::from_utf8_lossy(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let text = simtex_shader::text::decode(bytes).unwrap_or_else(lossy);
    // A face may come before its vertices, so those are read first.
    let lists = Lists::read(&text)?;

    let (mut triangles, mut part, mut has_surfaces) = (Triangles::default(), Part::default(), false);
    // How many positions, UVs and normals have gone by. Negative indices count back from there.
    let mut counts = [0; 3];
    for statement in statements(&text) {
        match statement.keyword {
            "v" => counts[0] += 1,
            "vt" => counts[1] += 1,
            "vn" => counts[2] += 1,
            "f" | "fo" => part.add(&lists.face(&statement, counts)?, &lists, &mut triangles)?,
            "o" | "g" => part.finish(&mut triangles)?,
            "surf" => has_surfaces = true,
            _ => {}
        }
    }
    part.finish(&mut triangles)?;
    if has_surfaces {
        triangles.warnings.push("has free-form surfaces, which are left out; export them as polygons".into());
    }
    Ok(triangles)
}

fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = text.lines().map(without_comment).zip(1..);
    std::iter::from_fn(move || {
        let (content, line) = lines.next()?;
        let (keyword, arguments) = content.split_once(is_space).unwrap_or((content, ""));
        let mut arguments = Cow::from(arguments);
        // A name or a folder may end in a backslash too, and must not swallow a vertex.
        while matches!(keyword, "v" | "vt" | "vn" | "f" | "fo") && arguments.ends_with('\\') {
            arguments.to_mut().pop();
            arguments.to_mut().extend([" ", lines.next().map_or("", |(content, _)| content)]);
        }
        Some(Statement { line, keyword, arguments })
    })
}

fn without_comment(line: &str) -> &str {
    // Microsoft's C library writes NaN as `1.#QNAN`.
    let start = line.match_indices('#').find(|&(at, _)| !line[..at].ends_with('.'));
    line[..start.map_or(line.len(), |(at, _)| at)].trim_matches(is_space)
}

fn is_space(letter: char) -> bool {
    letter.is_whitespace() || letter.is_control()
}

impl Statement<'_> {
    fn words(&self) -> impl Iterator<Item = &str> {
        self.arguments.split(is_space).filter(|word| !word.is_empty())
    }

    /// Its first numbers, of which all but `required` default to 0. A weight or a colour after them is left out.
    fn numbers<const N: usize>(&self, required: usize) -> Result<[f32; N], String> {
        let (mut numbers, mut count) = ([0.0; N], 0);
        for (number, word) in numbers.iter_mut().zip(self.words()) {
            *number = word.parse().map_err(|_| self.damaged(word, "is no number"))?;
            count += 1;
        }
        if count < required { Err(self.damaged(self.keyword, "has too few numbers")) } else { Ok(numbers) }
    }

    fn damaged(&self, word: &str, fault: &str) -> String {
        format!("the OBJ file is damaged (line {}: `{word:.40}` {fault}); export it again", self.line)
    }
}

impl Lists {
    fn read(text: &str) -> Result<Self, String> {
        let mut lists = Self::default();
        for statement in statements(text) {
            match statement.keyword {
                "v" => lists.positions.push(statement.numbers(3)?),
                // An OBJ's v runs upwards.
                "vt" => lists.uvs.push(statement.numbers(1).map(|[u, v]| [u, 1.0 - v])?),
                // Programs write NaN in many ways for a face without area. Such a face gets a flat normal.
                "vn" => lists.normals.push(statement.numbers(3).unwrap_or([f32::NAN; 3])),
                _ => {}
            }
        }
        Ok(lists)
    }

    /// The corners of a face. It has UVs only if all of them do, and likewise normals.
    fn face(&self, statement: &Statement<'_>, counts: [usize; 3]) -> Result<Vec<Corner>, String> {
        let read = |word| self.corner(word, counts).ok_or_else(|| statement.damaged(word, "names no vertex"));
        let mut corners = statement.words().map(read).collect::<Result<Vec<_>, _>>()?;
        check_model_size(corners.len())?;
        let is_finite = |normal: usize| self.normals[normal].iter().all(|number| number.is_finite());
        let has_uvs = corners.iter().all(|corner| corner.uv.is_some());
        let has_normals = corners.iter().all(|corner| corner.normal.is_some_and(is_finite));
        for corner in &mut corners {
            (corner.uv, corner.normal) =
                (corner.uv.filter(|_| has_uvs), corner.normal.filter(|_| has_normals));
        }
        Ok(corners)
    }

    /// Reads `position/uv/normal`. `None` if an index is not in its list.
    fn corner(&self, word: &str, counts: [usize; 3]) -> Option<Corner> {
        let lengths = [self.positions.len(), self.uvs.len(), self.normals.len()];
        let mut indices = [None; 3];
        for (list, written) in word.splitn(3, '/').enumerate() {
            // Some programs write 0 for an attribute that is missing, or name one of which the file has none.
            if !matches!(written, "" | "0") && lengths[list] > 0 {
                let index = match written.parse::<isize>().ok()? {
                    back @ ..0 => counts[list].checked_add_signed(back),
                    number => number.cast_unsigned().checked_sub(1),
                };
                indices[list] = Some(index.filter(|&index| index < lengths[list])?);
            }
        }
        Some(Corner { position: indices[0]?, uv: indices[1], normal: indices[2] })
    }
}

impl Part {
    /// Adds a face. If its attributes differ from those before, they are first moved into `triangles`.
    fn add(&mut self, corners: &[Corner], lists: &Lists, triangles: &mut Triangles) -> Result<(), String> {
        let [first, _, _, ..] = corners else { return Ok(()) };
        let Lists { uvs, normals, .. } = &self.vertices;
        if (first.uv.is_none(), first.normal.is_none()) != (uvs.is_empty(), normals.is_empty()) {
            self.finish(triangles)?;
        }
        let positions: Vec<_> = corners.iter().map(|corner| lists.positions[corner.position]).collect();
        let uvs: Vec<_> = corners.iter().filter_map(|corner| Some(lists.uvs[corner.uv?])).collect();
        for corner in triangulate(&positions, &uvs).into_iter().flatten().map(|corner| corners[corner]) {
            let vertices = &mut self.vertices;
            self.indices.push(*self.known.entry(corner).or_insert_with(|| {
                vertices.positions.push(lists.positions[corner.position]);
                vertices.uvs.extend(corner.uv.map(|uv| lists.uvs[uv]));
                vertices.normals.extend(corner.normal.map(|normal| lists.normals[normal]));
                vertices.positions.len() as u32 - 1
            }));
        }
        check_model_size(self.indices.len() / 3)
    }

    fn finish(&mut self, triangles: &mut Triangles) -> Result<(), String> {
        let Self { vertices, indices, .. } = std::mem::take(self);
        triangles.append(&vertices.positions, &vertices.normals, &vertices.uvs, &indices)
    }
}
