protocols:
  image: buildpack-deps:bookworm-curl
  script:
    - curl --fail --silent --show-error --location --output protokol.tar.gz "$PROTOKOL_URL"
    - echo "$PROTOKOL_SHA256  protokol.tar.gz" | sha256sum --check --strict
    - mkdir .tool && tar -xzf protokol.tar.gz -C .tool --strip-components 1
    - .tool/protokol build programmes/*/programme.yaml -o protocols/ --junit verdicts.xml --fail-on nonconformity
  artifacts:
    when: always
    paths: [protocols/]
    reports:
      junit: verdicts.xml
