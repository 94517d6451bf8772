# shellcheck shell=bash
# Sourced by the other scripts. Each `need_*` installs what is missing on Debian and Ubuntu, names it on other
# Linux systems, and does nothing where it is there already.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

# install_packages WHAT PACKAGE...
install_packages() {
    local what="$1"
    shift
    if ! command -v apt-get >/dev/null; then
        echo "Missing: $what. Install it and run this again. Its Debian packages are: $*" >&2
        exit 1
    fi
    echo "Missing: $what. Installing $*" >&2
    local as_root=()
    if [ "$(id -u)" -ne 0 ]; then
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

is_linux() {
    [ "$(uname -s)" = Linux ]
}

has_library() {
    grep -qF "$1" <<<"$(PATH="$PATH:/sbin:/usr/sbin" ldconfig -p)"
}

has_vulkan_driver() {
    [ -n "${VK_DRIVER_FILES:-}${VK_ICD_FILENAMES:-}" ] && return
    local folder
    for folder in /etc /usr/share /usr/local/share /usr/local/etc "${XDG_DATA_HOME:-$HOME/.local/share}"; do
        compgen -G "$folder/vulkan/icd.d/*.json" >/dev/null && return
    done
    return 1
}

# need_command COMMAND PACKAGE
need_command() {
    command -v "$1" >/dev/null || install_packages "$1" "$2"
}

need_linker() {
    if is_linux && ! command -v cc >/dev/null; then
        install_packages "the linker that Rust uses" gcc libc6-dev
    fi
}

# What building and running simtex needs. Without a graphics card, Mesa's software Vulkan stands in.
need_gpu() {
    need_linker
    if is_linux && ! { has_vulkan_driver && has_library libvulkan.so.1; }; then
        install_packages "a Vulkan driver" mesa-vulkan-drivers libvulkan1
    fi
}

need_opengl() {
    if ! has_library libEGL.so.1 || ! has_library libEGL_; then
        install_packages "an OpenGL driver" libegl1 libegl-mesa0 libgl1-mesa-dri
    fi
}

need_virtual_display() {
    if ! { command -v xvfb-run && command -v xauth && command -v xdotool; } >/dev/null ||
        ! { has_library libXcursor.so.1 && has_library libXi.so.6 && has_library libxkbcommon-x11.so.0 &&
            has_library libX11-xcb.so.1; }; then
        install_packages "a virtual display" xvfb xauth xdotool libxcursor1 libxi6 libxkbcommon-x11-0 libx11-xcb1
    fi
}

# The folder that cargo builds into.
target_dir() {
    echo "${CARGO_TARGET_DIR:-$PWD/target}"
}
