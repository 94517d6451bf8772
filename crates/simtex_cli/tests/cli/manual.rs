//! Runs the examples on the manual's pages.

use std::collections::HashSet;
use std::path::Path;
use std::{env, fs};

use crate::support::{Folder, Run, SIMTEX};

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(name)).unwrap()
}

fn shell(folder: &Folder, line: &str) -> Run {
    let own = Path::new(SIMTEX).parent().unwrap().to_owned();
    let path = env::join_paths([own].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())));
    Run::of(folder.command("sh").args(["-c", line]).env("PATH", path.unwrap()))
}

/// A folder with each file that a page gives under a title.
fn files_of(name: &str) -> Folder {
    let folder = Folder::new();
    for (kind, text) in
        page(name).split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    {
        folder.write(kind.split('"').nth(1).unwrap(), text);
    }
    folder
}

#[test]
fn paint_crosses_a_models_seam_and_reaches_past_its_islands() {
    let folder = files_of("models.md");
    // A square whose two triangles lie apart in the texture, with the ball at a corner that they share.
    let corners =
        "v 0 1 0\nv 1 1 0\nv 1 0 0\nv 0 0 0\nvt .25 .75\nvt .5 .75\nvt .5 .5\nvt .25 .25\nvt .5 0\nvt .25 0";
    folder.write("statue.obj", format!("{corners}\nf 1/1 2/2 3/3\nf 1/4 3/5 4/6"));
    folder.run("render paint.ron --out paint.npy").ok();
    let paint = folder.image("paint.npy");
    let reds = [(70, 66), (70, 62), (66, 198), (62, 198), (70, 56), (120, 70)]
        .map(|(x, y)| paint.get(x, y, 0).unwrap()[0]);
    assert_eq!(reds, [1.0, 1.0, 1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn a_texture_starts_from_a_picture() {
    let folder = files_of("images.md");
    folder.write("bricks.png", crate::support::png([180; 3])).run("render wall.ron").ok();
    assert_eq!(folder.level("wall.png"), 180);
}

#[test]
fn several_outputs_and_a_group_run_the_same_wave() {
    let folder = files_of("coupling.md");
    let [outputs, group] = ["outputs", "group"].map(|scene| {
        let run = folder.run(&format!("render {scene}.ron --frames 3 --out {scene}.npy")).ok();
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        folder.image(&format!("{scene}.npy"))
    });
    assert!(outputs.iter().zip(group.iter()).all(|(one, other)| (one[0] - other[0]).abs() < 1e-4));
    // The hump has fallen into a dip.
    assert!(group.get(32, 32, 0).unwrap()[0] < 0.0);
}

#[test]
fn the_lamp_glows_and_follows_its_side() {
    let folder = follow("effects.md");
    assert_eq!(
        ["lamp.png", "foggy.png", "halo.png"].map(|name| folder.image(name).size()[0]),
        [64, 128, 128]
    );
    // Half a second in, the lamp is in the middle, with a radius of 6.4 texels. Beside it there is only its glow.
    let [beside, corner] = [[32, 42], [0, 0]].map(|[x, y]| folder.image("lamp.png").get(x, y, 0).unwrap()[0]);
    assert!(beside > 0.1 && corner == 0.0, "{beside}, {corner}");
}

#[test]
fn ten_sparks_become_a_million_and_the_gpu_counts_those_that_rise() {
    let folder = follow("compute.md");
    let light = |name| folder.image(name).iter().filter(|texel| texel[0] > 0.0).count();
    assert_eq!(light("ten.png"), 10);
    assert!(light("million.png") > 50, "{}", light("million.png"));

    let file = fs::read(folder.path("sparks.npy")).unwrap();
    let header = "[('place', '<f4', (2,)), ('speed', '<f4', (2,))], 'fortran_order': False, 'shape': (10,)";
    assert!(String::from_utf8_lossy(&file).contains(header) && file.len() == 128 + 10 * 16);
    // They start at 0.6 to 1.2 a second, and have lost 0.75 of that.
    let length = fs::read(folder.path("length.npy")).unwrap();
    let rising = u32::from_le_bytes(*length.last_chunk().unwrap());
    assert!(
        (700..800).contains(&rising) && (600..=rising as usize).contains(&light("rising.png")),
        "{rising}"
    );
}

/// Writes a page's files and runs its commands, in order.
fn follow(name: &str) -> Folder {
    let (folder, page) = (Folder::new(), page(name));
    for (kind, text) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        match kind.split('"').nth(1) {
            Some(file) => _ = folder.write(file, text),
            None if kind == "rust" => {}
            None => {
                text.lines().for_each(|line| assert!(!shell(&folder, line).ok().stderr.contains("warning")))
            }
        }
    }
    folder
}

#[test]
fn the_tutorial_leads_to_ripples() {
    let folder = follow("tutorial.md");
    // Without ripples there would be only the floor's two colours.
    let colours: HashSet<_> = folder.image("calm.png").iter().map(|texel| texel.map(f64::to_bits)).collect();
    assert!(colours.len() > 20 && folder.path("pond.gif").exists(), "{} colours", colours.len());

    let garden = folder.image("garden.png");
    let [dry, wet] = [0..256, 256..512].map(|columns| {
        let places = columns.flat_map(|x| (0..256).map(move |y| (x, y)));
        places.map(|(x, y)| garden.get(x, y, 0).unwrap().map(f64::to_bits)).collect::<HashSet<_>>().len()
    });
    assert!(dry == 2 && wet > 20, "{dry} and {wet} colours");
}

#[test]
fn each_example_works_in_order_from_an_empty_folder() {
    let (folder, page) = (Folder::new(), page("command-line.md"));
    let examples: Vec<_> = page.lines().filter(|line| line.starts_with("simtex ")).collect();
    assert!(examples.len() > 5, "{examples:?}");
    for line in examples {
        let run = shell(&folder, line);
        // There is no display, so `view` gets as far as having read its flags and its scene.
        let status = i32::from(line.starts_with("simtex view"));
        assert_eq!(run.status, Some(status), "{line}\n{}", run.stderr);
        assert!(status == 0 || run.stderr.contains("`simtex render"), "{line}\n{}", run.stderr);
    }
}

#[test]
fn each_flag_is_on_the_page() {
    let (folder, page) = (Folder::new(), page("command-line.md"));
    for command in ["render", "view", "check", "plan", "new", "effects", "info", "selftest"] {
        let help = folder.run(&format!("{command} --help")).ok().stdout;
        for flag in help.split(|letter: char| letter != '-' && !letter.is_alphabetic()) {
            assert!(!flag.starts_with("--") || page.contains(&format!("`{flag}")), "{command} {flag}");
        }
    }
}
