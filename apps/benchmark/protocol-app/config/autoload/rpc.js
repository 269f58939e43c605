export default { servers: { multiplex: { port: Number(process.env.RPC_PORT ?? 0) } } }
