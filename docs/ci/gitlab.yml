protocols:
  image: rust:1.95
  cache:
    key: protokol-$PROTOKOL_REVISION
    paths: [.tool/]
    when: always
  script:
    - test -x .tool/bin/protokol || cargo install --locked --root .tool --git "$PROTOKOL_REPOSITORY" --rev "$PROTOKOL_REVISION" protokol
    - .tool/bin/protokol build programmes/*/programme.yaml -o protocols/ --junit verdicts.xml --fail-on nonconformity
  artifacts:
    when: always
    paths: [protocols/]
    reports:
      junit: verdicts.xml
