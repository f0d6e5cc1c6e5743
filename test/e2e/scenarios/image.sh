# shellcheck shell=bash
# The image holds the program and the public authorities, and runs as a numeric user.

root=$(image_root sggm-step)
expect "the image's files" "$(cd "$root" && find . ! -type d | sort | xargs)" "./etc/ssl/certs/ca-certificates.crt ./sggm-step"
expect "the mode of /tmp" "$(stat --format %a "$root/tmp")" 1777
expect "the image's user" "$(buildah inspect --type image localhost/sggm-step:e2e | jq --raw-output .OCIv1.config.User)" 65532:65532

version=$(chroot --userspec 65532:65532 "$root" /sggm-step --version)
expect "the chart's appVersion" "$(helm show chart charts/sggm-step | sed -n 's/^appVersion: //p')" "${version##* }"
note "the image holds $(du -sm "$root" | cut -f1) MiB"
