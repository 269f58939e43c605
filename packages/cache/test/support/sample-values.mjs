import { deserialize, serialize } from 'node:v8'

export class User {
  name = 'Ada'
}

export class Refusal extends Error {}

/** What the entries under `samples/` hold. Add to these; never change one. */
export const values = {
  json: { name: 'Zoë 😀', list: [1, null, false] },
  counter: 42,
  rich: {
    at: new Date(86_400_000),
    map: new Map([[1n, new Set(['a'])]]),
    bytes: Buffer.from([0, 255]),
    view: new Uint8Array([1, 2, 3]).subarray(1),
    none: undefined,
  },
  instance: new User(),
  error: Object.assign(new Refusal('no'), { stack: 'Error: no' }),
  'odd/key \ud800': 'odd',
}

export const settings = { classes: [User, Refusal] }
export const binarySettings = { prefix: 'binary:', serializer: { serialize, deserialize } }
