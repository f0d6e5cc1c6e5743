# shellcheck shell=bash
# The Dockerfile builds for the architecture that this machine is not. It compiles
# everything once more, so it runs only when it is named.

# The last value is the machine's number in an ELF header.
if [[ $(dpkg --print-architecture) == amd64 ]]; then set -- arm64 183; else set -- amd64 62; fi
build_product "$1" other
expect "the image's architecture" "$(buildah inspect --type image localhost/other:e2e | jq --raw-output .OCIv1.architecture)" "$1"
expect "the program's machine" "$(od -An -j18 -N2 -tu2 "$(image_root other)/sggm-step" | xargs)" "$2"
