# Publishing the release v1.2.3 moves the tag v1, which users' workflows name.
name: Release
on:
  release:
    types: [released]
permissions:
  contents: read
jobs:
  major-tag:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      TAG: ${{ github.event.release.tag_name }}
    steps:
      - uses: actions/checkout@v7
      - name: The built CLI has the tag's version
        run: test "v$(node dist/cli.js --version)" = "$TAG"
      - run: git push --force origin "HEAD:refs/tags/${TAG%%.*}"
