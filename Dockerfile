# docs/release.md has the command that builds this. VERSION, COMMIT and CREATED come from .ci/release.

# Any image with Go and /etc/ssl/certs/ca-certificates.crt will do. It gives the program its runtime and its authorities.
ARG GO_IMAGE=golang:1.26.8@sha256:6c2a5538f964f1c82f97ad14988bf05de100d922d159d0e398b54c7b0ca0c6c9

# Go cross-compiles, so no platform needs emulation.
FROM --platform=$BUILDPLATFORM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
COPY cmd cmd
COPY pkg pkg
ARG TARGETOS TARGETARCH VERSION COMMIT
ARG STAMP=github.com/sggm-step/sggm-step/pkg/pipeline
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 GOAMD64=v1 GOARM64=v8.0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags="-s -w -X $STAMP.release=$VERSION -X $STAMP.commit=$COMMIT" -o /out/sggm-step ./cmd/sggm-step \
    && CGO_ENABLED=0 go run -trimpath ./pkg/internal/dev/notices /out/sggm-step /out/usr/share/doc/sggm-step \
    && mkdir -m 1777 /out/tmp

FROM scratch
ARG VERSION=0.0.0-devel COMMIT CREATED
LABEL org.opencontainers.image.title="sggm-step" \
      org.opencontainers.image.description="Stratified Gaussian graphical models for expression data" \
      org.opencontainers.image.version="$VERSION" \
      org.opencontainers.image.revision="$COMMIT" \
      org.opencontainers.image.created="$CREATED"
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/ /
USER 65532:65532
ENTRYPOINT ["/sggm-step"]
