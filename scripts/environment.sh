# Sourced from the project's folder. `use_environment EXTRAS` makes .venv if it is missing,
# installs the project there with those extras, and puts it on the PATH.

find_python() {
    for name in ${PYTHON:+"$PYTHON"} python3 python python3.14 python3.13 python3.12 python3.11; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "Error: no Python 3.11 or newer on the PATH. Install one, or name it in PYTHON" >&2
    return 2
}

use_environment() {
    PATH="$PWD/.venv/bin:$PWD/.venv/Scripts:$PATH"
    installed=".venv/installed-${1:-base}"
    wanted="$PWD $(cksum <pyproject.toml)"
    if [ "$(cat "$installed" 2>/dev/null)" = "$wanted" ]; then
        return
    fi
    echo "Installing plagcheck into .venv" >&2
    # An environment is tied to its folder, and a half-made one has no pip.
    if [ "$(cat .venv/home 2>/dev/null)" != "$PWD" ]; then
        python=$(PATH=${PATH#*/.venv/Scripts:} find_python)
        PATH=${PATH#*/.venv/Scripts:} "$python" -m venv .venv
        echo "$PWD" >.venv/home
    fi
    python -m pip install --quiet --disable-pip-version-check --editable ".${1:+[$1]}"
    echo "$wanted" >"$installed"
}
