//! Runs the examples on the manual's page.

use std::path::Path;
use std::{env, fs};

use crate::support::{Folder, Run, SIMTEX};

fn page() -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/command-line.md")).unwrap()
}

#[test]
fn each_example_works_in_order_from_an_empty_folder() {
    let (folder, page) = (Folder::new(), page());
    let own = Path::new(SIMTEX).parent().unwrap().to_owned();
    let path =
        env::join_paths([own].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let examples: Vec<_> = page.lines().filter(|line| line.starts_with("simtex ")).collect();
    assert!(examples.len() > 5, "{examples:?}");
    for line in examples {
        let run = Run::of(folder.command("sh").args(["-c", line]).env("PATH", &path));
        // There is no display, so `view` gets as far as having read its flags and its scene.
        let status = i32::from(line.starts_with("simtex view"));
        assert_eq!(run.status, Some(status), "{line}\n{}", run.stderr);
        assert!(status == 0 || run.stderr.contains("`simtex render"), "{line}\n{}", run.stderr);
    }
}

#[test]
fn each_flag_is_on_the_page() {
    let (folder, page) = (Folder::new(), page());
    for command in ["render", "view", "check", "plan", "new", "info"] {
        let help = folder.run(&format!("{command} --help")).ok().stdout;
        for flag in help.split(|letter: char| letter != '-' && !letter.is_alphabetic()) {
            assert!(!flag.starts_with("--") || page.contains(&format!("`{flag}")), "{command} {flag}");
        }
    }
}
