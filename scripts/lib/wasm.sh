# shellcheck shell=bash
# Sourced after setup.sh. Finds a compiler for wasm32, also where rustup cannot fetch the target.

WASM=wasm32-unknown-unknown
# conda-forge has no wasm32 library for 1.95.
CONDA_RUST=1.96.0

has_wasm_library() {
    [ -d "$("$1" --print target-libdir --target "$WASM")" ]
}

# Sets `wasm_cargo` to a command that builds for wasm32, and `wasm_flags` to what its subcommand needs.
# shellcheck disable=SC2034 # They are for the script that sources this.
need_wasm() {
    local conda
    conda="$(target_dir)/wasm-toolchain"
    wasm_cargo=(cargo)
    wasm_flags=(--target "$WASM" --locked)
    if has_wasm_library rustc || { [ ! -d "$conda" ] && RUSTUP_MAX_RETRIES=0 rustup target add "$WASM"; }; then
        return
    fi
    if [ -d "$conda/lib/rustlib/$WASM" ] || { command -v micromamba >/dev/null &&
        micromamba create -q -y -p "$conda" -c conda-forge "rust=$CONDA_RUST" "rust-std-$WASM=$CONDA_RUST"; }; then
        wasm_cargo=(env "PATH=$conda/bin:$PATH" cargo)
        return
    fi
    if [ ! -f /usr/lib/rustlib/src/rust/library/Cargo.toml ]; then
        install_packages "Rust's library for $WASM" rustc-web cargo-web rust-web-src
    fi
    local linker
    linker="$(dirname "$(rustc --print target-libdir)")/bin/rust-lld"
    wasm_cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linker" /usr/bin/cargo)
    wasm_flags+=("-Zbuild-std=std,panic_abort")
    wasm_checker=check
}

# The subcommand that lints. Debian's compiler comes without clippy.
# shellcheck disable=SC2034
wasm_checker=clippy
