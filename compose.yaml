# A server, two workers and their database. docs/operations.md says how to start it.
x-dray: &dray
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DRAY_DATABASE: postgres://dray@database/dray
    PGPASSWORD: ${DRAY_DATABASE_PASSWORD:?choose a password for the database}
  depends_on:
    database:
      condition: service_healthy

services:
  server:
    <<: *dray
    command: serve
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080

  worker:
    <<: *dray
    command: worker
    deploy:
      replicas: 2

  database:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: dray
      POSTGRES_PASSWORD: ${DRAY_DATABASE_PASSWORD:?choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the temporary server of a first start does not listen on.
      test: pg_isready --host 127.0.0.1 --username dray
      interval: 2s
      retries: 30

volumes:
  database:
