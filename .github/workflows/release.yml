# Publishes the downloads for a tag such as v0.1.0. docs/installing.md describes them.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    # The Linux binary needs the glibc that it was built with, so this is not the latest Ubuntu.
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: Install the tools
        run: |
          sudo apt-get update -q
          sudo apt-get install -y -q --no-install-recommends gcc-mingw-w64-x86-64-win32
          rustup toolchain install 1.95 --profile minimal --target wasm32-unknown-unknown,x86_64-pc-windows-gnu
          rustup default 1.95
      - run: cargo xtask dist --tag "$GITHUB_REF_NAME"
      - name: Publish
        run: gh release create "$GITHUB_REF_NAME" target/dist/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
