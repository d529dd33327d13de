# Builds everything that is released, and attaches it to a release of the tag, with checksums.
name: Release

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
  native:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      NAME: spectrum-sin-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable
      - name: Build the binary, and check it
        run: |
          cargo install --locked --path . --root installed
          installed/bin/spectrum-sin verify --fn all
      - name: Pack it with its notices
        run: |
          mkdir dist "$NAME"
          cp installed/bin/* README.md LICENSE docs/licences.md "$NAME"
          cp roms/README.md "$NAME/ROM.md"
          tar -czf "dist/$NAME.tar.gz" "$NAME"
      - run: cat docs/licences.md >>bindings/python/NOTICE
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --manifest-path bindings/python/Cargo.toml --out dist
      - name: Test the wheel
        run: pip install dist/*.whl numpy pytest && pytest bindings/python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  portable:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable
      - name: Check that the tag names the version of every package
        if: github.ref_type == 'tag'
        run: |
          for file in Cargo.toml bindings/*/Cargo.toml bindings/js/package.json; do
              grep -Eq "^ *\"?version\"?( =|:) \"${GITHUB_REF_NAME#v}\"" "$file"
          done
      - run: pipx run maturin sdist --manifest-path bindings/python/Cargo.toml --out dist
      - run: .ci/js
      - run: cat ../../docs/licences.md >>NOTICE && npm pack --ignore-scripts --pack-destination ../../dist
        working-directory: bindings/js
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: [native, portable]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum -- * | tee "$RUNNER_TEMP/SHA256SUMS"
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes ./* "$RUNNER_TEMP/SHA256SUMS"
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
