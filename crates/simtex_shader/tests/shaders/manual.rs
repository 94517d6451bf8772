//! The shaders in the manual compile.

use std::path::Path;

use simtex_shader::Shader;

use crate::backends::build_pipeline;
use crate::common::{PLANE, accepted};

#[test]
fn every_example_builds() {
    for page in ["docs/shaders.md", "shaders/README.md"] {
        let text =
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(page)).unwrap();
        let examples: Vec<&str> = text.split("```").filter_map(|block| block.strip_prefix("wgsl")).collect();
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            let shader = accepted(Shader::from_source(page, example));
            let vertex = example.split("@vertex").nth(1).and_then(|rest| rest.split([' ', '(']).nth(1));
            assert!(!shader.pass_names().is_empty(), "{example}");
            for name in shader.pass_names() {
                build_pipeline(&accepted(shader.pass(name, vertex, PLANE))).unwrap();
            }
        }
    }
}
