FROM node:22-slim AS build
WORKDIR /app
COPY package*.json ./
RUN npm ci
COPY . .
RUN npm run build && npm prune --omit=dev

FROM node:22-slim
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=9501
COPY --from=build /app .
# The one folder that the app may write to. Mount a volume here to keep sessions and files.
RUN mkdir -p storage && chown -R node:node storage
USER node
EXPOSE 9501
# Not through a package manager or a shell, so that SIGTERM reaches the server and it drains.
CMD ["node", "node_modules/@tenonjs/cli/bin/tenon.js", "start"]
