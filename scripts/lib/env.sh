# Usage, from bash:  . "$(dirname "$0")/lib/env.sh"; use_environment GROUP
# GROUP is a dependency group of pyproject.toml. That goes to the repository's root and
# puts the group's environment first on PATH, building it if need be. It sets ROOT, UV,
# and BASE_PYTHON, a Python that Home Assistant accepts.

set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
ENVIRONMENTS=$ROOT/.venvs

use_environment() {
  cd "$ROOT"
  mkdir -p "$ENVIRONMENTS"
  {
    # Two scripts that start together must not build into one folder.
    if command -v flock >/dev/null; then flock 9; fi
    _find_python
    _find_uv
    _build "$1"
  } 9>"$ENVIRONMENTS/lock" >&2
  export PATH=$ENVIRONMENTS/$1/bin:$PATH
}

_is_new_enough() {
  "$1" -c 'import sys; sys.exit(sys.version_info < (3, 14, 2))' 2>/dev/null
}

_find_python() {
  local fetched=$ENVIRONMENTS/python name
  # The choice is kept, so that a shell with another PATH rebuilds nothing.
  BASE_PYTHON=$(cat "$ENVIRONMENTS/python-path" 2>/dev/null || true)
  if _is_new_enough "$BASE_PYTHON"; then return; fi

  for name in python3.14 python3 python; do
    if _is_new_enough "$name"; then
      _choose_python "$name"
      return
    fi
  done
  echo "Fetching Python 3.14. This happens once."
  for name in micromamba conda; do
    rm -rf "$fetched"
    if command -v "$name" >/dev/null && "$name" create --yes --quiet \
      --prefix "$fetched" --override-channels --channel conda-forge 'python>=3.14.2,<3.15'
    then
      _choose_python "$fetched/bin/python"
      return
    fi
  done
  BASE_PYTHON=python3
  _find_uv
  if ! "$UV" python install --no-bin --install-dir "$fetched" 3.14; then
    echo "Could not fetch Python. Put Python 3.14.2 or newer on PATH, and try again."
    exit 1
  fi
  _choose_python "$(UV_PYTHON_INSTALL_DIR=$fetched "$UV" python find --managed-python 3.14)"
}

_choose_python() {
  # Not the name itself, which may be a shim or belong to a virtual environment.
  BASE_PYTHON=$("$1" -c 'import sys; print(sys._base_executable)')
  echo "$BASE_PYTHON" >"$ENVIRONMENTS/python-path"
}

_find_uv() {
  UV=$ENVIRONMENTS/uv/bin/uv
  if [[ -x $UV ]] && "$UV" --version >/dev/null; then return; fi
  if command -v uv >/dev/null; then
    UV=$(command -v uv)
    return
  fi
  "$BASE_PYTHON" -m venv --clear "$ENVIRONMENTS/uv"
  "$ENVIRONMENTS/uv/bin/python" -m pip install --quiet uv
}

# Makes the environment $1, unless it is up to date with the text $2. The command that
# follows fills it, and finds it in $folder.
build_environment() {
  local folder=$ENVIRONMENTS/$1 inputs
  inputs=$(echo "$folder $BASE_PYTHON $2" | cksum)
  if [[ $(cat "$folder/inputs" 2>/dev/null) == "$inputs" ]]; then return; fi

  echo "Building the $1 environment in ${folder#"$ROOT"/}. Later runs reuse it."
  rm -rf "$folder"
  "$UV" venv --quiet --no-project --python "$BASE_PYTHON" "$folder"
  "${@:3}"
  # Written last, so that a build that broke off is not taken for a finished one.
  echo "$inputs" >"$folder/inputs"
}

install_packages() {
  "$UV" pip install --quiet --python "$folder/bin/python" "$@"
}

_build() {
  local lister=scripts/lib/requirements.py base day=
  base=$("$BASE_PYTHON" -P "$lister" base "$1")
  # Yesterday's newest release may not be today's.
  if [[ $1 == newest ]]; then day=$(date +%F); fi
  build_environment "$1" "$base $day $(cat scripts/lib/env.sh "$lister")" _fill "$1"
}

_fill() {
  echo "$base" >"$folder/base.txt"
  install_packages --compile-bytecode --requirements "$folder/base.txt"
  # Only the installed Home Assistant can say what its components need.
  "$folder/bin/python" -P "$lister" components "$1" >"$folder/components.txt"
  install_packages --compile-bytecode --requirements "$folder/components.txt" \
    --constraints "$folder"/lib/*/site-packages/homeassistant/package_constraints.txt
}
