# What the scripts in this folder share. All that they keep between runs is in build/.
set -euo pipefail
cd "$(dirname "$0")/.."

tools=$PWD/build/wheel-tools/bin

# need COMMAND DEBIAN_PACKAGES
need() {
  command -v "$1" >/dev/null || { echo "$1 is missing. On Debian: apt-get install $2" >&2; exit 1; }
}

install_tools() {
  [ -x "$tools/pip" ] || "${PYTHON:-python3}" -m venv "$tools/.."
  "$tools/pip" install --quiet --disable-pip-version-check scikit-build-core nanobind cmake ninja auditwheel patchelf uv
  export PATH=$tools:$PATH
}

# build_wheel FOLDER KERNEL_SUFFIX [PIP_OPTION...] leaves one wheel in FOLDER/wheel. It compiles only what has changed.
build_wheel() {
  rm -rf "$1/wheel"
  "$tools/pip" wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir "$1/wheel" \
    --config-settings=build-dir="$1/kernel" "${@:3}" .
  "$tools/python" -m zipfile --list "$1"/wheel/*.whl | grep "/_kernel.*$2 " >/dev/null ||
    { echo "The wheel lacks the kernel." >&2; exit 1; }
}
