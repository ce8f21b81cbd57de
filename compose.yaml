# Needs a file .env beside it; docs/operations.md says what goes in it.
x-girassol: &girassol
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://girassol:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/girassol
    REDIS_URL: redis://redis/0
  volumes:
    - files:/data
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_started }

services:
  migrate:
    <<: *girassol
    command: sh -c "girassol migrate && girassol load_catalogue"
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *girassol
    command: girassol serve --no-migrate --host 0.0.0.0
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/readyz')"]
      start_period: 30s

  quick:
    <<: *girassol
    command: celery -A config worker --queues quick --concurrency 2

  bulk:
    <<: *girassol
    command: celery -A config worker --queues bulk --concurrency 3
    stop_grace_period: 2m

  beat:
    <<: *girassol
    command: celery -A config beat

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: girassol
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "girassol"]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # Every job is a row in PostgreSQL, so Redis need keep nothing.
    command: redis-server --save ""

volumes:
  files:
  postgres:
