# Builds and tries the packages on each system. For a tag such as v0.1.0, it also drafts a release that holds them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    # The tests compare polybib with the bibtex and biber of Debian 12.
    container: rust:bookworm
    steps:
      - uses: actions/checkout@v5
      - name: The tag must name the version in Cargo.toml
        if: github.ref_type == 'tag'
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: cargo test --locked
      - run: python .ci/package
      - run: python .ci/try-packages wheel archive
      - name: Try the packages that need TeX, and cargo install
        if: matrix.system == 'ubuntu-24.04'
        run: |
          sudo apt-get update -q
          sudo apt-get install -qy --no-install-recommends texlive-latex-recommended texlive-fonts-recommended \
            texlive-lang-french texlive-lang-german texlive-lang-european lmodern poppler-utils
          python .ci/try-packages deb tds crate
      - name: Keep one copy of the packages that are the same on every system
        if: matrix.system == 'ubuntu-24.04-arm'
        run: rm target/dist/*.tds.zip target/dist/*.crate
      - uses: ./.github/actions/install
        with:
          archives: target/dist
      - run: polybib --format text bib/sample.bib
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: target/dist/*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [check, package]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - run: sha256sum -- polybib* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "polybib $GITHUB_REF_NAME" -- *
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
