name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - run: npm test
      - run: npm run lint && npm run typecheck
      - run: node scripts/check-docker.mjs

  container:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci && npm run build
      - name: Mine through the launcher's container
        run: |
          node dist/cli.cjs spark start --runtime docker
          node dist/cli.cjs compare examples/shop.csv --min-support 2% --spark
          node dist/cli.cjs spark stop
      - name: Mine through Compose, on one server and on the cluster
        run: |
          SPARK_CONNECT_AUTHENTICATE_TOKEN=$(openssl rand -hex 32)
          export SPARK_CONNECT_AUTHENTICATE_TOKEN
          echo "::add-mask::$SPARK_CONNECT_AUTHENTICATE_TOKEN"
          compose="docker compose --file docker/compose.yaml --profile cluster"
          trap '$compose logs --tail 50; $compose down' EXIT
          $compose up --build --wait
          node dist/cli.cjs compare examples/shop.csv --min-support 2% --remote sc://127.0.0.1:15002
          node dist/cli.cjs compare examples/shop.csv --min-support 2% --remote sc://127.0.0.1:15003
