import { randomUUID } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ServerProcess } from '@tenonjs-internal/test-support/server-process'
import { run } from './shell.js'
import { toolsFolder } from './tools.js'

export interface Registry {
  readonly url: string
  readonly log: string
}

const LOG_WAIT_MS = 30_000
/** What a machine may need to reach its own registry. */
const NETWORK_VARIABLE = /^(NODE_EXTRA_CA_CERTS|https?_proxy|no_proxy)$/i

/** A verdaccio on loopback that hosts Tenon's packages and proxies all others. */
export async function startRegistry(): Promise<Registry & { stop(): Promise<void> }> {
  const uplink = (await run('npm config get registry', {})).trim()
  const hosted = { access: '$all', publish: '$all' }
  const network = Object.entries(process.env).filter(([name]) => NETWORK_VARIABLE.test(name))
  const server = await ServerProcess.start({
    program: 'env',
    ready: /listening/,
    args({ folder, port }) {
      const config = {
        storage: join(folder, 'storage'),
        uplinks: { machine: { url: uplink, maxage: '1h', timeout: '120s', max_fails: 100 } },
        packages: {
          '@tenonjs/*': hosted,
          'create-tenon': hosted,
          '**': { access: '$all', proxy: 'machine' },
        },
        web: { enable: false },
        log: { type: 'file', path: join(folder, 'requests.log'), format: 'json', level: 'http' },
      }
      writeFileSync(join(folder, 'config.json'), JSON.stringify(config))
      const variables = network.map((pair) => pair.join('='))
      return [
        ...variables,
        'node',
        join(toolsFolder, 'serve-registry.cjs'),
        'config.json',
        String(port),
      ]
    },
  })
  return {
    url: `http://127.0.0.1:${server.port}/`,
    log: join(server.folder, 'requests.log'),
    stop: () => server.stop(),
  }
}

/** The path of every request so far. */
export async function requests({ url, log }: Registry): Promise<string[]> {
  // The log is written in order but not at once, so wait for a request of our own to show in it.
  const marker = `-/ping?${randomUUID()}`
  await (await fetch(url + marker)).text()
  for (const deadline = Date.now() + LOG_WAIT_MS; Date.now() < deadline;) {
    const text = readFileSync(log, 'utf8')
    if (text.includes(marker)) {
      const paths = [...text.matchAll(/"url":"(\/[^"]*)"/g)].map((match) => match[1]!)
      return [...new Set(paths.map(decodeURIComponent))]
    }
    await new Promise((resolve) => setTimeout(resolve, 100))
  }
  throw new Error('The registry does not log its requests.')
}
