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

#[test]
fn the_tutorial_leads_to_ripples() {
    let (folder, page) = (Folder::new(), page("tutorial.md"));
    for (kind, text) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        match kind.split('"').nth(1) {
            Some(file) => _ = folder.write(file, text),
            None => {
                text.lines().for_each(|line| assert!(!shell(&folder, line).ok().stderr.contains("warning")))
            }
        }
    }
    // Without ripples there would be only the floor's two colours.
    let colours: HashSet<_> = folder.image("calm.png").iter().map(|texel| texel.map(f64::to_bits)).collect();
    assert!(colours.len() > 20 && folder.path("pond.gif").exists(), "{} colours", colours.len());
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
    for command in ["render", "view", "check", "plan", "new", "info", "selftest"] {
        let help = folder.run(&format!("{command} --help")).ok().stdout;
        for flag in help.split(|letter: char| letter != '-' && !letter.is_alphabetic()) {
            assert!(!flag.starts_with("--") || page.contains(&format!("`{flag}")), "{command} {flag}");
        }
    }
}
