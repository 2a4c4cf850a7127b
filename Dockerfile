FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --no-audit --no-fund
COPY . .
RUN npm run build
RUN npm prune --omit=dev --no-audit --no-fund

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install --directory --owner=node --group=node /data
USER node
VOLUME /data
# A container is reached from outside its own loopback, so it starts only with an API key or --insecure.
ENV DRAY_HOST=0.0.0.0 DRAY_HTTP_PORT=8080 DRAY_DATA_DIR=/data
EXPOSE 50051 8080
HEALTHCHECK --start-period=1m CMD ["node", "-e", "const { DRAY_TLS_CERT, DRAY_HTTP_PORT: port } = process.env; (DRAY_TLS_CERT ? https : http).get({ host: '127.0.0.1', port, path: '/healthz', rejectUnauthorized: false }, (r) => process.exit(r.statusCode === 200 ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
