//! Whatever is done to a scene or a shader, nothing panics and wgpu never has to object.

use fastrand::Rng;
use simtex::*;

use crate::rig::*;

const SCENE: &str = r#"( textures : {
    "a" : ( size : D2( 8 , 6 ) , format : Rgba16Float , double_buffered : true , mips : Auto , wrap_zones : true ,
        sampler : ( wrap : Repeat , filter : Trilinear , anisotropy : 2 ) , update : ( period : 0.01 , steps : 2 ) ,
        material : ( shader : "s.wgsl" , pass : "blur" , passes : { "fill" : ( blend : Add , channels : "rg" ) } ) ,
        zones : [ ( center : ( 0.5 , 0.5 ) , size : ( 1 , 0.5 ) , rotation : 30 , pass : "fill" , swap : true ) , ( ) ] ,
        emitters : [ ( rate : 60 , zone : ( size : ( 0.5 , 0.5 ) , pass : "flip" ) ) ] ) ,
    "b" : ( size : D3( 4 , 4 , 2 ) , format : Rgba16Float , init : ( mode : Realtime , texture : Previous( "a" ) ) ) ,
    "c" : ( size : Cube( 4 ) , format : R32Float ,
        material : ( shader : "s.wgsl" , pass : "follow" , inputs : { "source" : Texture( "a" ) } ) ) ,
} , timeline : { 1 : [ GenerateMips( "a" ) , Update( "c" , 2 ) , SetParam( "a" , "value" , ( 1 , 1 , 0 , 0 ) ) ,
    Copy( from : ( texture : "a" , mip : 1 , origin : ( 1 , 0 ) ) , to : ( texture : "b" , layer : 1 ) , size : ( 2 , 2 ) ) ] } )"#;

/// Words that can stand in for each other, so that most mutants get past the parser.
const FAMILIES: &[&[&str]] = &[
    &["0", "1", "2", "4", "6", "8", "30", "-1", "0.5", "0.01", "1e30", "1e-30", "99999", "4294967295"],
    &["Rgba16Float", "R32Float", "R8Uint", "Rg16Sint", "Rgba8UnormSrgb", "Rgba8Snorm", "Rg11b10Ufloat"],
    &["\"a\"", "\"b\"", "\"c\""],
    &["\"blur\"", "\"fill\"", "\"flip\"", "\"follow\"", "\"clock\""],
    &["true", "false"],
    &["D3(", "Array("],
    &["Texture(", "Previous("],
    &["Auto", "Manual", "Off"],
    &["Trilinear", "Point"],
    &["Add", "Alpha", "Min", "Replace"],
    &["vec4f", "vec3f", "vec2f", "f32", "vec4u", "vec4i"],
    &[
        "texture_2d<f32>;",
        "texture_2d<u32>;",
        "texture_3d<f32>;",
        "texture_depth_2d;",
        "texture_multisampled_2d<f32>;",
        "sampler;",
    ],
    &["@location(0)", "@location(1)", "@builtin(frag_depth)", ""],
    &["@group(1)", "@group(0)", "@group(2)", "@group(9999)"],
    &["@binding(0)", "@binding(1)", "@binding(999)", "@binding(2000000000)"],
    &[
        "var<uniform>",
        "var<storage>",
        "var<storage,read_write>",
        "var<private>",
        "var<workgroup>",
        "override",
    ],
    &["@fragment\nfn", "@vertex\nfn", "fn"],
];

fn mutate(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<&str> = text.split(' ').collect();
    let mut left = random.usize(1..4);
    while left > 0 {
        let at = random.usize(..words.len());
        if let Some(family) = FAMILIES.iter().find(|family| family.contains(&words[at])) {
            words[at] = family[random.usize(..family.len())];
            left -= 1;
        }
    }
    words.join(" ")
}

#[test]
fn mutated_scenes_and_shaders_are_run_or_refused_cleanly() {
    let mut rig = Rig::single("size: D2(1, 1)");
    let shader = BASIC.replace("\n@group", "\n @group").replace(";\n", "; \n");
    let (mut ran, mut refused) = (0, 0);
    for seed in 0..240 {
        let random = &mut Rng::with_seed(seed);
        let (scene, shader) = if seed < 180 {
            (mutate(SCENE, random), shader.clone())
        } else {
            (SCENE.to_owned(), mutate(&shader, random))
        };
        let Ok(parsed) = Scene::parse(&scene, "test.ron") else { continue };
        rig.write("s.wgsl", &shader);
        let root = rig.0.spawn(&parsed);
        let errors: Vec<Error> = (0..3).filter_map(|_| rig.0.step().err()).flatten().collect();
        rig.world().despawn(root);
        assert!(
            errors.iter().all(|error| error.kind() != ErrorKind::Gpu),
            "seed {seed}: {errors:?}\n{scene}\n{shader}"
        );
        *if errors.is_empty() { &mut ran } else { &mut refused } += 1;
    }
    assert!(ran > 30 && refused > 30, "{ran} ran and {refused} were refused");
}
