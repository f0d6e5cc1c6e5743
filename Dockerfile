# docker buildx build --platform linux/amd64,linux/arm64 --tag REGISTRY/sggm-step:0.1.0 --push .

# Any image with Go and /etc/ssl/certs/ca-certificates.crt will do.
ARG GO_IMAGE=golang:1.26

# Go cross-compiles, so no platform needs emulation.
FROM --platform=$BUILDPLATFORM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
COPY cmd cmd
COPY pkg pkg
ARG TARGETOS TARGETARCH
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags='-s -w' -o /out/sggm-step ./cmd/sggm-step \
    && mkdir -m 1777 /out/tmp

FROM scratch
LABEL org.opencontainers.image.title="sggm-step" \
      org.opencontainers.image.description="Stratified Gaussian graphical models for expression data"
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/ /
USER 65532:65532
ENTRYPOINT ["/sggm-step"]
