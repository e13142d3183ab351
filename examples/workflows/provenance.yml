# The release stays a draft until its packages have signed build provenance.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  release:
    runs-on: ubuntu-latest
    permissions:
      contents: write
      id-token: write
      attestations: write
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/plugpack@v1
        id: pack
        with:
          draft: true
      - uses: actions/attest@v4
        with:
          subject-path: ${{ steps.pack.outputs.files }}
      - uses: OWNER/plugpack@v1
        with:
          command: publish
