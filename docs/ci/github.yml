name: Protocols
on: [push, pull_request]
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Get protokol
        env:
          PROTOKOL_URL: ${{ vars.PROTOKOL_URL }}
          PROTOKOL_SHA256: ${{ vars.PROTOKOL_SHA256 }}
        run: |
          curl --fail --silent --show-error --location --output protokol.tar.gz "$PROTOKOL_URL"
          echo "$PROTOKOL_SHA256  protokol.tar.gz" | sha256sum --check --strict
          mkdir .tool && tar -xzf protokol.tar.gz -C .tool --strip-components 1
      - run: .tool/protokol build programmes/*/programme.yaml -o protocols/ --message-format github --fail-on nonconformity
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: protocols
          path: protocols/
