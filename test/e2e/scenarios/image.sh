# shellcheck shell=bash
# The image holds the program, its notices and the public authorities, and runs as a numeric user.
# It has the version of its release, whose packaged chart finds it and runs it.
: "${work:?}" "${bucket:?}"

root=$(image_root sggm-step)
expect "the image's files" "$(cd "$root" && find . ! -type d | sort | xargs)" \
  "./etc/ssl/certs/ca-certificates.crt ./sggm-step ./usr/share/doc/sggm-step/THIRD_PARTY_NOTICES.txt ./usr/share/doc/sggm-step/sbom.cdx.json"
expect "the mode of /tmp" "$(stat --format %a "$root/tmp")" 1777
expect "the image's user" "$(buildah inspect --type image localhost/sggm-step:e2e | jq --raw-output .OCIv1.config.User)" 65532:65532

argument() { sed -n "s/^--build-arg=$1=//p" "$work/release/image.args"; }
version=$(argument VERSION) commit=$(argument COMMIT)
expect "the program's version" "$(chroot --userspec 65532:65532 "$root" /sggm-step --version)" "sggm-step version $version+${commit:0:12}"
expect "the image's labels" "$(buildah inspect --type image localhost/sggm-step:e2e |
  jq --raw-output '.OCIv1.config.Labels | [.["org.opencontainers.image." + ("version", "revision", "created")]] | join(" ")')" \
  "$version $commit $(argument CREATED)"

ctr --namespace k8s.io images tag localhost/sggm-step:e2e "localhost/sggm-step:$version"
helm install packaged "$work/release/sggm-step-$version.tgz" --values test/e2e/config/values.yaml --set image.tag=
upload examples/marks.csv marks.csv
workflow=$(submit --template packaged --input s3://lab/marks.csv --output s3://lab/packaged)
ends "$workflow" Succeeded
expect "the manifest's commit" "$(jq --raw-output .commit "$bucket/packaged/manifest.json")" "$commit"
helm uninstall packaged
note "the image holds $(du -sm "$root" | cut -f1) MiB"
