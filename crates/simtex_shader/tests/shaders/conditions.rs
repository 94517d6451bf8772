//! WESL's `@if`, `@elif` and `@else`.

use crate::common::{compile, main_with, refused};
use crate::imports::{link_with, reading, value};

/// The value of `n()` with the features A and B on, and C off.
#[track_caller]
fn n(declarations: &str) -> u32 {
    value(link_with(
        &[("main.wgsl", &*reading(declarations, "n()"))],
        &[],
        &[("A", true), ("B", true), ("C", false)],
    ))
}

#[test]
fn a_condition_is_a_boolean_expression_in_which_the_unknown_is_off() {
    for (condition, expected) in [
        ("A", true),
        ("C", false),
        ("OTHER", false),
        ("!OTHER,", true),
        ("true && !false", true),
        ("A && C", false),
        ("A || B && C", true),
        ("(A || B) && C", false),
        ("!(C || !!OTHER)", true),
    ] {
        let source =
            format!("@if({condition}) const k = 2; @else const k = 1; fn n() -> i32 {{ return k; }}");
        assert_eq!(n(&source), 1 + u32::from(expected), "{condition}");
    }
}

#[test]
fn the_first_true_branch_of_a_chain_is_the_only_one() {
    for (first, second, third, expected) in
        [("A", "B", "B", 1), ("C", "A", "B", 2), ("C", "C", "B", 3), ("C", "C", "C", 4)]
    {
        let source = format!(
            "@if({first}) fn n() -> i32 {{ @if(C) return 9; @else return 1; }}
            @elif({second}) fn n() -> i32 {{ @if(A) {{ return 2; }} }}
            @elif({third}) fn n() -> i32 {{ return 3; }}
            @else fn n() -> i32 {{ return 4; }}"
        );
        assert_eq!(n(&source), expected);
    }
}

#[test]
fn every_kind_of_node_is_switched_off_whole() {
    for statement in [
        "let é = constants::GONE;",
        "{ gone(); }",
        "if gone { gone(); } else if gone { gone(); } else { gone(); }",
        "for (var i = 0; i < gone; i++) { gone(); }",
        "while gone {}",
        "loop { continuing { break if gone; } }",
        "switch gone { default {} }",
        "gone[0] = array<i32, 2>(1, 2);",
    ] {
        assert_eq!(n(&format!("fn n() -> i32 {{ @if(C) {statement} @else let k = 5; return k; }}")), 5);
    }
    for declaration in [
        "@if(C) import gone::{a, b::{c}};",
        "@if(C) enable f16;",
        "@group(7) @if(C) @binding(0) var<uniform> a: Gone;",
        "@if(C) struct S { a: Gone }",
        "@if(C) const_assert false;",
        "struct S { @if(C) a: array<Gone, 2>, @else a: array<i32, 2>, b: i32, @if(C) @size(8) c: Gone }",
        "fn f(@if(C) a: Gone, b: i32, @if(C) c: array<Gone, 2>) {} fn g() { f(1); }",
        "fn f() { switch 1 { @if(C) case 1, gone: { gone(); } @if(C) default: { gone(); } @else default {} } }",
    ] {
        assert_eq!(n(&format!("{declaration} fn n() -> i32 {{ return 5; }}")), 5);
    }
}

#[test]
fn features_reach_imported_files_and_their_constants_are_a_package() {
    let files = [
        ("main.wgsl", &*reading("import tools::shape::side;", "side()")),
        (
            "tools/shape.wesl",
            "@if(SIDE) import constants::SIDE;
            fn side() -> i32 { @if(SIDE) return constants::SIDE; @else return 1; }",
        ),
        ("mine.wgsl", "const SIDE = 7;"),
    ];
    let tools = ("tools", "tools");
    assert_eq!(value(link_with(&files, &[tools], &[])), 1);
    assert_eq!(value(link_with(&files, &[tools, ("constants", "mine.wgsl")], &[("SIDE", true)])), 7);
    refused(
        link_with(&files, &[tools], &[("SIDE", true)]),
        &["tools/shape.wesl:2:", "`constants`", "`packages`"],
    );
}

#[test]
fn errors_quote_the_line_as_it_was_written() {
    let source = main_with("@if(é) { let a = 1;\n} @else { return oops; }");
    refused(compile(&source), &["test.wgsl:4:18", "} @else { return oops; }"]);
    for (line, cause) in [
        ("@else const a = 1;", "straight after"),
        ("@if(A) const a = 1; const b = 1; @elif(B) const c = 1;", "straight after"),
        ("@if(A) const a = 1; @else const a = 2; @else const a = 3;", "straight after"),
        ("@if(A) const a = 1; @else(B) const a = 2;", "`@elif`"),
        ("@if(A == 1) const a = 1;", "a condition is made of"),
        ("@if const a = 1;", "a condition is made of"),
        ("@if(A) @if(B) const a = 1;", "`&&`"),
        ("fn f() { @if(A) }", "expected a declaration or a statement"),
        (&format!("@if({}A{}) const a = 1;", "(".repeat(99), ")".repeat(99)), "a condition is made of"),
        (&format!("fn f() {{ {} }}", "@if(true) {".repeat(99)), "32 deep"),
    ] {
        refused(compile(&format!("\n{line}\n{}", main_with("return in.data;"))), &["test.wgsl:2:", cause]);
    }
}
