# Sourced by the other scripts. Installs Python packages below build/, without root.

tools=$PWD/build/tools
export PATH=$tools/bin:$PATH PYTHONPATH=$tools${PYTHONPATH:+:$PYTHONPATH}

install_packages() {
  local pip=(python3 -m pip)
  if ! "${pip[@]}" --version >/dev/null 2>&1; then
    python3 -m venv build/pip
    pip=(build/pip/bin/python -m pip)
  fi
  # Each call replaces the folder of commands, so the earlier ones are put back.
  mkdir -p "$tools/bin"
  cp -a "$tools/bin" "$tools/earlier"
  "${pip[@]}" install --quiet --upgrade --target "$tools" "$@"
  cp -an "$tools/earlier/." "$tools/bin" || true
  rm -r "$tools/earlier"
  hash -r
}

# need COMMAND: installs the package of that name unless the command is there.
need() {
  command -v "$1" >/dev/null || install_packages "$1"
}

# Makes the environment that the Python package is checked and tested in, and sets $python to its interpreter.
prepare_venv() {
  python=$PWD/build/venv/bin/python
  [ -x "$python" ] || python3 -m venv build/venv
  PYTHONPATH='' "$python" -m pip install --quiet --no-compile --requirement tests/python/requirements.txt mypy
}
