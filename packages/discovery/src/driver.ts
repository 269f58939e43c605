import { TenonError } from '@tenonjs/contracts'

export interface ServiceNode {
  readonly host: string
  readonly port: number
  readonly metadata?: Readonly<Record<string, string>> | undefined
}

/** One process's entry in a registry. */
export interface Registration {
  /** Makes the entry if it is not there, and renews it. The registry drops one that is not renewed. */
  heartbeat(): Promise<void>
  deregister(): Promise<void>
}

export interface DiscoveryDriver {
  /** Sends nothing yet: the first heartbeat does. */
  register(service: string, node: ServiceNode): Registration
  /** Throws if the registry cannot tell. */
  nodes(service: string): Promise<ServiceNode[]>
}

export interface RegistryOptions {
  readonly url: string
  readonly username: string | undefined
  readonly password: string | undefined
  readonly namespace: string | undefined
  readonly group: string | undefined
  readonly ttlSeconds: number
  readonly timeoutMs: number
}

/** Sends one request to a registry. An error has only the status, since the URL may hold a token. */
export async function ask(
  url: string,
  init: RequestInit,
  { timeoutMs }: RegistryOptions,
): Promise<string> {
  const response = await fetch(url, { ...init, signal: AbortSignal.timeout(timeoutMs) })
  const text = await response.text()
  if (!response.ok)
    throw new TenonError('TENON_DISCOVERY_FAILED', `the registry answered ${response.status}`)
  return text
}

/** Runs requests with a token, which is asked for at first and again after any failure. */
export function withLogin(
  logIn: (() => Promise<string>) | undefined,
): <T>(work: (token?: string) => Promise<T>) => Promise<T> {
  let token: Promise<string> | undefined
  return async (work) => {
    try {
      return await work(await (token ??= logIn?.()))
    } catch (error) {
      token = undefined
      throw error
    }
  }
}
