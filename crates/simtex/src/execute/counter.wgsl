// Completes a `Counter` of `plan/steps.rs` with the first number of a buffer.
// The constants that start with `WORD` are indices into it, and `GROUPS_IN_A_ROW` is the width of a dispatch.

@group(0) @binding(0) var<storage, read_write> counter: array<u32, WORDS>;
@group(0) @binding(1) var<storage, read> counted: array<u32>;

@compute @workgroup_size(1)
fn complete() {
    let count = min(counted[0], counter[WORD_MOST]);
    let width = counter[WORD_WORKGROUP_WIDTH];
    if width > 0u {
        let groups = (count + width - 1u) / width;
        counter[WORD_THREADS] = count;
        counter[WORD_ARGUMENTS] = min(groups, GROUPS_IN_A_ROW);
        counter[WORD_ARGUMENTS + 1u] = (groups + GROUPS_IN_A_ROW - 1u) / GROUPS_IN_A_ROW;
        counter[WORD_ARGUMENTS + 2u] = 1u;
    } else {
        counter[WORD_COUNT] = count * counter[WORD_VERTICES + 1u];
        counter[WORD_ARGUMENTS] = count * counter[WORD_VERTICES];
        counter[WORD_ARGUMENTS + 1u] = 1u;
    }
}
