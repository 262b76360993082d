# echo "MYSQL_PASSWORD=$(openssl rand -hex 16)" >> .env
# docker compose up --detach
#
# Any OLMO_* setting can go in .env too. docs/deployment.md has the rest.
services:
  web:
    build: .
    restart: unless-stopped
    stop_grace_period: 65s
    ports:
      - "127.0.0.1:${PORT:-8000}:8000"
    env_file: .env
    environment:
      OLMO_DATABASE_URL: "mysql+pymysql://olmo:${MYSQL_PASSWORD:?put a password of letters and digits in .env}@mysql/olmo"
      OLMO_REDIS_URL: redis://redis:6379/0
    volumes:
      - data:/data
    depends_on:
      mysql:
        condition: service_healthy
      redis:
        condition: service_healthy

  mysql:
    image: mysql:8.4
    restart: unless-stopped
    environment:
      MYSQL_DATABASE: olmo
      MYSQL_USER: olmo
      MYSQL_PASSWORD: "${MYSQL_PASSWORD:?put a password of letters and digits in .env}"
      MYSQL_RANDOM_ROOT_PASSWORD: "yes"
    volumes:
      - mysql:/var/lib/mysql
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on its socket.
      test: ["CMD", "mysqladmin", "ping", "--host=127.0.0.1", "--silent"]
      interval: 5s
      retries: 30

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--maxmemory", "64mb", "--maxmemory-policy", "volatile-ttl"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 10

volumes:
  data:
  mysql:
