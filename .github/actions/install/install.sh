#!/usr/bin/env bash
# Unpacks the archive for this runner. action.yml sets REPOSITORY, VERSION and ARCHIVES; the runner sets the rest.
set -euo pipefail

fail() {
    echo "::error::$1"
    exit 1
}

case "$RUNNER_OS $RUNNER_ARCH" in
    "Linux X64") ending=x86_64-unknown-linux-gnu.tar.gz ;;
    "Linux ARM64") ending=aarch64-unknown-linux-gnu.tar.gz ;;
    "macOS X64") ending=x86_64-apple-darwin.tar.gz ;;
    "macOS ARM64") ending=aarch64-apple-darwin.tar.gz ;;
    "Windows X64" | "Windows ARM64") ending=x86_64-pc-windows-msvc.zip ;;
    *) fail "polybib has no archive for $RUNNER_OS on $RUNNER_ARCH" ;;
esac

folder=$(mktemp -d "$RUNNER_TEMP/polybib.XXXXXX")
if [ -n "$ARCHIVES" ]; then
    cp -- "$ARCHIVES"/polybib-*-"$ending" "$folder"
    cd "$folder"
else
    cd "$folder"
    gh release download --repo "$REPOSITORY" --pattern "polybib-*-$ending" --pattern SHA256SUMS -- "$VERSION" ||
        fail "cannot download polybib: the input 'version' must be the tag of a release"
    # macOS has only the second program.
    if command -v sha256sum >/dev/null; then checker=(sha256sum); else checker=(shasum -a 256); fi
    grep -F -- "-$ending" SHA256SUMS | "${checker[@]}" -c - || fail "the archive does not have its checksum"
fi

if [ "$RUNNER_OS" = Windows ]; then unzip -q polybib-*.zip; else tar -xzf polybib-*.tar.gz; fi
cd polybib-*/bin
# Steps in other shells need the Windows form of the path.
if [ "$RUNNER_OS" = Windows ]; then cygpath --windows "$PWD"; else pwd; fi >>"$GITHUB_PATH"
PATH=$PWD:$PATH polybib --setup --yes
