# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash disable=SC2154
# The long checks of `./run harden`, which sources this file.

core_tests() { ctest --test-dir "$build/$1" --output-on-failure --no-tests=error -j "$(nproc)"; }

harden_clang() {
    install_packages "${base_packages[@]}" clang
    build_apart clang checks -DMIMOSM_BLOCKS=OFF -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS=-Werror
    core_tests clang
}

# Unpacks the core's libraries for arm64. Apt works in a folder of its own, so the system's
# architectures stay as they are.
fetch_arm_libraries() {
    local state=$1.apt package volk
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
        -o APT::Sandbox::User="$(id -un)" -o Dir::State="$state" -o Dir::State::status="$state/status"
        -o Dir::Cache="$state")
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    touch "$state/status"
    "${apt[@]}" update
    volk=$(dpkg-query -S /usr/include/volk/volk.h) # its package's name differs between releases
    "${apt[@]}" install -y --download-only --no-install-recommends liblapacke-dev libfftw3-dev "${volk%%:*}"
    for package in "$state"/archives/*.deb; do dpkg-deb -x "$package" "$state/root"; done
    for package in blas lapack; do # as update-alternatives would
        ln -s "$package-netlib.pc" "$state/root/usr/lib/aarch64-linux-gnu/pkgconfig/$package.pc"
    done
    mv "$state/root" "$1"
}

harden_arm() {
    install_packages "${base_packages[@]}" gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    local sysroot=$build/arm-root
    [[ -d $sysroot ]] || fetch_arm_libraries "$sysroot"
    PKG_CONFIG_SYSROOT_DIR=$sysroot PKG_CONFIG_LIBDIR=$sysroot/usr/lib/aarch64-linux-gnu/pkgconfig \
        build_apart arm checks -DMIMOSM_BLOCKS=OFF -DCMAKE_TOOLCHAIN_FILE="$root/cmake/Aarch64.cmake" \
        -DCMAKE_C_FLAGS=-Werror
    core_tests arm
}

sanitized() {
    install_packages "${base_packages[@]}" clang libclang-rt-dev
    build_apart "$1" "$1" -DMIMOSM_SANITIZE="$1" -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
}

# Fixed addresses suit the sanitizers' memory maps on every kernel.
harden_threads() {
    sanitized thread
    TSAN_OPTIONS="ignore_noninstrumented_modules=1 halt_on_error=1" setarch -R "$build/thread/tests/thread"
}

harden_fuzz() {
    sanitized fuzzer
    local parser corpus
    for parser in codebook generator feedback header; do
        corpus=$build/fuzzer/corpus/$parser
        mkdir -p "$corpus"
        say "fuzzing $parser for ${MIMOSM_FUZZ_SECONDS:=60} s"
        MIMOSM_PARSER=$parser setarch -R "$build/fuzzer/tests/fuzzer" "$corpus" -seed=1 -max_len=700 -timeout=25 \
            -dict="$root/tests/sanitized/words.dict" -max_total_time="$MIMOSM_FUZZ_SECONDS" \
            -artifact_prefix="$build/fuzzer/" >"$corpus.log" 2>&1 || {
            tail -n 60 "$corpus.log"
            exit 1
        }
        tail -n 1 "$corpus.log"
    done
}

harden_soak() { "$root/run" test --soak -m soak -n 0 -s; }

# What a new user would try, with nothing set and no build tree in reach.
try_installed() (
    local prefix=$1 home
    home=$(mktemp -d)
    cd "$home" || exit
    clean() { env -i HOME="$home" PATH="$prefix/bin:/usr/bin:/bin" "$@"; }
    clean mimosm doctor
    clean python3 -c "from gnuradio import mimosm; assert mimosm.__file__.startswith('$prefix/lib')"
    clean mimosm sim "$prefix/share/gnuradio/examples/mimosm/scenarios/doppler.yaml" --errors 20 --plot >/dev/null
    clean man -w mimosm
    for example in "$prefix"/share/gnuradio/examples/mimosm/*.grc; do clean grcc "$example" >/dev/null; done
    clean python3 esm_link.py | grep ber | tail -n 1
    clean python3 packet_link.py | grep -c snr_db
    rm -r "$home"
)

is_gone() {
    ! env -i /usr/bin/python3 -c "from gnuradio import mimosm" 2>/dev/null && ! compgen -G "$1/bin/mimosm"
}

# It needs root: it installs a clone into /usr/local and then as a package, and removes both.
harden_install() {
    is_gone /usr/local && is_gone /usr || {
        say "gr-mimosm is installed already, and this check would replace it"
        exit 1
    }
    local work package
    work=$(mktemp -d)
    git clone -q "file://$root" "$work/clone"
    package=$(env -u MIMOSM_BUILD "$work/clone/run" package)
    cp "$package" "$work"
    cmake --install "$work/clone/build/package" --prefix /usr/local >/dev/null
    mv "$work/clone" "$work/away"
    try_installed /usr/local
    mv "$work/away" "$work/clone"
    cmake --build "$work/clone/build/package" --target uninstall >/dev/null
    is_gone /usr/local
    rm -r "$work/clone"
    apt-get install -y -qq "$work"/*.deb >/dev/null
    try_installed /usr
    apt-get remove -y -qq gr-mimosm >/dev/null
    is_gone /usr
    rm -r "$work"
}

harden() {
    local check
    (($#)) || set -- clang arm threads fuzz soak
    for check in "$@"; do
        if ! declare -F "harden_$check" >/dev/null; then
            say "there is no check '$check'"
            exit 2
        fi
        "harden_$check"
        say "$check passed"
    done
}
