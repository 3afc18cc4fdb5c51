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
    for parser in codebook generator feedback mib wifi adaptive header; do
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
    cmake --install "$work/clone/build" >/dev/null
    mv "$work/clone" "$work/away"
    try_installed /usr/local
    mv "$work/away" "$work/clone"
    cmake --build "$work/clone/build" --target uninstall >/dev/null
    is_gone /usr/local
    rm -r "$work/clone"
    apt-get install -y -qq "$work"/*.deb >/dev/null
    try_installed /usr
    apt-get remove -y -qq gr-mimosm >/dev/null
    is_gone /usr
    rm -r "$work"
}

# Runs only in a root that harden_distro has made, with a clone in /main.
try_fresh_system() {
    local packages_before package
    packages_before=$(apt-mark showmanual)
    cd /main || exit
    ./run demo
    test -s demo.png
    ./run test
    package=$(./run package)
    mv "$package" /gr-mimosm.deb
    mv build/build.log /
    cd / && rm -r /main
    # The package alone must keep what it needs. man is for try_installed.
    apt-mark showmanual | grep -vxF -e "$packages_before" -e man-db | xargs apt-mark auto >/dev/null
    apt-get install -y -qq --no-install-recommends /gr-mimosm.deb >/dev/null
    apt-get autoremove -y -qq -o APT::AutoRemove::RecommendsImportant=false \
        -o APT::AutoRemove::SuggestsImportant=false >/dev/null
    try_installed /usr
    apt-get remove -y -qq gr-mimosm >/dev/null
    is_gone /usr
    # This comes last, so that a warning hides no other fault.
    if grep -F 'warning:' /build.log; then
        say "the build gave those warnings"
        exit 1
    fi
}

# The packages come through the Debian mirror and the proxy that this machine's apt uses.
harden_distro() {
    install_packages mmdebstrap debian-archive-keyring git
    local -A suites=([12]=bookworm [13]=trixie)
    local work=$build/distro release mirror proxy='' options=()
    # shellcheck disable=SC2016 # apt fills it in
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    eval "$(apt-config shell proxy Acquire::http::Proxy)"
    proxy=${proxy:-${http_proxy:-}}
    [[ -z $proxy ]] || options+=(--aptopt="Acquire::http::Proxy \"$proxy\"")
    rm -rf "$work"
    git clone -q "file://$root" "$work/main"
    {
        echo 'set -euo pipefail; export HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive'
        if [[ -n ${MIMOSM_DATA:-} ]]; then
            cp -rL "$MIMOSM_DATA" "$work/data"
            echo 'export MIMOSM_DATA=/data'
        fi
        declare -f say try_installed is_gone try_fresh_system
        echo try_fresh_system
    } >"$work/check"
    for release in ${MIMOSM_DEBIAN:-12 13}; do
        if [[ -z ${suites[$release]:-} ]]; then
            say "MIMOSM_DEBIAN must be 12 or 13, not '$release'"
            exit 2
        fi
        say "making a fresh Debian $release, which is removed afterwards"
        # A root takes 3 GB, and /tmp may be in memory.
        # shellcheck disable=SC2016 # the hook gets the root's path
        (cd "$work" && TMPDIR=${TMPDIR:-/var/tmp} mmdebstrap --variant=minbase --format=null "${options[@]}" \
            --dpkgopt=force-unsafe-io --customize-hook="copy-in $(echo *) /" \
            --customize-hook='chroot "$1" env -i PATH=/usr/sbin:/usr/bin bash /check' \
            "${suites[$release]}" /dev/null ${mirror:+"$mirror"} </dev/null)
    done
    rm -rf "$work"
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
