# On a tag, builds an archive, a wheel and a .vsix for each platform, and puts them in a draft release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # Linked statically, so that one binary runs on every distribution.
          - { os: ubuntu-latest, target: x86_64-unknown-linux-musl, platform: linux-x64 }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, platform: linux-arm64 }
          - { os: macos-latest, target: x86_64-apple-darwin, platform: darwin-x64 }
          - { os: macos-latest, target: aarch64-apple-darwin, platform: darwin-arm64 }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, platform: win32-x64 }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      PLATFORM: ${{ matrix.platform }}
      BINARY: target/${{ matrix.target }}/release/grammar-lsp${{ startsWith(matrix.os, 'windows') && '.exe' || '' }}
    steps:
      # The explorer's policy holds the hashes of its files, which other line ends would change.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup update stable && rustup target add "$TARGET"

      - name: Wheel
        run: |
          tags=()
          if [[ $TARGET == *linux* ]]; then tags=(--compatibility manylinux2014 musllinux_1_1); fi
          pipx run maturin build --release --manifest-path server/Cargo.toml --target "$TARGET" --out dist "${tags[@]}"

      - name: Archive
        run: |
          test "v$("$BINARY" --version | cut -d ' ' -f 2)" = "$GITHUB_REF_NAME"
          folder=grammar-lsp-$GITHUB_REF_NAME-$PLATFORM
          mkdir -p "$folder/completions"
          cp -r "$BINARY" README.md LICENSE-* docs "$folder"
          "$BINARY" man > "$folder/grammar-lsp.1"
          "$BINARY" schema > "$folder/grammar-lsp.schema.json"
          for shell in bash zsh fish powershell; do
            "$BINARY" completions "$shell" > "$folder/completions/grammar-lsp.$shell"
          done
          tar -czf "dist/$folder.tar.gz" "$folder"

      - name: VS Code extension
        run: |
          npm ci --prefix editors/vscode
          npm run --prefix editors/vscode package -- --server "$PWD/$BINARY" --target "$PLATFORM" \
            --images "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/raw/$GITHUB_SHA/editors/vscode" \
            --out "$PWD/dist/grammar-lsp-$PLATFORM.vsix"

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" dist/*
        env:
          GH_TOKEN: ${{ github.token }}
