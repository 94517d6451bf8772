//! Scatter passes that draw models.

use simtex::*;

use crate::rig::*;

pub const UNFOLD: &str = "
    @vertex fn unfold(in: CrtVertex) -> Fragment {
        var out = crt_place(in, crt_model(in).uv);
        out.uvw = crt_model(in).position;
        out.direction = crt_model(in).normal;
        return out;
    }
    @fragment fn place(in: Fragment) -> @location(0) vec4f { return vec4f(in.uvw, f32(crt.count)); }
    @fragment fn normal(in: Fragment) -> @location(0) vec4f { return vec4f(in.direction, 0.0); }";

/// The corners of a square that faces +Z, in the order of a strip.
pub const POSITIONS: [[f32; 3]; 4] = [[0.0, 4.0, 0.0], [0.0, 0.0, 0.0], [4.0, 4.0, 0.0], [4.0, 0.0, 0.0]];
pub const UVS: [[f32; 2]; 4] = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
/// The points of that square at the centres of 2 x 2 texels.
pub const CENTRES: [[f64; 2]; 4] = [[1.0, 3.0], [3.0, 3.0], [1.0, 1.0], [3.0, 1.0]];
const OBJ: &str = "mtllib none.mtl\nv 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n";

pub fn scene(mesh: &str) -> String {
    let texture = |pass: &str| {
        format!(
            r#""{pass}": (size: D2(2, 2), format: Rgba32Float, material: (shader: "unfold.wgsl", pass: "{pass}",
                passes: {{"{pass}": (scatter: (vertex: "unfold", mesh: {mesh}))}}))"#
        )
    };
    format!("(textures: {{{}, {}}})", texture("place"), texture("normal"))
}

pub fn unfolding(path: &str, file: impl AsRef<[u8]>) -> Rig {
    Rig::new(&scene(&format!("Model({path:?})"))).with("unfold.wgsl", UNFOLD).with(path, file)
}

#[track_caller]
pub fn assert_surface(rig: &mut Rig, place: impl Fn(f64, f64) -> [f64; 4], [x, y, z]: [f64; 3]) {
    rig.run(1);
    for (found, [across, up]) in rig.texels("place").iter().zip(CENTRES) {
        assert_near(found, place(across, up), 1e-5, "place");
    }
    rig.texels("normal").iter().for_each(|found| assert_near(found, [x, y, z, 0.0], 1e-5, "normal"));
}

pub fn warnings(rig: &mut Rig) -> String {
    rig.0.take_warnings().iter().map(ToString::to_string).collect()
}

/// Interleaved positions and normals, then UVs in normalised bytes, then the indices of two triangles.
fn buffer() -> Vec<u8> {
    let vertices =
        POSITIONS.iter().flat_map(|at| [*at, [0.0, 0.0, 1.0]]).flatten().flat_map(f32::to_le_bytes);
    let uvs = UVS.as_flattened().iter().map(|uv| (uv * 255.0) as u8);
    vertices.chain(uvs).chain([0u16, 1, 2, 2, 1, 3].into_iter().flat_map(u16::to_le_bytes)).collect()
}

const INDEXED: &str = r#""indices": 3, "attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}"#;

fn gltf(uri: &str, nodes: &str, primitive: &str) -> String {
    format!(
        r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": [{nodes}],
        "meshes": [{{"primitives": [{{{primitive}}}]}}], "buffers": [{{{uri} "byteLength": 116}}],
        "bufferViews": [{{"buffer": 0, "byteLength": 96, "byteStride": 24}}, {{"buffer": 0, "byteOffset": 96, "byteLength": 20}}],
        "accessors": [
            {{"bufferView": 0, "count": 4, "type": "VEC3", "componentType": 5126}},
            {{"bufferView": 0, "byteOffset": 12, "count": 4, "type": "VEC3", "componentType": 5126}},
            {{"bufferView": 1, "count": 4, "type": "VEC2", "componentType": 5121, "normalized": true}},
            {{"bufferView": 1, "byteOffset": 8, "count": 6, "type": "SCALAR", "componentType": 5123}}]}}"#
    )
}

