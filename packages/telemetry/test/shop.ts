import { preparedApp } from '@tenonjs-internal/test-support/prepared-app'

const SHOP = `import { Cache } from '@tenonjs/cache'
import { Injectable } from '@tenonjs/container'
import { Logger } from '@tenonjs/contracts'
import { Database, sql } from '@tenonjs/database'
import { Controller, GetMapping } from '@tenonjs/http-server'
import { Mailer } from '@tenonjs/mail'
import { Job, Queue } from '@tenonjs/queue'
import { Counter, Histogram, Metrics, Trace } from '@tenonjs/telemetry'

@Job({ name: 'receipt' }) export class Receipt {
  constructor(private readonly mailer: Mailer, private readonly logger: Logger) {}
  async handle() {
    await this.mailer.send({ to: 'canary@example.com', subject: 'canary', text: 'canary' })
    this.logger.info('Receipt sent')
  }
}

@Injectable() export class Prices {
  constructor(private readonly db: Database) {}
  @Trace() @Counter('prices.read') @Histogram('prices.time', { buckets: [1, 9] })
  async read(id: string) { await sql\`select \${id} as a, 'canary' as b, 31337 as c\`.execute(this.db) }
}

@Controller() export class Shop {
  constructor(private readonly prices: Prices, private readonly cache: Cache, private readonly queue: Queue, private readonly logger: Logger, private readonly metrics: Metrics) {}
  @GetMapping('/orders/{id}') async order(id: string) {
    await this.cache.remember(id, '1m', () => id)
    for (let line = 0; line < 3; line++) await this.prices.read(id)
    if (process.env.PARTNER) await fetch(process.env.PARTNER + '/stock?key=canary')
    await this.queue.dispatch(Receipt)
    this.logger.info('Order <shown>')
  }
  @GetMapping('/hit') hit() {
    this.metrics.counter('hits').add()
    this.metrics.gauge('awake').set(1)
    return process.pid
  }
  @GetMapping('/fail') fail() { throw new RangeError('canary') }
}`

const packages = ['cli', 'http-server', 'telemetry', 'database', 'cache', 'queue', 'mail']

/** An app that uses most packages, with `canary` wherever a value could leak. */
export const shop = preparedApp({ 'app/shop.ts': SHOP }, { packages, typescript: true }, [
  'queue:table',
  'migrate',
])
