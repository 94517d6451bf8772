//! Pointers as arguments.

use super::assert_values;

#[test]
fn a_function_changes_the_part_of_a_variable_that_it_is_given() {
    let declarations = "
        struct Body { speed: vec2f, masses: array<f32, 3> }
        var<private> bodies: array<Body, 2>;
        fn add(to: ptr<function, f32>, more: f32) -> f32 { *to += more; return *to; }
        fn push(speed: ptr<private, vec2f>) { (*speed).y += 3.0; }
        fn grow(body: ptr<function, Body>) { add(&(*body).masses[zero + 2u], 4.0); }
        fn element() -> f32 {
            var list = array(1.0, 2.0);
            for (var turn = 0; turn < 3; turn++) { add(&list[zero + 1u], 1.0); }
            return 10.0 * list[0] + list[1];
        }
        fn member() -> f32 { push(&bodies[zero].speed); push(&bodies[0].speed); return bodies[0].speed.y + bodies[1].speed.y; }
        fn nested() -> f32 { var own: array<Body, 2>; grow(&own[1]); return own[1].masses[2]; }
        fn named() -> f32 {
            var list = array(1.0, 2.0);
            var index = zero;
            let first = &list[index];
            index += 1u;
            return add(first, 5.0) + list[0];
        }";
    assert_values(
        declarations,
        &[("element()", 15.0), ("member()", 6.0), ("nested()", 4.0), ("named()", 12.0)],
    );
}
