import { RpcMethod, RpcService } from '@tenonjs/rpc'
import { Broadcaster, WebSocket } from '@tenonjs/websocket'

export class Room {
  static inject = [Broadcaster]

  constructor(broadcaster) {
    this.broadcaster = broadcaster
  }

  open(socket) {
    socket.join('all')
  }

  message(_socket, text) {
    return this.broadcaster.to('all').send(text)
  }
}
WebSocket('/room', { maxMessagesPerSecond: 100_000 })(Room)

export class Calculator {
  add(a, b) {
    return a + b
  }
}
RpcMethod()(Calculator.prototype, 'add')
RpcService({ protocol: 'multiplex' })(Calculator)
