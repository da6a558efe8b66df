FROM debian:12-slim AS build
WORKDIR /src
# On its own, so that a change to the source keeps the layer of packages.
COPY scripts/install-packages scripts/
RUN scripts/install-packages build
COPY . .
RUN cmake --preset release \
    && cmake --build --preset release --parallel "$(nproc)" \
    && cmake --install build/release --component programs --prefix /opt/planyard --strip

FROM debian:12-slim
COPY scripts/install-packages /tmp/
RUN /tmp/install-packages runtime \
    && rm -rf /tmp/install-packages /var/lib/apt/lists/* \
    && groupadd --gid 10001 planyard \
    && useradd --uid 10001 --gid planyard --no-log-init --home-dir /var/lib/planyard \
       --shell /usr/sbin/nologin planyard \
    && install --directory --owner planyard --group planyard --mode 700 /var/lib/planyard
COPY --from=build /opt/planyard/bin/ /usr/local/bin/

# On this address the server refuses to start until it is told how to authenticate callers.
ENV PLANYARD_LISTEN=0.0.0.0:50051 \
    PLANYARD_HEALTH_LISTEN=127.0.0.1:50052 \
    PLANYARD_METRICS_LISTEN=0.0.0.0:9464 \
    PLANYARD_STORE=/var/lib/planyard/planyard.db
# Numeric, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /var/lib/planyard
VOLUME ["/var/lib/planyard"]
EXPOSE 50051 9464
# The health port is plain text, so this works with TLS too.
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s \
    CMD ["planyard", "health", "--server", "127.0.0.1:50052"]
ENTRYPOINT ["planyard-server"]
