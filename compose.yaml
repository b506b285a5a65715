# Two replicas on PostgreSQL. docs/operating.md says what to prepare.
x-replica: &replica
  build: .
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    RSPD_DATABASE: Host=postgres;Database=rspd;Username=rspd;Password=${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    RSPD_TLS_CERT: /tls/cert.pem
    RSPD_TLS_KEY: /tls/key.pem
    RSPD_LOG_FORMAT: json
  volumes: [./tls:/tls:ro]
  mem_limit: 1g
  restart: unless-stopped

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: rspd
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=rspd]
      interval: 2s
    restart: unless-stopped
  rspd-1:
    <<: *replica
    ports: ["50051:50051", "8080:8080"]
  rspd-2:
    <<: *replica
    ports: ["50052:50051", "8081:8080"]

volumes:
  postgres:
