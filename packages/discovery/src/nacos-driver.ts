import { ask, withLogin, type DiscoveryDriver, type RegistryOptions } from './driver.js'

/** What a heartbeat gets for an instance that Nacos does not know. */
const NOT_FOUND = 20_404

interface Instance {
  readonly ip: string
  readonly port: number
  readonly enabled?: boolean
  readonly healthy?: boolean
  readonly metadata?: Record<string, string>
}

/** On version 1 of Nacos's HTTP API. */
export function nacosDriver(options: RegistryOptions): DiscoveryDriver {
  const { url, username, password = '', namespace, group: groupName = 'DEFAULT_GROUP' } = options
  const logIn = async (): Promise<string> => {
    const body = new URLSearchParams({ username: username!, password })
    return (
      JSON.parse(await ask(`${url}/nacos/v1/auth/login`, { method: 'POST', body }, options)) as {
        accessToken: string
      }
    ).accessToken
  }
  const signedIn = withLogin(username ? logIn : undefined)
  const call = (method: string, path: string, fields: Record<string, string>): Promise<string> =>
    signedIn((accessToken) => {
      const query = new URLSearchParams({
        ...fields,
        groupName,
        ...(namespace && { namespaceId: namespace }),
        ...(accessToken && { accessToken }),
      })
      return ask(`${url}/nacos/v1/ns/instance${path}?${query.toString()}`, { method }, options)
    })

  return {
    register(serviceName, { host: ip, port, metadata = {} }) {
      const instance = { serviceName, ip, port: String(port), ephemeral: 'true' }
      let isKnown = false
      return {
        async heartbeat() {
          // With no `beat`, Nacos reports a missing instance, and does not make one without its metadata.
          const beat = { ...instance, serviceName: `${groupName}@@${serviceName}` }
          if (
            isKnown &&
            (JSON.parse(await call('PUT', '/beat', beat)) as { code?: number }).code !== NOT_FOUND
          )
            return
          await call('POST', '', { ...instance, metadata: JSON.stringify(metadata) })
          isKnown = true
        },
        async deregister() {
          await call('DELETE', '', instance)
        },
      }
    },
    async nodes(serviceName) {
      const { hosts = [] } = JSON.parse(
        await call('GET', '/list', { serviceName, healthyOnly: 'true' }),
      ) as { hosts?: Instance[] }
      return hosts
        .filter(({ enabled, healthy }) => enabled !== false && healthy !== false)
        .map(({ ip, port, metadata }) => ({ host: ip, port, metadata }))
    },
  }
}
