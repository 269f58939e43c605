import { TenonError } from '@tenonjs/contracts'

/** A message, encoded once for all who get it. */
export interface Payload {
  readonly bytes: Buffer
  readonly binary: boolean
}

export interface Member {
  readonly id?: string
  deliver(payload: Payload): void
}

const MAX_NAME_LENGTH = 200

export function toPayload(data: unknown): Payload {
  if (data instanceof Uint8Array) return { bytes: Buffer.from(data), binary: true }
  return {
    bytes: Buffer.from(typeof data === 'string' ? data : (JSON.stringify(data) ?? 'null')),
    binary: false,
  }
}

export function assertRoom(room: string): void {
  if (typeof room !== 'string' || room.length > MAX_NAME_LENGTH)
    throw new TenonError(
      'TENON_INVALID_OPTIONS',
      `the name of a room must be text of ${MAX_NAME_LENGTH} characters at most`,
    )
}

/** Who is in which room, in this process. */
export class Rooms {
  readonly #members = new Map<string, Set<Member>>()

  join(room: string, member: Member): void {
    assertRoom(room)
    this.#members.set(room, (this.#members.get(room) ?? new Set()).add(member))
  }

  leave(room: string, member: Member): void {
    const members = this.#members.get(room)
    if (members?.delete(member) && members.size === 0) this.#members.delete(room)
  }

  deliver(room: string, payload: Payload, except: string | undefined): void {
    for (const member of this.#members.get(room) ?? [])
      if (except === undefined || member.id !== except) member.deliver(payload)
  }
}
