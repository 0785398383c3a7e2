# Checks the source and runs the tests. On each system, starts the real Electron runtime and builds the installers.
name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run lint
      - run: npm run format:check
      - run: npm run typecheck
      - run: npm test
      - run: node test/checks/asar.mjs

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
      # There is no certificate. The macOS app gets an ad-hoc signature, which a pull request would otherwise skip.
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      CSC_FOR_PULL_REQUEST: 'true'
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
      - name: Build the deb, if the repository names a maintainer for it
        if: runner.os == 'Linux' && vars.DEB_MAINTAINER
        env:
          MAINTAINER: ${{ vars.DEB_MAINTAINER }}
        run: >-
          npm run package -- --linux deb "-c.linux.maintainer=$MAINTAINER"
          "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v4
        with:
          name: skyrounds-${{ matrix.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
