// For Tenon's own packages. Nothing here is promised to stay.
export { reconnectingClient } from './redis.js'
