# Tests on three systems, builds the command and the wheel for each, and publishes the site.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup default stable
      # The command's other tests are shell lines that use GNU tools.
      - run: cargo test --locked --package earley-core --package earley-forest --package earley-model --package earley-study
      - run: cargo test --locked --package earley-cli --test portable
      - if: runner.os == 'Linux'
        run: cargo test --locked --package earley-cli --test cli

  build:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      SUFFIX: ${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup default stable && rustup target add "$TARGET"
      - run: pip install "maturin>=1.16,<2"
      # Zig links against glibc 2.17, whatever this machine has. So the results run on old clusters too.
      - name: Build for Linux
        if: runner.os == 'Linux'
        run: |
          pip install cargo-zigbuild ziglang
          cargo zigbuild --locked --profile dist --package earley-cli --target "$TARGET.2.17"
          maturin build --locked --profile dist --target "$TARGET" --zig --compatibility manylinux2014 --out dist
      - name: Build for other systems
        if: runner.os != 'Linux'
        run: |
          cargo build --locked --profile dist --package earley-cli --target "$TARGET"
          maturin build --locked --profile dist --target "$TARGET" --out dist
      - name: Pack the command
        run: |
          mkdir "earley-$TARGET"
          cp "target/$TARGET/dist/earley$SUFFIX" LICENSE-APACHE LICENSE-MIT crates/earley-model/english/CREDITS.md "earley-$TARGET"
          tar -czf "dist/earley-$TARGET.tar.gz" "earley-$TARGET"
      # The Mac that builds for Intel has an Arm processor, and so an Arm Python.
      - name: Try the wheel
        if: matrix.target != 'x86_64-apple-darwin'
        run: |
          pip install dist/*.whl
          earley attachments --prose checks/fixtures/manual/notebook.txt
      - uses: actions/upload-artifact@v4
        with:
          name: earley-${{ matrix.target }}
          path: dist

  site:
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup default stable
      - run: cargo install --locked mdbook --version 0.5.2
      - run: web/build site && web/build-manual site
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site

  # This fails until Pages has been enabled once: in the repository's settings, under Pages, set the source to GitHub Actions.
  publish:
    needs: site
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
