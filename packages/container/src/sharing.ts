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

interface SharedService {
  readonly accessor: () => unknown
  readonly objects: Set<object>
}

/** The accessor functions that `share(…).with(…)` has put on other objects. */
export class SharedServices {
  readonly #services = new Map<Token, SharedService>()
  readonly #get: (token: Token) => unknown

  constructor(get: (token: Token) => unknown) {
    this.#get = get
  }

  add(tokens: readonly Token[], objects: readonly object[]): void {
    for (const token of tokens) for (const object of objects) this.#assertFree(token, object)
    for (const token of tokens) {
      const service = this.#services.get(token) ?? this.#register(token)
      for (const object of objects) {
        // Checked again, since two of the tokens may have the same name.
        this.#assertFree(token, object)
        const property = { value: service.accessor, configurable: true, writable: true }
        Object.defineProperty(object, tokenName(token), property)
        service.objects.add(object)
      }
    }
  }

  remove(token: Token): void {
    const service = this.#services.get(token)
    this.#services.delete(token)
    for (const object of service?.objects ?? []) {
      const name = tokenName(token)
      if (Reflect.get(object, name) === service?.accessor) Reflect.deleteProperty(object, name)
    }
  }

  list(): ShareInfo[] {
    return [...this.#services].map(([token, { objects }]) => ({
      token,
      name: tokenName(token),
      objects: [...objects],
    }))
  }

  #register(token: Token): SharedService {
    // After `unshare`, a reference that someone kept to this function must stop working too.
    const accessor = (): unknown => {
      if (this.#services.get(token) === service) return this.#get(token)
      throw new TenonError('TENON_NOT_SHARED', `${tokenName(token)} is no longer shared`, {
        hint: 'Share it again, or get it from the container.',
      })
    }
    const service = { accessor, objects: new Set<object>() }
    this.#services.set(token, service)
    return service
  }

  #assertFree(token: Token, object: object): void {
    const name = tokenName(token)
    if (this.#services.get(token)?.objects.has(object)) return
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
