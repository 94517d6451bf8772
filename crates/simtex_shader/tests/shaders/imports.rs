//! Imports between files and from the effect library.

use std::io;
use std::sync::Arc;
use std::task::Poll;

use simtex_shader::{LinkOptions, Pass, Reach, Shader, ShaderError};

use crate::common::{PLANE, accepted, compile, main_with, refused};

/// Compiles the pass `main` of the first file.
fn link<S: AsRef<str>>(files: &[(S, S)]) -> Result<Arc<Pass>, ShaderError> {
    link_with(files, &[], &[])
}

pub fn link_with<S: AsRef<str>>(
    files: &[(S, S)],
    packages: &[(&str, &str)],
    features: &[(&str, bool)],
) -> Result<Arc<Pass>, ShaderError> {
    let options = LinkOptions {
        packages: packages.iter().map(|&(name, path)| (name.into(), path.into())).collect(),
        features: features.iter().map(|&(name, is_on)| (name.into(), is_on)).collect(),
    };
    let mut read = |path: &str| {
        let file = files.iter().find(|file| file.0.as_ref() == path);
        let bytes = file.map(|file| file.1.as_ref().as_bytes().into());
        Poll::Ready(bytes.ok_or_else(|| Arc::new(io::ErrorKind::NotFound.into())))
    };
    let Poll::Ready(shader) = Shader::load(files[0].0.as_ref(), &options, &mut read) else {
        panic!("pending")
    };
    shader?.pass("main", None, PLANE)
}

/// A pass that reads `value` texels to the side, so that its reach shows what the names meant.
pub fn reading(imports: &str, value: &str) -> String {
    format!("{imports}\n{}", main_with(&format!("return previous_load(in, vec2i({value}, 0));")))
}

#[track_caller]
pub fn value(outcome: Result<Arc<Pass>, ShaderError>) -> u32 {
    let Reach::Near { radius: [x, ..], .. } = accepted(outcome).effects.reach else { panic!("not near") };
    x
}

#[test]
fn every_form_of_import_finds_its_declaration() {
    for (imports, expression, expected) in [
        ("import package::a::one;", "one", 1),
        ("import package::a::{one, two as second,};", "one + second()", 3),
        ("import package::{a::one, sub::b::four};", "one + four", 5),
        ("import package::a;", "a::two()", 2),
        ("import package::sub::b as other;", "other::three", 3),
        ("import super::a::one;", "one", 1),
        ("import super::super::outside::nine;", "nine", 9),
        ("", "package::sub::b::four", 4),
    ] {
        let files = [
            ("scene/main.wgsl", &*reading(imports, expression)),
            ("scene/a.wgsl", "const one = 1; fn two() -> i32 { return 2; }"),
            (
                "scene/sub/b.wesl",
                "import super::c::two; import package::a::one; const three = one + two; const four = 4;",
            ),
            ("scene/sub/c.wgsl", "const two = 2;"),
            ("outside.wgsl", "const nine = 9;"),
        ];
        assert_eq!(value(link(&files)), expected, "{imports}");
    }
}

#[test]
fn a_package_is_a_folder_that_calls_itself_package() {
    let root =
        reading("import tools::math::{a::one, b};", "one + b::two + tools::four + package::math::a::one");
    let files = [
        ("scene/main.wgsl", &*root),
        ("scene/math/a.wgsl", "const one = 100;"),
        ("vendor/tools/package.wesl", "const four = 4;"),
        ("vendor/tools/math/a.wesl", "const one = 1;"),
        (
            "vendor/tools/math/b.wesl",
            "const two = package::math::a::one + super::a::one * super::super::four / 4;",
        ),
    ];
    assert_eq!(value(link_with(&files, &[("tools", "scene/../vendor/tools/")], &[])), 107);
    refused(link_with(&files, &[("tool", "vendor/tools")], &[]), &["main.wgsl:1:", "did you mean `tool`?"]);
    refused(link_with(&files, &[("tools", "vendor")], &[]), &["`vendor/math/a.wesl`"]);
}

#[test]
fn what_a_library_lacks_matters_only_where_it_is_used() {
    let library = "import engine::view;\nconst good = 2;\nconst a = view;\nconst b = constants::B;";
    let with = |name: &str| {
        link(&[("main.wgsl", &*reading("", &format!("package::lib::{name}"))), ("lib.wgsl", library)])
    };
    assert_eq!(value(with("good")), 2);
    refused(with("a"), &["lib.wgsl:1:", "`engine`"]);
    refused(with("b"), &["lib.wgsl:4:", "`constants`"]);
}

#[test]
fn each_file_keeps_its_own_names() {
    let root = reading("import package::a::total; const size = 100; fn max() {}", "size + total(3)");
    let other = "const size = 20; struct S { size: i32 }
        fn total(n: i32) -> i32 { let s = S(size); { let size = 1; return max(s.size, 0) + n + size; } }";
    assert_eq!(value(link(&[("main.wgsl", &*root), ("a.wgsl", other)])), 124);
}

#[test]
fn a_file_that_is_imported_twice_declares_its_bindings_once() {
    let root = format!("import package::{{a::f, b::g}};\n{}", main_with("return vec4f(f() + g());"));
    let files = [
        ("main.wgsl", &*root),
        ("a.wgsl", "import package::shared_::gain; fn f() -> f32 { return gain; }"),
        ("b.wgsl", "import package::shared_::gain; fn g() -> f32 { return gain; }"),
        ("shared_.wgsl", "\n@group(1) @binding(4) var<uniform> gain: f32;"),
    ];
    let pass = accepted(link(&files));
    let [gain] = &pass.declared[..] else { panic!("{:?}", pass.declared) };
    assert_eq!((gain.name.as_str(), gain.binding), ("gain", 4));
    assert!(gain.declaration.starts_with("shared_.wgsl:2: "), "{}", gain.declaration);
}

