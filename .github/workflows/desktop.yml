# Starts the real Electron runtime, then builds the installers, on each system.
name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      # The smoke test fails, instead of being skipped, if the runtime is missing.
      REQUIRE_ELECTRON: '1'
      # The installers are not signed.
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts
      - name: Download the Electron runtime
        run: node node_modules/electron/install.js
      - run: npm run build
      - name: Smoke test
        shell: bash
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} npx vitest run test/e2e/electron-smoke.test.ts
      - name: Build the installers
        run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: skyrounds-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
