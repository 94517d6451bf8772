//! glTF files as exporters and optimisers write them. Each shows the square of [`models`](super::models).

use std::f64::consts::FRAC_PI_2;

use serde_json::{Value, json};
use simtex::*;

use super::models::{POSITIONS, UNFOLD, UVS, assert_surface, checking, scene, warnings};
use crate::rig::*;

/// A document of one square, to which a test adds.
struct Gltf {
    json: Value,
    buffer: Vec<u8>,
}

impl Gltf {
    fn square() -> Self {
        let json = json!({
            "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"mode": 5}]}], "accessors": [], "bufferViews": [], "buffers": [{"uri": "a.bin"}],
        });
        let mut gltf = Self { json, buffer: Vec::new() };
        gltf.set("POSITION", &POSITIONS);
        gltf.set("TEXCOORD_0", &UVS);
        gltf
    }

    /// Adds an accessor of `count` elements, and gives its index.
    fn accessor(&mut self, shape: &str, component: u32, count: usize, bytes: Vec<u8>) -> usize {
        let views = self.json["bufferViews"].as_array_mut().unwrap();
        views.push(json!({"buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len()}));
        self.buffer.extend(bytes);
        let accessors = self.json["accessors"].as_array_mut().unwrap();
        let index = accessors.len();
        accessors
            .push(json!({"bufferView": index, "type": shape, "componentType": component, "count": count}));
        index
    }

    fn floats<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let shape = if N == 16 { "MAT4".into() } else { format!("VEC{N}") };
        self.accessor(
            &shape,
            5126,
            values.len(),
            values.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect(),
        )
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    fn set<const N: usize>(&mut self, attribute: &str, values: &[[f32; N]]) {
        self.primitive()["attributes"][attribute] = self.floats(values).into();
    }

    fn set_material(&mut self, material: Value) {
        self.json["materials"] = json!([material]);
        self.primitive()["material"] = 0.into();
    }

    fn give_to(&self, rig: Rig) -> Rig {
        rig.with("unfold.wgsl", UNFOLD).with("a.gltf", self.json.to_string()).with("a.bin", &self.buffer)
    }

    fn unfolding(&self, options: &str) -> Rig {
        self.give_to(Rig::new(&scene(&format!(r#"Model("a.gltf"), {options}"#))))
    }

    fn checking(&self, options: &str) -> Rig {
        self.give_to(checking(&format!(r#"Model("a.gltf"), {options}"#)))
    }

    /// It unfolds, without a warning, to the square moved by `place`.
    #[track_caller]
    fn assert_unfolds(&self, options: &str, place: impl Fn(f64, f64) -> [f64; 3]) {
        let mut rig = self.unfolding(options);
        let found: Vec<_> = rig.run(1).texels("place").iter().collect();
        for (found, [x, y]) in found.into_iter().zip(super::models::CENTRES) {
            let [x, y, z] = place(x, y);
            assert_near(found, [x, y, z, found[3]], 1e-4, &self.json);
        }
        assert_eq!(warnings(&mut rig), "");
    }
}

fn in_place(x: f64, y: f64) -> [f64; 3] {
    [x, y, 0.0]
}

fn transformed(transform: Value) -> Value {
    json!({"index": 0, "extensions": {"KHR_texture_transform": transform}})
}

#[test]
fn what_does_not_shape_the_triangles_cannot_spoil_them() {
    for (key, value) in [
        ("scenes", json!([{"nodes": [0]}, {"name": "empty"}])),
        ("nodes", json!([{"mesh": 0.0, "extras": "text", "name": null, "extensions": {"X_y": 1}}])),
        ("animations", json!([{"channels": [{"sampler": 0, "target": {"path": "pointer"}}]}])),
        ("images", json!([{}])),
        ("extras", json!([1, null])),
        ("buffers", json!([{"uri": ".\\a.bin"}, {"byteLength": 4}])),
        ("extensionsRequired", json!(["KHR_texture_basisu", "KHR_materials_unlit", "KHR_mesh_quantization"])),
    ] {
        let mut gltf = Gltf::square();
        gltf.json[key] = value;
        gltf.assert_unfolds("", in_place);
    }
}

#[test]
fn nodes_count_without_a_scene_and_hidden_ones_do_not() {
    let mut gltf = Gltf::square();
    let hidden = json!({"children": [3], "extensions": {"KHR_node_visibility": {"visible": false}}});
    gltf.json["nodes"] = json!([{"mesh": 0}, {"translation": [0, 0, 5], "children": [0, 2]}, hidden, {"mesh": 0, "scale": [9, 9, 9]}]);
    (gltf.json["scene"], gltf.json["scenes"]) = (Value::Null, json!([]));
    gltf.assert_unfolds("", |x, y| [x, y, 5.0]);
}

#[test]
fn uvs_are_scaled_turned_and_moved_as_the_material_reads_them() {
    let mut gltf = Gltf::square();
    // A quarter turn takes (u, v) to (v, -u).
    gltf.set("TEXCOORD_0", &UVS.map(|[u, v]| [(3.0 - v) / 2.0, (u - 1.0) / 4.0]));
    let base = transformed(json!({"scale": [2, 4], "rotation": FRAC_PI_2, "offset": [1, 3]}));
    let tiled = transformed(json!({"scale": [50, 50]}));
    gltf.set_material(json!({"emissiveTexture": tiled, "pbrMetallicRoughness": {"baseColorTexture": base}}));
    gltf.assert_unfolds("", in_place);
    gltf.set_material(json!({"extras": {"aTexture": tiled}, "extensions": {"KHR_materials_sheen": {"sheenColorTexture": base}}}));
    gltf.assert_unfolds("", in_place);
}

#[test]
fn a_quantised_set_that_no_texture_reads_is_scaled_like_the_others() {
    let mut gltf = Gltf::square();
    let steps = gltf.accessor("VEC2", 5121, 4, UVS.as_flattened().iter().map(|uv| *uv as u8 * 64).collect());
    gltf.primitive()["attributes"]["TEXCOORD_1"] = steps.into();
    gltf.set("TEXCOORD_2", &UVS);
    gltf.set_material(json!({"normalTexture": transformed(json!({"scale": [1.0 / 64.0, 1.0 / 64.0]}))}));
    gltf.assert_unfolds("uv_set: 1", in_place);
    gltf.assert_unfolds("uv_set: 2", in_place);
}

#[test]
fn a_pass_chooses_its_uv_set_and_is_told_if_the_materials_use_another() {
    let mut gltf = Gltf::square();
    gltf.set("TEXCOORD_1", &UVS.map(|[u, v]| [1.0 - u, v]));
    for texture in [json!({"index": 0, "texCoord": 1}), transformed(json!({"texCoord": 1}))] {
        gltf.set_material(json!({"occlusionTexture": texture}));
        assert!(warnings(gltf.checking("").run(1)).contains("`uv_set: 1`"));
    }
    gltf.assert_unfolds("uv_set: 0", in_place);
    gltf.assert_unfolds("uv_set: 1", |x, y| [4.0 - x, y, 0.0]);
    gltf.checking("uv_set: 2").fail(&["a.gltf", "no UV set 2"]);

    let mut rig = gltf.unfolding("");
    let settings = PassSettings::default().with_model("unfold", "a.gltf").with_uv_set(1);
    rig.edit::<SimMaterial>("place").passes.insert("place".into(), settings);
    assert_surface(&mut rig, |x, y| [4.0 - x, y, 0.0, 6.0], [0.0, 0.0, 1.0]);
}

#[test]
fn uvs_outside_the_texture_get_a_warning_or_are_wrapped() {
    let mut gltf = Gltf::square();
    gltf.set("TEXCOORD_0", &UVS.map(|[u, v]| [u - 3.0, v + 1.0]));
    assert!(warnings(gltf.checking("").run(1)).contains("a.gltf has UVs outside 0 to 1 in 2 of its 2"));
    gltf.assert_unfolds("wrap_uvs: false", |_, _| [0.0; 3]);
    gltf.assert_unfolds("wrap_uvs: true", in_place);

    // Across the corner of four tiles, each quarter of the square lands on the opposite quarter.
    gltf.set("TEXCOORD_0", &UVS.map(|[u, v]| [u + 0.5, v - 0.5]));
    gltf.assert_unfolds("wrap_uvs: true", |x, y| [(x + 2.0) % 4.0, (y + 2.0) % 4.0, 0.0]);
    gltf.set("TEXCOORD_0", &UVS.map(|[u, v]| [u * 1e30, v * 1e30]));
    gltf.checking("wrap_uvs: true").fail(&["a.gltf are wrapped", "simpler model"]);
}

#[test]
fn each_instance_is_placed_within_its_node() {
    let mut gltf = Gltf::square();
    let half = std::f32::consts::FRAC_1_SQRT_2;
    let attributes = json!({
        "TRANSLATION": gltf.floats(&[[9.0; 3], [1.0, 0.0, 0.0]]),
        "ROTATION": gltf.floats(&[[0.0, 0.0, 0.0, 1.0], [0.0, half, 0.0, half]]),
        "SCALE": gltf.floats(&[[1.0; 3], [2.0, 1.0, 1.0]]),
    });
    gltf.json["nodes"][0]["extensions"] = json!({"EXT_mesh_gpu_instancing": {"attributes": attributes}});
    gltf.json["nodes"][0]["scale"] = json!([3, 3, 3]);
    // The second is drawn over the first, and the vertices of both are counted.
    assert_surface(&mut gltf.unfolding(""), |x, y| [3.0, 3.0 * y, -6.0 * x, 12.0], [1.0, 0.0, 0.0]);
}

#[test]
fn a_skinned_mesh_lies_where_its_joints_put_it_and_not_its_node() {
    let mut gltf = Gltf::square();
    gltf.set("POSITION", &POSITIONS.map(|at| at.map(|x| x * 1e6)));
    gltf.set("NORMAL", &[[0.0, 0.0, 1.0]; 4]);
    for (set, weight) in [0.2, 0.6].into_iter().enumerate() {
        gltf.set(&format!("JOINTS_{set}"), &[[set as f32, 77.0, 0.0, 0.0]; 4]);
        gltf.set(&format!("WEIGHTS_{set}"), &[[weight, 0.0, 0.0, 0.0]; 4]);
    }
    let shrink = glam::Mat4::from_scale(glam::Vec3::splat(1e-6)).to_cols_array();
    gltf.json["skins"] = json!([{"joints": [1, 2], "inverseBindMatrices": gltf.floats(&[shrink; 2])}]);
    gltf.json["nodes"] = json!([
        {"mesh": 0, "skin": 0, "translation": [50, 0, 0]},
        {"translation": [0, 0, 1], "children": [2]},
        {"translation": [0, 0, 8]},
    ]);
    // A quarter of 1, and three quarters of 9.
    assert_surface(&mut gltf.unfolding(""), |x, y| [x, y, 7.0, 4.0], [0.0, 0.0, 1.0]);
}

#[test]
fn morph_targets_have_the_weights_of_their_node_or_else_of_their_mesh() {
    let mut gltf = Gltf::square();
    let targets =
        [[0.0, 0.0, 8.0], [4.0, 0.0, 0.0]].map(|change| json!({"POSITION": gltf.floats(&[change; 4])}));
    gltf.primitive()["targets"] = json!(targets);
    gltf.assert_unfolds("", in_place);
    gltf.json["meshes"][0]["weights"] = json!([0.25, 0]);
    gltf.assert_unfolds("", |x, y| [x, y, 2.0]);
    gltf.json["nodes"][0]["weights"] = json!([1, -0.5]);
    gltf.assert_unfolds("", |x, y| [x - 2.0, y, 8.0]);
}

#[test]
fn what_cannot_be_followed_is_named() {
    let mut gltf = Gltf::square();
    gltf.set("TEXCOORD_0", &[[0.5; 2]; 4]);
    assert!(warnings(gltf.checking("").run(1)).contains("a.gltf has UVs that cover no area"));
    gltf.json["extensionsRequired"] = json!(["ACME_bent_space"]);
    assert!(warnings(gltf.checking("").run(1)).contains("a.gltf needs the extension ACME_bent_space"));
    gltf.json = json!({"meshes": {"square": {}}});
    gltf.checking("").fail(&["glTF 1"]);
}
