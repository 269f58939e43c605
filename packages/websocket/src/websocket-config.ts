import { shape, type Duration, type Shape, type Size } from '@tenonjs/support'

export interface WebSocketLimits {
  /** A larger message closes the socket with 1009. */
  readonly maxMessageSize?: Size
  /** More messages in one second close it with 1008. */
  readonly maxMessagesPerSecond?: number
  /** A client that leaves more than this unread is dropped. */
  readonly maxUnsent?: Size
  /** How many rooms one socket may be in. */
  readonly maxRooms?: number
  /** Other sites whose pages may connect with the visitor's cookies: `'https://app.example'`. */
  readonly origins?: readonly string[]
}

/** The `websocket` config section. */
export interface WebSocketConfig extends WebSocketLimits {
  /** Between pings. A client that has not answered by the next one is dropped. */
  readonly heartbeat?: Duration
  /** For each worker. One more gets a 503. */
  readonly maxConnections?: number
  readonly broadcast?: {
    readonly driver?: 'workers' | 'redis' | (string & {})
    readonly connection?: string
    readonly channel?: string
  }
}

export const LIMIT_KEYS: Readonly<Record<keyof WebSocketLimits, Shape>> = {
  maxMessageSize: shape.size(),
  maxMessagesPerSecond: shape.integer({ min: 1 }),
  maxUnsent: shape.size(),
  maxRooms: shape.integer({ min: 1 }),
  origins: shape.list(
    shape.custom(
      'an origin such as https://app.example',
      (url) => typeof url === 'string' && URL.canParse(url) && new URL(url).origin === url,
    ),
  ),
}

export const webSocketShape: Shape = shape.object({
  ...LIMIT_KEYS,
  heartbeat: shape.positiveDuration(),
  maxConnections: shape.integer({ min: 1 }),
  broadcast: shape.object({
    driver: shape.oneOf('workers', 'redis'),
    connection: shape.string(),
    channel: shape.string(),
  }),
})
