name: Protocols
on: [push, pull_request]
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache/restore@v4
        id: tool
        with:
          path: ~/.cargo/bin/protokol
          key: protokol-${{ vars.PROTOKOL_REVISION }}
      - if: steps.tool.outputs.cache-hit != 'true'
        run: cargo install --locked --git "${{ vars.PROTOKOL_REPOSITORY }}" --rev "${{ vars.PROTOKOL_REVISION }}" protokol
      # Saved now, because a job whose instrument fails would not save it at its end.
      - if: steps.tool.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: ~/.cargo/bin/protokol
          key: ${{ steps.tool.outputs.cache-primary-key }}
      - run: protokol build programmes/*/programme.yaml -o protocols/ --message-format github --fail-on nonconformity
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: protocols
          path: protocols/
