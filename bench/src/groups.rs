//! How the time of a frame grows with the members of groups, and with the groups that scroll.

use anyhow::Result;
use simtex::bevy_ecs::prelude::With;
use simtex::glam::IVec2;
use simtex::{Gpu, Requests, SimGroup, Simulation};

use crate::contender::{Contender, Simtex};
use crate::table::Table;
use crate::table::Target::AtMost;
use crate::timing::timed;

/// So many groups of so many members, each of which reads the `Previous` of the one before it in a ring.
fn rings(groups: usize, members: usize) -> Result<Simtex> {
    let (mut textures, mut listed) = (String::new(), String::new());
    for group in 0..groups {
        let name = |member: usize| format!(r#""{group}-{}""#, member % members);
        for member in 0..members {
            // The `Texture` input puts it after the one that it reads, which by then has moved on.
            let latest = if member > 0 { "Texture" } else { "Previous" };
            textures += &format!(
                r#"{0}: (size: D2(4, 4), double_buffered: true, material: (shader: "ring.wgsl",
                    inputs: {{"before": Previous({1}), "latest": {latest}({1})}})),"#,
                name(member),
                name(member + members - 1)
            );
        }
        listed +=
            &format!(r#""{group}": (textures: [{}]),"#, Vec::from_iter((0..members).map(name)).join(", "));
    }
    let mut simulation = Simulation::without_gpu();
    simulation.world_mut().resource_mut::<simtex::Library>().insert("ring.wgsl", RING);
    let mut simtex = Simtex::new(simulation, &format!("(textures: {{{textures}}}, groups: {{{listed}}})"))?;
    simtex.submit()?;
    Ok(simtex)
}

const RING: &str = "
@group(1) @binding(0) var before: texture_2d<f32>;
@group(1) @binding(1) var latest: texture_2d<f32>;
@fragment fn follow(in: Fragment) -> @location(0) vec4f {
    let at = crt_texel(in).xy;
    return previous_load(in, vec2i(0)) + textureLoad(latest, at, 0) - textureLoad(before, at, 0) + 1.0;
}";

pub fn members(_: &Gpu, table: &mut Table) -> Result<()> {
    let (mut large, mut small) = (rings(1, 2000)?, rings(1, 200)?);
    let found = table.compare(|| timed(|| large.submit()), || timed(|| small.submit()))?;
    table.ratio(
        ["planning 2,000 members that read `Previous`", "200"],
        found,
        AtMost(15.0),
        Some(large.counts()),
    );
    Ok(())
}

pub fn scrolls(_: &Gpu, table: &mut Table) -> Result<()> {
    let frame = |simtex: &mut Simtex| {
        let world = simtex.simulation.world_mut();
        let mut groups = world.query_filtered::<&mut Requests, With<SimGroup>>();
        groups.iter_mut(world).for_each(|mut requests| requests.scroll(IVec2::X));
        timed(|| simtex.submit())
    };
    let (mut large, mut small) = (rings(1000, 2)?, rings(100, 2)?);
    let found = table.compare(|| frame(&mut large), || frame(&mut small))?;
    table.ratio(["planning 1,000 groups that scroll", "100"], found, AtMost(15.0), Some(large.counts()));
    Ok(())
}