fn glb(json: &str) -> Vec<u8> {
    let chunk = |name: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), name, data].concat();
    let json = json.to_owned() + &" ".repeat(json.len().next_multiple_of(4) - json.len());
    let chunks = [chunk(b"JSON", json.as_bytes()), chunk(b"BIN\0", &buffer())].concat();
    [&b"glTF\x02\0\0\0"[..], &(12 + chunks.len() as u32).to_le_bytes(), &chunks].concat()
}

#[test]
fn an_obj_unfolds_with_its_v_flipped_and_flat_normals_and_reloads() {
    let mut rig = unfolding("a.OBJ", OBJ.replace('\n', "\r\n"));
    assert_surface(&mut rig, |x, y| [x, y, 0.0, 6.0], [0.0, 0.0, 1.0]);
    rig.write("a.OBJ", OBJ.replace("v 4", "v 8"));
    assert_surface(&mut rig, |x, y| [2.0 * x, y, 0.0, 6.0], [0.0, 0.0, 1.0]);
    rig.write("a.OBJ", OBJ.replace("4/4", "9/4"));
    rig.fail(&["cannot read a.OBJ", "damaged"]);
    assert_surface(&mut rig, |x, y| [2.0 * x, y, 0.0, 6.0], [0.0, 0.0, 1.0]);
}

