#!/bin/sh
# Installs the packages that are missing, on Debian and Ubuntu. Elsewhere it lists them.
# Usage: install-packages.sh GROUP...    where the groups are the cases of packages_of
set -eu

system=$(sed -n 's/^ID\(_LIKE\)\{0,1\}=//p' /etc/os-release 2>/dev/null || true)

packages_of() {
    case $1 in
    build)
        echo gcc g++ libc6-dev make cmake ninja-build pkg-config python3 glslang-tools spirv-tools
        [ "${CC:-}" != clang ] || echo clang
        echo libepoxy-dev libegl-dev
        echo libjson-c-dev libutf8proc-dev libcglm-dev libmeshoptimizer-dev libdraco-dev libassimp-dev
        echo libzip-dev libexpat1-dev
        echo libspng-dev zlib1g-dev libdeflate-dev libjpeg-dev libwebp-dev libstb-dev libopenexr-dev
        echo libtiff-dev libzstd-dev libembree-dev
        echo libopenal-dev libsndfile1-dev
        echo libglfw3-dev libimgui-dev
        echo libfreetype-dev fonts-dejavu-core
        ;;
    mesa) echo libegl1 libegl-mesa0 libgl1 libglx-mesa0 libopengl0 libgl1-mesa-dri ;;
    test)
        packages_of mesa
        echo libcmocka-dev libfftw3-dev ffmpeg parallel python3 xvfb xdotool x11-xkb-utils locales
        ;;
    portable)
        echo clang qemu-user
        [ "$(uname -m)" = aarch64 ] || echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross
        ;;
    python) echo python3-venv ccache git ;;
    coverage) echo gcovr ;;
    manual) echo ffmpeg python3-numpy python3-pil ;;
    package) echo dpkg-dev file git xvfb xauth ;;
    exports) echo assimp-utils nodejs npm ;;
    fuzz) echo clang libclang-rt-dev llvm python3 ;;
    lint) echo clang-format clang-tidy shellcheck flake8 mypy python3-numpy ;;
    chroot) echo debootstrap debian-archive-keyring ;;
    slurm) echo slurmctld slurmd slurm-client munge ;;
    bench)
        packages_of mesa
        echo godot3 f3d blender assimp-utils ffmpeg xvfb xauth nodejs npm time git libfftw3-dev
        echo python3-numpy python3-pil python3-venv libvulkan1 mesa-vulkan-drivers
        case $system in *ubuntu*) echo chromium-browser ;; *) echo chromium ;; esac
        ;;
    *)
        echo "$0: there is no group '$1'" >&2
        exit 2
        ;;
    esac
}

# One name on each line, with the names that each package stands in for.
installed_packages() {
    dpkg-query --show --showformat='${db:Status-Status} ${Package} ${Provides}\n' |
        sed -n 's/^installed //p' | tr -s ', ' '\n'
}

wanted=$(for group in "$@"; do packages_of "$group"; done)

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. If the next step fails, install what matches these packages:"
    echo "$wanted" | sed 's/^/    /'
    exit 0
fi

installed=$(installed_packages)
set --
for package in $wanted; do
    echo "$installed" | grep -qxF "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    as_root="env"
elif command -v sudo >/dev/null; then
    as_root="sudo"
else
    echo "Packages are missing, and there is no sudo. As root, run: apt-get install $*" >&2
    exit 1
fi

echo "Installing: $*"
# One broken source need not stop the others from serving the packages.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends "$@"
