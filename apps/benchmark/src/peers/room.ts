// Sends each message to every socket, with ws or, given the argument, with Socket.IO.
import { createServer } from 'node:http'

const server = createServer()

if (process.argv.includes('socket.io')) {
  const io = new (await import('socket.io')).Server(server, { path: '/room' })
  io.on('connection', (socket) => {
    void socket.join('all')
    socket.on('message', (text: string) => io.to('all').emit('message', text))
  })
} else {
  const sockets = new (await import('ws')).WebSocketServer({ server })
  sockets.on('connection', (socket) =>
    socket.on('message', (bytes) =>
      sockets.clients.forEach((client) => client.send(bytes, { binary: false })),
    ),
  )
}
server.listen(Number(process.env.PORT), process.env.HOST)
