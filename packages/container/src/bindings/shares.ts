import { TenonError, tokenName, type Token } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

/** Services that are about to be shared. */
export interface Sharing {
  /** Gives each object a function for each service, named after its token, that resolves it. */
  with(...objects: object[]): void
}

/** A shared service as listings show it. */
export interface ShareInfo {
  readonly token: Token
  readonly name: string
  readonly objects: readonly object[]
}

interface Share {
  readonly accessor: () => unknown
  readonly objects: Set<object>
}

/** The functions that a container has put on other objects. */
export class Shares {
  readonly #shares = new Map<Token, Share>()
  readonly #get: (token: Token) => unknown

  constructor(get: (token: Token) => unknown) {
    this.#get = get
  }

  add(tokens: readonly Token[], objects: readonly object[]): void {
    for (const token of tokens) for (const object of objects) this.#assertFree(token, object)
    for (const token of tokens) {
      const share = this.#shares.get(token) ?? this.#open(token)
      for (const object of objects) {
        this.#assertFree(token, object)
        const property = { value: share.accessor, configurable: true, writable: true }
        Object.defineProperty(object, tokenName(token), property)
        share.objects.add(object)
      }
    }
  }

  remove(token: Token): void {
    const share = this.#shares.get(token)
    this.#shares.delete(token)
    for (const object of share?.objects ?? []) {
      const name = tokenName(token)
      if (Reflect.get(object, name) === share?.accessor) Reflect.deleteProperty(object, name)
    }
  }

  list(): ShareInfo[] {
    return [...this.#shares].map(([token, { objects }]) => ({
      token,
      name: tokenName(token),
      objects: [...objects],
    }))
  }

  #open(token: Token): Share {
    // A function that someone kept must stop working too.
    const accessor = (): unknown => {
      if (this.#shares.get(token) === share) return this.#get(token)
      throw new TenonError('TENON_NOT_SHARED', `${tokenName(token)} is no longer shared`, {
        hint: 'Share it again, or get it from the container.',
      })
    }
    const share = { accessor, objects: new Set<object>() }
    this.#shares.set(token, share)
    return share
  }

  #assertFree(token: Token, object: object): void {
    const name = tokenName(token)
    if (this.#shares.get(token)?.objects.has(object)) return
    if (Object.isExtensible(object) && !(name in object)) return
    throw new TenonError(
      'TENON_CANNOT_SHARE',
      `cannot share ${name} with ${describeValue(object)}`,
      {
        hint: `It takes an object that can be extended and has no "${name}". Share an alias instead.`,
      },
    )
  }
}
