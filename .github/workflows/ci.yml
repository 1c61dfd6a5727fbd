name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.system }}, ${{ matrix.cc }}
    runs-on: ubuntu-24.04
    container: ${{ matrix.system }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        system: ["debian:12", "debian:13", "ubuntu:24.04"]
        cc: [gcc, clang]
    env:
      CC: ${{ matrix.cc }}
      CXX: ${{ matrix.cc == 'gcc' && 'g++' || 'clang++' }}
      # The linters' verdicts change from version to version, so only one system runs everything.
      EVERYTHING: ${{ matrix.system == 'debian:12' && matrix.cc == 'gcc' }}
    steps:
      # Without git, the checkout would be an archive with no history.
      - name: Install git and make
        run: |
          apt-get update -qq
          DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends ca-certificates git make
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # scripts/check-released.sh reads the released commit.
      - run: make demo CMAKE_FLAGS=-DDIORAMA_WERROR=ON
      - if: env.EVERYTHING == 'true'
        run: .ci/run
      - if: env.EVERYTHING != 'true'
        run: |
          make test CMAKE_FLAGS=-DDIORAMA_WERROR=ON
          scripts/check-released.sh
