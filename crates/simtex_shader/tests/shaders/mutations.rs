//! A damaged shader is refused with a place, or else wgpu takes it.

use proptest::prelude::*;
use proptest::sample::Index;
use simtex_shader::{BindingKind, Shader};

use crate::backends::build_pipeline;
use crate::common::{PLANE, samples};

/// Has white space between all the pieces that are worth exchanging.
const ORIGINAL: &str = "
import simtex::stencil::{ laplacian , gradient as slope } ;
struct Params { gain : f32 , @align(16) tint : vec4f , taps : array< vec4f , 2 > }
@group(1) @binding(0) var<uniform> params : Params ;
@group(1) @binding(1) var picture : texture_2d<f32> ;
@group(1) @binding(2) var picture_sampler : sampler ;
@group(1) @binding(3) var<storage> samples : array<f32> ;
override reach : i32 = 2 ;
const sides = array( vec2i( 1 , 0 ) , vec2i( 0 , -1 ) ) ;
var<private> total : vec4f ;
fn add ( to : ptr<function,vec4f> , amount : vec4f ) { *to += amount * params.gain ; }
@vertex fn place ( in : CrtVertex ) -> Fragment { return crt_place( in , crt_grid(in) * samples[ 0 ] ) ; }
@fragment fn main ( in : Fragment ) -> @location(0) vec4f {
    var sum = laplacian(in) + textureSample( picture , picture_sampler , in.uv ) ;
    for ( var i = 0 ; i < reach ; i++ ) { add( &sum , previous_load( in , sides[ i ] * 2 ) ) ; }
    switch in.zone { case 1u : { discard ; } default : { total = params.taps[ 1 ] ; } }
    if slope( in , 0u ).x > 0.5 { return previous_sample( in.uv + crt.texel_size.xy ) ; }
    return sum + total * crt.time ;
}";

const EXTRAS: &str = "@location(1) @location(9) @builtin(frag_depth) @builtin(position) @invariant @compute \
    @interpolate(flat) @blend_src(0) @early_depth_test(force) @must_use @size(64) @id(1) @group(2) @binding(7) \
    var<workgroup> var<storage,read_write> texture_2d<u32> texture_3d<f32> texture_external atomic<u32> f16 f64 u32 \
    bool vec3f vec4u mat2x2f 4294967295 -2147483648 1e38 0x 0u 0.0 / % << && :: /* */ // é “ # \\ loop break continue \
    let const workgroupBarrier(); dpdx(sum); package::a::b previous previous_sampler crt _";

fn mutate(edits: &[(u8, Index, Index)]) -> String {
    let mut pieces: Vec<&str> = ORIGINAL.split_whitespace().collect();
    let all: Vec<&str> = pieces.iter().copied().chain(EXTRAS.split_whitespace()).collect();
    let class = |piece: &str| piece.chars().next().map(|c| (c.is_alphabetic(), c.is_numeric(), c == '@'));
    for (kind, at, pick) in edits {
        let at = at.index(pieces.len());
        match kind {
            0 => drop(pieces.remove(at)),
            1 => pieces.insert(at, *pick.get(&all)),
            2 => pieces[at] = &pieces[at][..pieces[at].floor_char_boundary(pick.index(4))],
            // A piece of the same sort has a fair chance to get past the parser.
            _ => {
                let alike: Vec<&str> =
                    all.iter().copied().filter(|&other| class(other) == class(pieces[at])).collect();
                pieces[at] = if alike.is_empty() { "" } else { *pick.get(&alike) };
            }
        }
    }
    pieces.join(" ")
}

/// Whether any form of the pass is accepted.
fn check(source: &str) -> bool {
    let shader = Shader::from_source("test.wgsl", source);
    let outcomes = [None, Some("place")].map(|vertex| {
        shader.as_ref().map_err(Clone::clone).and_then(|shader| shader.pass("main", vertex, PLANE))
    });
    for outcome in &outcomes {
        match outcome {
            Ok(pass) => {
                build_pipeline(pass).unwrap_or_else(|error| panic!("wgpu refuses it: {error}\n{source}"));
                for binding in pass.declared.iter() {
                    if let BindingKind::Uniform(layout) | BindingKind::Storage(layout) = &binding.kind {
                        layout.params().iter().for_each(|param| param.check(&param.ty.zero()).unwrap());
                    }
                }
            }
            Err(error) => {
                let message = error.to_string();
                let has_place =
                    message.contains("--> ") || message.contains(":1:") || message.contains("` has no ");
                assert!(has_place && !message.contains("crashed"), "{message}\n{source}");
            }
        }
    }
    outcomes.iter().any(Result::is_ok)
}

#[test]
fn a_mutated_shader_is_refused_or_builds() {
    assert!(check(ORIGINAL));
    let edits = prop::collection::vec((0..6u8, any::<Index>(), any::<Index>()), 1..3);
    let accepted = samples(edits, 700).filter(|edits| check(&mutate(edits))).count();
    assert!(accepted > 20, "only {accepted} got as far as wgpu");
}
