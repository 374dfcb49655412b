# Runs awsRetagger: docker run -v "$PWD/config.json:/home/node/config.json" IMAGE -s3-buckets
FROM node:22-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build -- --no-types && npm prune --omit=dev --omit=peer --ignore-scripts

FROM node:22-slim
COPY --from=build /app /app
USER node
WORKDIR /home/node
ENTRYPOINT ["node", "/app/dist/src/cli/aws-retagger.js"]
