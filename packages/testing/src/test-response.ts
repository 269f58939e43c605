import { TenonError } from '@tenonjs/contracts'

/** A response with its whole body read. */
export class TestResponse {
  readonly status: number
  readonly headers: Headers
  readonly bytes: Uint8Array
  readonly text: string

  constructor(response: Response, bytes: Uint8Array) {
    this.status = response.status
    this.headers = response.headers
    this.bytes = bytes
    this.text = new TextDecoder().decode(bytes)
  }

  json<T = unknown>(): T {
    try {
      return JSON.parse(this.text) as T
    } catch (cause) {
      throw new TenonError('TENON_TEST_NOT_JSON', `the ${this.status} response is not JSON`, {
        details: [this.text.slice(0, 500) || 'Its body is empty.'],
        cause,
      })
    }
  }
}
