# On a tag, builds on each system's own runner what `.ci/dist` builds on one machine, and drafts a release.
name: Release
on:
  push:
    tags: ["v*"]
defaults:
  run:
    shell: bash
jobs:
  build:
    strategy:
      matrix:
        include:
          # An older system, because the binary needs the glibc that it was built with.
          - {runner: ubuntu-22.04, program: protokol, flags: ""}
          # With the C runtime inside, it needs nothing to be installed.
          - {runner: windows-2022, program: protokol.exe, flags: -C target-feature=+crt-static}
    runs-on: ${{ matrix.runner }}
    env:
      RUSTFLAGS: ${{ matrix.flags }}
      CARGO_PROFILE_RELEASE_STRIP: symbols
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - name: The tag is the version
        run: grep -qx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup toolchain install 1.95 --profile minimal && rustup override set 1.95
      - run: cargo build --release --locked
      - run: python .ci/package target/release/${{ matrix.program }} dist
      - name: Run the archive and the wheel
        run: |
          mkdir unpacked
          python -c "import glob, shutil; shutil.unpack_archive(glob.glob('dist/*-x86_64.*')[0], 'unpacked')"
          program="$(echo "$PWD"/unpacked/*/${{ matrix.program }})"
          .ci/try "$program"
          "$program" selftest
          "$program" verify "tests/fixtures/protocols/${GITHUB_REF_NAME#v}.pdf" --strict
          pip install --no-index dist/*.whl
          .ci/try protokol
      - uses: actions/upload-artifact@v4
        with: {name: "${{ matrix.runner }}", path: dist/}
  release:
    needs: build
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: {merge-multiple: true}
      - run: sha256sum protokol-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" protokol-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
