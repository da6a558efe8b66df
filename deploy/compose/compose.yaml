# One server with its store and monitoring, for one machine. Run ./make-secrets first.
name: planyard

services:
  planyard:
    build: ../..
    environment:
      PLANYARD_TOKENS: /run/secrets/tokens
      PLANYARD_STORE: postgresql://planyard@postgres/planyard
      PGPASSWORD: ${POSTGRES_PASSWORD:?run make-secrets first}
      PLANYARD_MAX_TIME_LIMIT: 5m
      PLANYARD_DRAIN_TIME: 5m
    secrets: [tokens]
    ports: ["127.0.0.1:50051:50051"]
    depends_on:
      postgres: {condition: service_healthy}
    # The drain time, and a little for the exit.
    stop_grace_period: 310s
    mem_limit: 4g
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: planyard
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run make-secrets first}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the temporary server of the first start answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=planyard]
      interval: 2s
      retries: 30
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ../prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run make-secrets first}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/planyard.json
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    restart: unless-stopped

secrets:
  tokens:
    file: secrets/tokens

volumes:
  postgres:
  prometheus:
  grafana:
