import 'reflect-metadata'
import assert from 'node:assert/strict'
import { BATCH_SIZE, serveRounds, type Batch } from './worker.js'

class Clock {}
class Logger {}
class Database {}
class Templates {}
class Transport {}
class Repository {
  constructor(readonly database: Database) {}
}
class Mailer {
  constructor(
    readonly templates: Templates,
    readonly transport: Transport,
  ) {}
}
class Audit {
  constructor(
    readonly clock: Clock,
    readonly logger: Logger,
  ) {}
}
class Orders {
  constructor(
    readonly repository: Repository,
    readonly mailer: Mailer,
  ) {}
}
class Service {
  constructor(
    readonly orders: Orders,
    readonly audit: Audit,
  ) {}
}

type Class = new (...args: never[]) => object

const GRAPH = new Map<Class, Class[]>([
  [Clock, []],
  [Logger, []],
  [Database, []],
  [Templates, []],
  [Transport, []],
  [Repository, [Database]],
  [Mailer, [Templates, Transport]],
  [Audit, [Clock, Logger]],
  [Orders, [Repository, Mailer]],
  [Service, [Orders, Audit]],
])

// What the compiler records for a decorated class. Each container then applies its own decorator.
for (const [type, parameters] of GRAPH)
  Reflect.defineMetadata('design:paramtypes', parameters, type)

function resolves(shared: boolean, resolve: () => Service): Batch {
  const byHand = (type: Class): object => Reflect.construct(type, GRAPH.get(type)!.map(byHand))
  assert.deepEqual(resolve(), byHand(Service))
  let last = resolve()
  assert.equal(resolve().audit.clock === last.audit.clock, shared)
  return () => {
    for (let count = 0; count < BATCH_SIZE; count++) {
      const next = resolve()
      if ((next === last) !== shared) throw new Error('The scope was not kept')
      last = next
    }
    return BATCH_SIZE
  }
}

serveRounds<{ shared: boolean }>({
  async Tenon({ shared }) {
    const { Container, Injectable } = await import('@tenonjs/container')
    const container = new Container()
    for (const type of GRAPH.keys()) Injectable({ scope: shared ? 'singleton' : 'transient' })(type)
    return resolves(shared, () => container.get(Service))
  },
  async tsyringe({ shared }) {
    const { container, injectable, singleton } = await import('tsyringe')
    for (const type of GRAPH.keys()) (shared ? singleton() : injectable())(type as new () => object)
    return resolves(shared, () => container.resolve(Service))
  },
  async inversify({ shared }) {
    const { Container, injectable } = await import('inversify')
    const container = new Container({ defaultScope: shared ? 'Singleton' : 'Transient' })
    for (const type of GRAPH.keys()) {
      injectable()(type)
      container.bind(type as new () => object).toSelf()
    }
    return resolves(shared, () => container.get(Service))
  },
  async awilix({ shared }) {
    const { asClass, createContainer } = await import('awilix')
    const container = createContainer({ injectionMode: 'CLASSIC' })
    const lifetime = shared ? 'SINGLETON' : 'TRANSIENT'
    for (const type of GRAPH.keys()) {
      container.register(type.name.toLowerCase(), asClass(type as new () => object, { lifetime }))
    }
    return resolves(shared, () => container.resolve<Service>('service'))
  },
})
