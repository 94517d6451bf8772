//! What the ready effects cost.

use anyhow::Result;
use simtex::Gpu;

use crate::contender::{Contender, Simtex};
use crate::table::Table;
use crate::table::Target::AtMost;

pub fn blur(gpu: &Gpu, table: &mut Table) -> Result<()> {
    let blurring = |sigma: u32| {
        // A blur of a source that has not changed would be skipped.
        let source =
            r#""source": (size: D2(1024, 1024), init: (mode: Realtime, color: (Expr("time"), 0.4, 0.6)))"#;
        let effect = format!(
            r#"(scene: "simtex::blur", params: {{"sigma": {sigma}}}, inputs: {{"source": Texture("source")}})"#
        );
        Simtex::on(
            gpu,
            &format!(r#"(textures: {{{source}}}, effects: {{"soft": {effect}}}, output: "soft")"#),
        )
    };
    let (mut wide, mut narrow) = (blurring(64)?, blurring(4)?);
    for _ in 0..3 {
        wide.frame(gpu)?;
        narrow.frame(gpu)?;
    }
    let counts = wide.counts();
    let is_drawn = counts.draws == 3 && narrow.counts().draws == 3;
    table.fact("a blur of sigma 64", "sigma 4", ("3 draws each", is_drawn), Some(counts));
    let found = table.compare(|| wide.frame(gpu), || narrow.frame(gpu))?;
    table.ratio(["a blur of sigma 64", "sigma 4"], found, AtMost(2.0), Some(counts));
    Ok(())
}
