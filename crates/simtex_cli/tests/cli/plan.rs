//! `simtex plan`, which needs no GPU.

use crate::support::{COUNT_RON, Folder, assert_has};

#[test]
fn it_shows_the_graph_and_why_each_pass_runs() {
    let text = Folder::with_count().run_without_gpu("plan count.ron").ok().stdout;
    assert_has(&text, &["Rgba16Float", "count <- Texture(\"count\")", "Frame 0", "it initialises"]);
    let (_, settled) = text.split_once("Frame 2").unwrap();
    assert_has(settled, &["an update is due", "reads `previous`", "0 texels copied"]);
    assert!(settled.find("`tick`").unwrap() < settled.find("`dim`").unwrap(), "{settled}");
}

#[test]
fn a_chosen_frame_has_its_own_copies_and_their_reasons() {
    let folder = Folder::with_count();
    let timeline = r#"timeline: {7: [Stamp("count", (size: (0.5, 0.5)))]},"#;
    folder.write("count.ron", COUNT_RON.replace("frames: 3,", timeline));
    let text = folder.run_without_gpu("plan count.ron --frame 7 --frame 6").ok().stdout;
    let (calm, stamped) = text.split_once("Frame 6").unwrap().1.split_once("Frame 7").unwrap();
    assert!(!calm.contains("stamp") && !calm.contains("  copy "), "{calm}");
    assert_has(stamped, &["stamps are due", "  copy "]);
    assert_has(&folder.run_without_gpu("plan count.ron --reference").ok().stdout, &["reference mode copies"]);
}

/// The text outside quotes, and each quoted string with its escapes undone.
fn split_dot(dot: &str) -> (String, Vec<String>) {
    let (mut bare, mut strings, mut letters) = (String::new(), Vec::new(), dot.chars());
    while let Some(letter) = letters.next() {
        if letter != '"' {
            bare.push(letter);
            continue;
        }
        let string = std::iter::from_fn(|| match letters.next().expect("a string is not closed") {
            '"' => None,
            '\\' => letters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            plain => Some(plain),
        });
        strings.push(string.collect());
    }
    (bare, strings)
}

#[test]
fn dot_has_an_edge_for_each_input_and_names_stay_text() {
    let folder = Folder::with_count();
    let (plain, _) = split_dot(&folder.run_without_gpu("plan count.ron --dot").ok().stdout);
    assert!(plain.starts_with("digraph") && plain.trim_end().ends_with('}'), "{plain}");
    assert_eq!(plain.matches("->").count(), 1, "{plain}");

    let name = "水\"]; x -> y [label=\"\\";
    folder.write("count.ron", COUNT_RON.replace("\"shade\"", &format!("{name:?}")));
    let (bare, strings) = split_dot(&folder.run_without_gpu("plan count.ron --dot").ok().stdout);
    assert_eq!(bare, plain);
    assert!(strings.iter().any(|label| label.lines().next() == Some(name)), "{strings:?}");
}