#[test]
fn a_pass_may_be_named_like_a_built_in_that_the_library_calls() {
    let source = "import simtex::noise::value_noise;
        @fragment fn floor(in: Fragment) -> @location(0) vec4f { return vec4f(value_noise(in.uv)); }";
    let pass = accepted(accepted(Shader::from_source("test.wgsl", source)).pass("floor", None, PLANE));
    assert_eq!(pass.name, "floor");
    crate::backends::build_pipeline(&pass).unwrap();
}

#[test]
fn an_error_is_at_the_line_of_the_file_that_has_it() {
    let root = reading("import simtex::noise::fbm;\nimport package::a::f;", "f()");
    for (other, parts) in [
        ("// one\n\nfn f() -> i32 { return 1 +; }", &["lib/a.wgsl:3:27", "return 1 +;"][..]),
        ("fn f() -> i32 {\n  return nowhere;\n}", &["lib/a.wgsl:2:10", "`nowhere`"]),
        ("fn g(x: u32) {}\nfn f() -> i32 {\n\n  g(1i);\n  return 1; }", &["lib/a.wgsl:4:", "`g`"]),
        ("fn f() -> f32 { return 1.0; }\nconst_assert 1 > 2;", &["lib/a.wgsl:2:"]),
    ] {
        refused(link(&[("lib/main.wgsl", &*root), ("lib/a.wgsl", other)]), parts);
    }
    let root = reading("import package::a::f;", "f() + oops");
    refused(link(&[("main.wgsl", &*root), ("a.wgsl", "fn f() -> i32 { return 1; }")]), &["main.wgsl:4:38"]);
}

#[test]
fn a_wrong_import_says_what_there_is() {
    for (import, parts) in [
        ("import simtex::nosie::fbm;", &["test.wgsl:1:", "did you mean `noise`?"][..]),
        ("import simtex::noise::fmb;", &["test.wgsl:1:23", "did you mean `fbm`?"]),
        ("import package::gone::f;", &["`gone.wesl` or `gone.wgsl`"]),
        ("import bevy::noise::fbm;", &["`simtex`", "`package`", "`bevy`"]),
        ("import simtex::noise::*;", &["list the names"]),
        ("import simtex::noise::fbm", &["test.wgsl:1:26", "`;`"]),
        ("import simtex::noise::fbm; fn fbm() {}", &["`fbm`", "twice"]),
        ("#import simtex::noise", &["no preprocessor", "import package::"]),
    ] {
        refused(compile(&reading(import, "1")), parts);
    }
    refused(compile(&main_with("return vec4f(fbm(in.uv, 3u));")), &["import simtex::noise::fbm;"]);
}

#[test]
fn files_may_import_each_other_unless_a_declaration_uses_itself() {
    let root = reading("import package::a::x; const base = 3;", "x");
    let with_b = |b| {
        link(&[
            ("main.wgsl", &*root),
            ("a.wgsl", "import package::b::y; const two = 2; const x = y;"),
            ("b.wgsl", b),
        ])
    };
    assert_eq!(value(with_b("import package::a::two; const y = two * package::main::base;")), 6);
    assert_eq!(value(with_b("const y = package::b::z; const z = super::a::two;")), 2);
    refused(with_b("\nimport package::a::x; const y = x;"), &["recursion", "x -> y -> x", "b.wgsl:2:"]);
    refused(with_b("import package::a::y;"), &["`b.wgsl` declares no `y`"]);
}

#[test]
fn a_long_ring_of_files_links() {
    let mut files = vec![("main.wgsl".to_owned(), reading("", "package::f0::next"))];
    let file = |i: usize| format!("const own = {i}; const next = package::f{}::own;", (i + 199) % 200);
    files.extend((0..200).map(|i| (format!("f{i}.wgsl"), file(i))));
    assert_eq!(value(link(&files)), 199);
}

#[test]
fn a_shader_has_at_most_256_files() {
    let fan = |count: usize| {
        let imports: String = (1..count).map(|i| format!("import package::f{i}::n as n{i};")).collect();
        let mut files = vec![("main.wgsl".to_owned(), reading(&imports, "1"))];
        files.extend((1..count).map(|i| (format!("f{i}.wgsl"), "const n = 1;".to_owned())));
        link(&files)
    };
    accepted(fan(256));
    refused(fan(257), &["at most 256 files"]);
}

#[test]
fn loading_waits_for_every_file_and_reports_a_failed_read() {
    let root = reading("import package::a::x;", "x");
    let load = |other: Poll<Result<Arc<[u8]>, Arc<io::Error>>>| {
        let mut read = |path: &str| {
            if path == "main.wgsl" { Poll::Ready(Ok(root.as_bytes().into())) } else { other.clone() }
        };
        Shader::load("main.wgsl", &LinkOptions::default(), &mut read)
    };
    assert!(load(Poll::Pending).is_pending());
    let Poll::Ready(failed) = load(Poll::Ready(Err(Arc::new(io::Error::other("locked"))))) else {
        panic!("pending")
    };
    refused(failed, &["`a.wesl`", "locked"]);
}
