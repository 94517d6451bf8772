//! Wavefront OBJ files. All objects and groups are joined.

use crate::settings::Triangles;

pub(super) fn decode(bytes: &[u8]) -> Result<Triangles, String> {
    // Names and comments come in any encoding, and the numbers are ASCII.
    let text = simtex_shader::text::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into());
    let no_materials = |_: &_| Ok(Default::default());
    let (parts, _) = tobj::load_obj_buf(&mut text.as_bytes(), &tobj::GPU_LOAD_OPTIONS, no_materials)
        .map_err(|error| format!("the OBJ file is damaged ({error}); export it again"))?;

    let mut triangles = Triangles::default();
    for tobj::Model { mesh, name } in parts {
        // An OBJ's v runs upwards.
        let uvs: Vec<_> = mesh.texcoords.as_chunks().0.iter().map(|&[u, v]| [u, 1.0 - v]).collect();
        triangles
            .append(mesh.positions.as_chunks().0, mesh.normals.as_chunks().0, &uvs, &mesh.indices)
            .map_err(|cause| format!("in `{name}`, {cause}"))?;
    }
    Ok(triangles)
}
