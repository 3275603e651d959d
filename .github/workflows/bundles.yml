name: Bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A bundle needs the glibc it was built on, so Linux builds on the oldest runner.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: >
          sudo apt-get update && sudo apt-get install --yes xvfb xauth fonts-dejavu-core
          libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0
          libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0
          libxcb-render-util0 libxcb-shape0 libxcb-util1 libxcb-xkb1
      - name: Build, and self-test with no network
        if: runner.os == 'Linux'
        run: .ci/bundle
      - name: Build
        if: runner.os != 'Linux'
        run: python packaging/build.py
      - name: Self-test
        if: runner.os != 'Linux'
        run: python packaging/check_bundle.py
      - uses: actions/upload-artifact@v4
        with:
          name: Dockplan-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*.zip
            dist/*.sha256
          if-no-files-found: error
