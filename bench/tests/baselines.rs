//! The smaller baselines still compute the texels that simtex does.

use std::process::Command;

#[test]
fn the_baselines_give_simtexs_texels() {
    let mut bench = Command::new(env!("CARGO_BIN_EXE_simtex_bench"));
    let run = bench.args(["--untimed", "wave", "many", "group", "outputs"]).output().unwrap();
    let [table, errors] = [&run.stdout, &run.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(run.status.success() && table.contains("| outputs |"), "{table}{errors}");
}
