import { authorize } from '@tenonjs/auth'
import { Middleware } from '@tenonjs/http-server'
import { WebSocket, type Socket } from '@tenonjs/websocket'
import { Ticket } from '../models/ticket.js'

/** Tells an open page that its ticket has changed. The page then fetches itself again. */
@WebSocket('/tickets/{ticket}/live')
@Middleware('web', 'auth')
export class TicketSocket {
  async open(socket: Socket): Promise<void> {
    const ticket = await Ticket.findOrFail(socket.request.params.ticket!)
    await authorize('view', ticket)
    socket.join(ticket.room)
    // Covers what changed while the page was not connected.
    socket.send({ event: 'joined' })
  }
}
