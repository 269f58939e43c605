/** Turns values into text or bytes and back. It should throw for what it cannot bring back. */
export interface Serializer<Data extends string | Uint8Array = string | Uint8Array> {
  serialize(value: unknown): Data
  /** Gets a string if `serialize` gave one, and a Buffer if it gave bytes. */
  deserialize(data: Data): unknown
}
