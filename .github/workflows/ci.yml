name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable && rustup default stable
      - run: cargo xtask test
      - uses: actions/upload-artifact@v6
        with:
          name: firmware
          path: |
            target/firmware/*.hex
            target/firmware/*.uf2
          if-no-files-found: error
      - uses: actions/upload-artifact@v6
        with:
          name: page
          path: target/web/index.html
          if-no-files-found: error

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install 1.88 --profile minimal
      - run: >
          cargo +1.88 check --locked --all-features
          -p midi-wire -p gizmo-clock -p gizmo-ui -p gizmo-storage -p gizmo-apps

  oldest-rust-for-firmware:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install 1.93 --profile minimal --component rust-src
      - run: cargo +1.93 xtask firmware mega

  laptop:
    if: startsWith(github.ref, 'refs/tags/')
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, name: linux-x86_64 }
          - { os: macos-latest, name: macos-arm64 }
          - { os: windows-latest, name: windows-x86_64, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable && rustup default stable
      # Players on Linux need ALSA for live ports, and every desktop has its library.
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update && sudo apt-get install --yes libasound2-dev
          echo "FEATURES=alsa" >> "$GITHUB_ENV"
      - run: cargo build --locked --release --package gizmo-cli --features "$FEATURES"
      # An archive keeps the program executable.
      - run: tar -czf gizmo-${{ matrix.name }}.tar.gz LICENSE-* -C target/release gizmo${{ matrix.suffix }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.name }}
          path: gizmo-${{ matrix.name }}.tar.gz

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, laptop]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: files
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" files/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
