# Findings appear as annotations on the pull request. Nothing is written.
name: Check
on: pull_request
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/plugpack@v1
        with:
          command: check
          strict: true
