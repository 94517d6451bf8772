//! What a `continuing` block sees of its loop.

use super::assert_values;

#[test]
fn a_let_keeps_its_value_into_the_continuing_block() {
    let functions = "
        fn twice(a: u32) -> u32 { return 2u * a; }
        fn before() -> u32 { var i = zero; loop { let old = i; continuing { i++; break if old >= 2u; } } return i; }
        fn condition() -> u32 { var i = zero; loop { let is_last = i == 2u; i++; continuing { break if is_last; } } return i; }
        fn jumps() -> u32 {
            var i = zero;
            var sum = 0u;
            loop {
                let double = twice(i);
                i++;
                if i == 2u { continue; }
                switch i { case 3u: { continue; } case 4u: { break; } default: {} }
                if i == 5u { break; }
                sum += 100u;
                continuing { sum += double; }
            }
            return sum;
        }
        fn pointer() -> u32 {
            var list = array(0u, 0u, 0u);
            var i = zero;
            loop { let item = &list[i]; i++; continuing { *item = i; break if i == 2u; } }
            return 100u * list[0] + 10u * list[1] + list[2];
        }";
    let cases = [("before()", 3.0), ("condition()", 3.0), ("jumps()", 212.0), ("pointer()", 120.0)];
    assert_values(functions, &cases);
}
