//! A Bevy mesh as the model of a scatter pass.

use std::collections::HashMap;

use bevy::mesh::{PrimitiveTopology, VertexAttributeValues};
use bevy::prelude::*;
use simtex::SimModel;

/// The mesh that this texture's passes draw as [`ScatterMesh::Model`](simtex::ScatterMesh::Model), in place of
/// any file. The texture waits until it has loaded, and follows its changes.
///
/// `crt_model` gets its position, normal and first UVs. It must be a triangle list, and keep its data in the main
/// world, as meshes do by default.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, Reflect)]
#[reflect(Component, Default)]
#[require(SimModel)]
pub struct SimMesh(pub Handle<Mesh>);

/// It runs after the frame's asset events, and before extraction can take a mesh's data away.
pub(crate) fn convert_meshes(
    mut textures: Query<(Ref<SimMesh>, &mut SimModel)>,
    mut events: MessageReader<AssetEvent<Mesh>>,
    meshes: Res<Assets<Mesh>>,
    mut models: Local<HashMap<AssetId<Mesh>, SimModel>>,
) {
    let mut changed = Vec::new();
    for event in events.read() {
        if let AssetEvent::Added { id } | AssetEvent::Modified { id } | AssetEvent::Unused { id } = *event {
            models.remove(&id);
            changed.push(id);
        }
    }
    for (wanted, mut model) in &mut textures {
        if !wanted.is_changed() && !changed.contains(&wanted.id()) {
            continue;
        }
        let converted = meshes.get(wanted.id()).map(|mesh| {
            let report = |error: BevyError| {
                error!("a `SimMesh` cannot be drawn, so its texture waits: {error}");
                SimModel::default()
            };
            models.entry(wanted.id()).or_insert_with(|| convert(mesh).unwrap_or_else(report)).clone()
        });
        model.set_if_neq(converted.unwrap_or_default());
    }
}

pub(crate) fn forget_mesh(removed: On<Remove, SimMesh>, mut commands: Commands) {
    commands.entity(removed.entity).try_remove::<SimModel>();
}

fn convert(mesh: &Mesh) -> Result<SimModel> {
    if mesh.primitive_topology() != PrimitiveTopology::TriangleList {
        return Err(format!("it is a {:?}; make it a TriangleList", mesh.primitive_topology()).into());
    }
    let vectors = |attribute| -> Result<&[[f32; 3]]> {
        Ok(mesh
            .try_attribute_option(attribute)?
            .and_then(VertexAttributeValues::as_float3)
            .unwrap_or_default())
    };
    let positions = vectors(Mesh::ATTRIBUTE_POSITION)?;
    let uvs = match mesh.try_attribute_option(Mesh::ATTRIBUTE_UV_0)? {
        Some(VertexAttributeValues::Float32x2(uvs)) => &uvs[..],
        _ => &[],
    };
    let indices: Vec<u32> = match mesh.try_indices_option()? {
        Some(indices) => indices.iter().map(|index| index as u32).collect(),
        None => (0..positions.len() as u32).collect(),
    };
    Ok(SimModel::new(positions, vectors(Mesh::ATTRIBUTE_NORMAL)?, uvs, &indices)?)
}
