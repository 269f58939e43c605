export const address = { host: '127.0.0.1', port: Number(process.env.PORT) }
