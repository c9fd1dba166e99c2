#!/bin/sh
# Install the system libraries that gmsh and off-screen pyvista need, and any further packages named as arguments.
# Where that is not allowed, print the command and go on: the numbers need none of them but gmsh's.
set -u
[ "$(uname)" = Linux ] || exit 0
wanted="libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1 libegl1 libosmesa6 libgl1-mesa-dri $*"

if ! command -v apt-get >/dev/null; then
    echo "If meshing or pictures fail, install GLU, EGL or OSMesa, and the X client libraries. On Fedora:" >&2
    echo "  sudo dnf install mesa-libGLU mesa-libEGL mesa-dri-drivers libXrender libXcursor libXft libXinerama" >&2
    exit 0
fi

missing=
for package in $wanted; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo="sudo -n"
# shellcheck disable=SC2086
$sudo apt-get update -qq 2>/dev/null &&
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null &&
    exit 0
echo "Some system libraries are missing. To install them:" >&2
echo "  sudo apt-get update && sudo apt-get install --no-install-recommends$missing" >&2
