# Each bundle at the top of the repository becomes one asset.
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
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/plugpack@v1
        with:
          path: "*.thearchiveplugin"
