import { Agent, get } from 'node:http'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'

/** A plain JavaScript app that prints its process events, with settings for `server`. */
export function servingApp(server = {}) {
  return tempApp(
    {
      'config/version.js': 'export default "v1"',
      'config/config.js': `
      const say = (event) => console.log([event.constructor.name, event.signal, event.index, event.reason, 'pid=' + process.pid].filter((x) => x !== undefined).join(' '))
      export default {
        server: ${JSON.stringify(server)},
        listeners: [{ event: ['WorkerStarted', 'WorkerStopping', 'SignalReceived'], handle: say }],
        dependencies: [{ provide: 'db', useFactory: async () => ({
          open: true,
          dispose() {
            this.open = false
            console.log('disposed')
            if (process.env.HANG) return new Promise(() => {})
          },
        }) }],
      }`,
      'config/routes.js': `
      import { setTimeout as sleep } from 'node:timers/promises'
      import version from './version.js'
      export default (router, app) => {
        router.get('/', () => version)
        router.get('/slow/{ms}', async (request) => {
          console.log('handling')
          await sleep(Number(request.route('ms')))
          return { open: app.container.get('db').open }
        })
        router.get('/crash', () => void setTimeout(() => { throw new Error('stray') }))
      }`,
    },
    { packages: ['http-server'] },
  )
}

/** Keeps a few keep-alive connections busy, with no retries, until `stop()` or for a minute. */
export function load(url) {
  const agent = new Agent({ keepAlive: true })
  const answers = new Set<string>()
  const failures: string[] = []
  let count = 0
  let until = Date.now() + 60_000
  const once = () =>
    new Promise<void>((done) => {
      const fail = (error) => done(void failures.push(error.code ?? error.message))
      get(url, { agent }, (response) => {
        response.toArray().then((chunks) => {
          count++
          answers.add(`${response.statusCode} ${chunks.join('')}`)
          done()
        }, fail)
      }).on('error', fail)
    })
  const loops = Array.from({ length: 8 }, async () => {
    while (Date.now() < until && failures.length < 100) await once()
  })
  return {
    answers,
    count: () => count,
    async stop() {
      until = 0
      await Promise.all(loops)
      agent.destroy()
      return failures
    },
  }
}