#[test]
fn a_gltf_buffer_may_be_inside_beside_or_in_the_uri() {
    let escaped: String = buffer().iter().map(|byte| format!("%{byte:02x}")).collect();
    let file = |uri: &str| gltf(uri, r#"{"mesh": 0}"#, INDEXED);
    for mut rig in [
        unfolding("a.glb", glb(&file(""))),
        unfolding("art/a.gltf", file(r#""uri": "my%20data.bin","#)).with("art/my data.bin", buffer()),
        unfolding("a.gltf", file(&format!(r#""uri": "data:application/octet-stream,{escaped}","#))),
    ] {
        assert_surface(&mut rig, |x, y| [x, y, 0.0, 4.0], [0.0, 0.0, 1.0]);
    }
}

#[test]
fn nodes_move_turn_and_mirror_a_mesh_and_its_normals() {
    // A quarter turn about Y takes +X to -Z, and +Z to +X.
    let nodes = r#"{"translation": [10, 0, 0], "rotation": [0, 0.70710678, 0, 0.70710678], "children": [1]},
        {"scale": [-2, 1, 1], "mesh": 0}"#;
    let strip = r#""mode": 5, "attributes": {"POSITION": 0, "TEXCOORD_0": 2}"#;
    for (primitive, count) in [(INDEXED, 4.0), (strip, 6.0)] {
        let mut rig = unfolding("a.glb", glb(&gltf("", nodes, primitive)));
        assert_surface(&mut rig, |x, y| [10.0, y, 2.0 * x, count], [1.0, 0.0, 0.0]);
    }
}

#[test]
fn a_model_in_memory_stands_in_for_the_file() {
    let model = SimModel::new(&POSITIONS, &[[0.0, 1.0, 0.0]; 4], &UVS, &[0, 1, 2, 2, 1, 3]).unwrap();
    let mut rig = unfolding("a.obj", "not read");
    for entity in ["place", "normal"].map(|name| rig.entity(name)) {
        rig.world().entity_mut(entity).insert(model.clone());
    }
    assert_surface(&mut rig, |x, y| [x, y, 0.0, 4.0], [0.0, 1.0, 0.0]);
    let entity = rig.entity("place");
    rig.world().entity_mut(entity).remove::<SimModel>();
    rig.fail(&["a.obj", "no triangles"]);

    let refusal = |uvs, indices| SimModel::new(&POSITIONS, &[], uvs, indices).unwrap_err().to_string();
    assert!(refusal(&UVS[..3], &[0, 1, 2]).contains("3 UVs for 4 vertices"));
    assert!(refusal(&UVS, &[0, 1, 4]).contains("vertex 4"));
    assert!(refusal(&UVS, &[0, 1]).contains("2 indices"));
}

#[test]
fn a_model_in_memory_can_be_wrapped_too() {
    let uvs = UVS.map(|[u, v]| [u + 1.0, v]);
    let model = SimModel::new(&POSITIONS, &[[0.0, 1.0, 0.0]; 4], &uvs, &[0, 1, 2, 2, 1, 3]).unwrap();
    let mut rig = Rig::new(&scene(r#"Model("")"#)).with("unfold.wgsl", UNFOLD);
    for name in ["place", "normal"] {
        let settings = PassSettings::default().with_scatter("unfold", ScatterMesh::Model).with_wrap_uvs(true);
        rig.edit::<SimMaterial>(name).passes.insert(name.into(), settings);
        let entity = rig.entity(name);
        rig.world().entity_mut(entity).insert(model.clone());
    }
    assert_surface(&mut rig, |x, y| [x, y, 0.0, 4.0], [0.0, 1.0, 0.0]);
}

pub fn checking(mesh: &str) -> Rig {
    Rig::without_gpu(&scene(mesh)).with("unfold.wgsl", UNFOLD)
}

#[test]
fn a_bad_model_names_its_file_and_a_way_out() {
    let sound = gltf("", r#"{"mesh": 0}"#, INDEXED);
    let edited = |from: &str, to: &str| glb(&sound.replacen(from, to, 1));
    for (file, words) in [
        (b"Kaydara FBX Binary".to_vec(), "export it as .glb"),
        (glb(&sound)[..900].to_vec(), "damaged"),
        (b"glTF\x02\0\0\0\0\0\0\0".to_vec(), "damaged"),
        (edited(r#""POSITION": 0"#, r#""POSITION": 9"#), "leads nowhere"),
        (edited(r#""count": 4"#, r#""count": 5"#), "past the end"),
        (edited(r#""bufferView": 0, "count": 4"#, r#""count": 4000000000"#), "simpler model"),
        (edited(r#"{"mesh": 0}"#, r#"{"children": [0]}"#), "not a tree"),
        (edited("{", r#"{"extensionsRequired": ["KHR_draco_mesh_compression"],"#), "without compression"),
        (edited(r#""byteLength": 116"#, r#""uri": "gone.bin", "byteLength": 116"#), "gone.bin"),
    ] {
        checking(r#"Model("a.glb")"#).with("a.glb", file).fail(&["cannot read a.glb", words]);
    }
    checking("Triangles(1)").fail(&["crt_model", "Model("]);
    let without_model = UNFOLD.replace("crt_model(in)", "CrtModelVertex()");
    checking("Triangles(1), wrap_uvs: true").with("unfold.wgsl", without_model).fail(&["are for a `Model`"]);

    let mut rig = checking(r#"Model("a.obj")"#).with("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    assert!(rig.run(1).0.take_warnings()[0].to_string().contains("a.obj has a part without UVs"));
}

#[test]
fn damage_to_a_model_is_an_error_or_another_model() {
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for (path, sound) in [("a.glb", glb(&gltf("", r#"{"mesh": 0}"#, INDEXED))), ("a.obj", OBJ.into())] {
        let mut rig = checking(&format!("Model({path:?})"));
        for _ in 0..300 {
            let mut file = sound.clone();
            for _ in 0..2 {
                let digits = (0..file.len()).filter(|&at| file[at].is_ascii_digit() || file[at] == 0);
                let at = random.choice(digits.collect::<Vec<_>>()).unwrap();
                file[at] = random.choice(*b"01234569-\xff").unwrap();
            }
            rig.write(path, file);
            refused += u32::from(rig.0.step().is_err());
        }
    }
    assert!((100..590).contains(&refused), "{refused} of 600 were refused");
}
