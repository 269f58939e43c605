import {
  ask,
  withLogin,
  type DiscoveryDriver,
  type RegistryOptions,
  type ServiceNode,
} from './driver.js'

const base64 = (text: string): string => Buffer.from(text).toString('base64')

/** On etcd's JSON gateway. Each process has a key under a lease of its own, so workers can leave one by one. */
export function etcdDriver(options: RegistryOptions): DiscoveryDriver {
  const { url, username: name, password, namespace = 'tenon', ttlSeconds } = options
  const post = async <T>(path: string, body: object, token?: string): Promise<T> =>
    JSON.parse(
      await ask(
        `${url}/v3/${path}`,
        {
          method: 'POST',
          body: JSON.stringify(body),
          headers: token ? { authorization: token } : {},
        },
        options,
      ),
    ) as T
  const signedIn = withLogin(
    name
      ? async () => (await post<{ token: string }>('auth/authenticate', { name, password })).token
      : undefined,
  )
  const call = <T>(path: string, body: object): Promise<T> =>
    signedIn((token) => post<T>(path, body, token))
  // `v1` is the version of the values' format.
  const folderOf = (service: string): string =>
    `/${namespace}/services/v1/${encodeURIComponent(service)}`

  return {
    register(service, node) {
      let lease: string | undefined
      return {
        async heartbeat() {
          if (
            lease &&
            Number(
              (await call<{ result?: { TTL?: string } }>('lease/keepalive', { ID: lease })).result
                ?.TTL,
            ) > 0
          )
            return
          const { ID } = await call<{ ID: string }>('lease/grant', { TTL: ttlSeconds })
          await call('kv/put', {
            key: base64(`${folderOf(service)}/${ID}`),
            value: base64(JSON.stringify(node)),
            lease: ID,
          })
          lease = ID
        },
        async deregister() {
          if (lease) await call('lease/revoke', { ID: lease })
        },
      }
    },
    async nodes(service) {
      // `0` is the character after `/`.
      const range = {
        key: base64(`${folderOf(service)}/`),
        range_end: base64(`${folderOf(service)}0`),
        limit: 10_000,
      }
      const { kvs = [] } = await call<{ kvs?: { value: string }[] }>('kv/range', range)
      return kvs.map(
        ({ value }) => JSON.parse(Buffer.from(value, 'base64').toString()) as ServiceNode,
      )
    },
  }
}
