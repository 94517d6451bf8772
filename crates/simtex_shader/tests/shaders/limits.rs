//! Large and deep shaders are compiled or refused, within the stack of an ordinary thread.

use simtex_shader::{MAX_SHADER_BYTES, Reach};

use crate::backends::{build_pipeline, translate_to_gles};
use crate::common::{accepted, compile, main_with, refused};

fn on_small_stack(run: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, run).unwrap().join().unwrap();
    });
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// `count` declarations after the one numbered 0. In `next`, `#` is its number and `$` the one before.
fn chain(first: &str, next: &str, count: usize) -> String {
    let link = |index: usize| next.replace('#', &index.to_string()).replace('$', &(index - 1).to_string());
    first.to_owned() + &(1..=count).map(link).collect::<String>()
}

/// Finds the largest size that is accepted, takes that through wgpu's steps, and checks the refusal past it.
#[track_caller]
fn check_limit(least: usize, cause: &str, source: impl Fn(usize) -> String + Sync) {
    on_small_stack(|| {
        let past = (least + 1..100).find(|&size| compile(&source(size)).is_err()).unwrap();
        let pass = accepted(compile(&source(past - 1)));
        build_pipeline(&pass).unwrap();
        translate_to_gles(&pass, 310).unwrap();
        refused(compile(&source(past)), &[cause, "test.wgsl:"]);
        refused(compile(&source(1000)), &["test.wgsl:"]);
    });
}

fn returning(value: String) -> String {
    main_with(&format!("var x = in.data; var i = array(0, 0); let b = x.x > 0.0;\nreturn {value};"))
}

#[test]
fn brackets_nest_32_deep() {
    check_limit(31, "brackets", |n| returning(nested("(", "x", ")", n)));
    check_limit(31, "brackets", |n| returning(nested("sin(", "x", ")", n)));
    check_limit(30, "brackets", |n| returning(format!("vec4f(x[{}])", nested("i[", "0", "]", n - 1))));
    for open in ["{", "if in.uv.x > 0.0 {"] {
        check_limit(30, "brackets", |n| main_with(&(nested(open, "discard;", "}", n) + "return in.data;")));
    }
    let array = |n| format!("var<private> a: {};", nested("array<", "f32", ", 1>", n));
    check_limit(32, "brackets", |n| array(n) + &main_with("let b = a; return in.data;"));
}

#[test]
fn a_long_expression_is_bounded() {
    for (before, after) in [("", " + x"), ("", " * x"), ("- ", ""), ("", ".wzyx")] {
        check_limit(76, "operators", |n| returning(nested(before, "x", after, n)));
    }
    check_limit(36, "operators", |n| returning(nested("*&", "x", "", n)));
    check_limit(36, "operators", |n| returning(format!("select(x, x, b{})", " && b".repeat(n))));
    let sum = |n| format!("x{}", " + x".repeat(n));
    check_limit(44, "operators", |n| returning(nested("sin(", &sum(n), ")", 30)));
}

#[test]
fn deep_statements_leave_less_room_for_expressions() {
    let inside = |statement: String| main_with(&format!("var x = in.data; {statement} return x;"));
    let read = |terms| format!("x = previous_load(in, vec2i()){};", " + x".repeat(terms));
    let branches = |n| "if x.x > 0.0 { x += 1.0; } else ".repeat(n);
    check_limit(36, "`else`", |n| inside(branches(n) + "{}"));
    check_limit(30, "too deep", |n| inside(format!("{}{{ {} }}", branches(20), read(n))));
    for open in ["for (var i = 0; i < 2; i++) {", "while x.x > 0.0 {", "loop {"] {
        check_limit(18, "blocks", |n| inside(nested(open, &read(0), "}", n)));
        check_limit(30, "too deep", |n| inside(nested(open, &read(n), "}", 10)));
    }
}

#[test]
fn declarations_use_each_other_64_deep() {
    let deep_call = format!("fn f#(in: Fragment) {{ {} }}", nested("{", "f$(in);", "}", 30));
    let first_call = "fn f0(in: Fragment) { _ = previous_load(in, vec2i()); }";
    for (first, next, using) in [
        (first_call, "fn f#(in: Fragment) { f$(in); }", "f#(in);"),
        (first_call, &deep_call, "f#(in);"),
        ("const c0 = 1.0;", "const c# = c$ + 1.0;", "let a = c#;"),
        ("struct S0 { a: f32 }", "struct S# { a: S$ }", "var a = S#();"),
    ] {
        check_limit(62, "in a row", |n| {
            chain(first, next, n) + &main_with(&(using.replace('#', &n.to_string()) + "return in.data;"))
        });
    }
}

#[test]
fn types_that_nest_through_aliases_are_bounded() {
    let next = format!("alias A# = {};", nested("array<", "A$", ", 1>", 30));
    check_limit(2, "nest", |n| {
        // More aliases than this are refused for using each other in a row.
        let n = n.min(60);
        let using = format!("@group(1) @binding(0) var<storage> s: A{n}; var<private> p: A{n};");
        chain("alias A0 = f32;", &next, n) + &using + &main_with("p = s; var q = p; return in.data;")
    });
}

#[test]
fn a_long_run_of_statements_is_no_deeper_than_a_short_one() {
    on_small_stack(|| {
        let body =
            chain("let a0 = 0;", "let a# = a$ + 1;", 1000) + "return previous_load(in, vec2i(a1000, 0));";
        let pass = accepted(compile(&main_with(&body)));
        assert_eq!(pass.effects.reach, Reach::Near { radius: [1000, 0, 0], diagonal: false, wraps: false });
        build_pipeline(&pass).unwrap();
    });
}

#[test]
fn a_short_text_that_stands_for_a_huge_one_is_refused() {
    for source in [
        chain("fn f0() {}", "fn f#() { f$(); f$(); }", 60),
        chain("const c0 = 1.0;", "const c# = array(c$, c$);", 60),
        chain("struct S0 { a: f32 }", "struct S# { a: S$, b: S$ }", 60),
        main_with(&chain("const c0 = 1.0;", "const c# = array(c$, c$);", 60)),
    ] {
        refused(compile(&source), &["millions of tokens"]);
    }
    for (item, cause) in [
        ("var<private> a: array<f32, 4000000000>;", "at most"),
        ("const n = 1 << 30; fn f(i: i32) -> f32 { return array<f32, n>()[i]; }", "at most"),
        ("fn f() { var a: array<vec4f, 5000>; }", "65536"),
        ("var<private> a: array<array<array<f32, 65536>, 65536>, 65536>;", "large"),
    ] {
        refused(compile(&(main_with("return in.data;") + item)), &[cause, "test.wgsl"]);
    }
}

#[test]
fn a_file_takes_4_mib_and_4096_declarations() {
    let pass = main_with("return in.data;");
    let padded = |bytes: u64| pass.clone() + "//" + &"x".repeat(bytes as usize - pass.len() - 2);
    accepted(compile(&padded(MAX_SHADER_BYTES)));
    refused(compile(&padded(MAX_SHADER_BYTES + 1)), &["4 MiB"]);
    accepted(compile(&chain(&pass, "const c# = 1;", 4095)));
    refused(compile(&chain(&pass, "const c# = 1;", 4096)), &["4096 declarations"]);
}
