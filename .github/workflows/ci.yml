name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  web:
    name: Lint and all tests on the web host (Node ${{ matrix.node }})
    runs-on: ubuntu-22.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: bash .ci/run
      - run: npm test -- install
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: web-node-${{ matrix.node }}
          path: |
            test-results/screenshots
            test-results/logs
            test-results/settings/logs
