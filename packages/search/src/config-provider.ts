import {
  ServiceProvider,
  TenonError,
  type Application,
  type CommandContext,
  type CommandEntry,
  type ComponentConfig,
} from '@tenonjs/contracts'
import { tableCommand } from '@tenonjs/database/internal'
import { appModels, ModelRuntime, type Definition } from '@tenonjs/model/internal'
import { shape } from '@tenonjs/support'
import { hasComponent } from '@tenonjs/support/component'
import { tableMigration } from './database-engine.js'
import { Indexer, weightsOf, type SearchConfig, type SyncRequest } from './indexer.js'

const searchableModels = (app: Application): Definition[] =>
  appModels(app).filter(({ options }) => options.searchable)

class SearchProvider extends ServiceProvider {
  async register(): Promise<void> {
    const { container, config, app } = this
    const indexer = new Indexer(container)
    container.instance(Indexer, indexer)
    container.get(ModelRuntime).observers.add(indexer)
    if (config.get('search.driver') === 'database' || !hasComponent(config, 'queue')) return

    const { defineJob, Queue } = await import('@tenonjs/queue')
    const job = defineJob<SyncRequest>(
      { name: 'tenon.search.v1', attempts: 10, backoff: '5s' },
      ({ table, connection, keys }, { fail }) => {
        const definition =
          searchableModels(app).find((one) => one.table === table) ??
          fail(`no scanned file exports a searchable model of "${table}"`)
        return indexer.sync(definition, indexer.database(definition, connection), keys)
      },
    )
    config.set('queue.jobs', [...config.get<unknown[]>('queue.jobs'), job])
    indexer.dispatch = (request) => container.get(Queue).dispatch(job, request)
  }

  check(): TenonError[] {
    return searchableModels(this.app).flatMap((definition) =>
      weightsOf(definition)
        .filter(
          ([name]) =>
            definition.findField(name)?.property !== name && !(name in definition.target.prototype),
        )
        .map(
          ([name]) =>
            new TenonError(
              'TENON_INVALID_MODEL',
              `${definition.name} cannot be searched by "${name}"`,
              { hint: 'Name a column or a getter.' },
            ),
        ),
    )
  }
}

/** The models that a command names, by class or by table. With no names, all of them. */
function chosenModels({ app, args }: CommandContext): Definition[] {
  const all = searchableModels(app)
  const names = [args.models ?? []].flat()
  return names.length === 0
    ? all
    : names.map((name) => {
        const found = all.find((one) => one.name === name || one.table === name)
        if (found) return found
        const hint = `There are: ${all.map((one) => one.name).join(', ') || 'none'}.`
        throw new TenonError(
          'TENON_INVALID_MODEL',
          `there is no searchable model ${JSON.stringify(name)}`,
          { hint },
        )
      })
}

const commands: CommandEntry[] = [
  {
    name: 'search:import',
    description: 'Index the rows that models already have',
    arguments: { '[models...]': 'Default: every searchable model' },
    async handle(context) {
      for (const definition of chosenModels(context)) {
        const count = await context.app.container.get(Indexer).import(definition)
        context.output.success(`Indexed ${count} of ${definition.name}`)
      }
    },
  },
  {
    name: 'search:flush',
    description: "Empty models' indexes",
    arguments: { '<models...>': 'Such as Post' },
    async handle(context) {
      for (const definition of chosenModels(context)) {
        await context.app.container.get(Indexer).flush(definition)
        context.output.success(`Emptied the index of ${definition.name}`)
      }
    },
  },
  tableCommand({
    name: 'search:table',
    description: 'Write the migration for the search index',
    migration({ app }) {
      const table = app.config.get<string>('search.table')
      return { name: `create_${table}`, connection: undefined, ...tableMigration(table) }
    },
  }),
]

export function ConfigProvider(): ComponentConfig {
  return {
    providers: [SearchProvider],
    commands,
    search: {
      driver: 'database',
      drivers: {},
      table: 'search_index',
      limit: 1000,
    } satisfies SearchConfig,
    configSchemas: {
      search: shape.object({
        driver: shape.string(),
        drivers: shape.record(shape.anything()),
        table: shape.custom(
          'a name of small letters, digits and "_"',
          (name) => typeof name === 'string' && /^[a-z_][a-z\d_]{0,49}$/.test(name),
        ),
        limit: shape.integer({ min: 1, max: 10_000 }),
      }),
    },
    publish: [
      {
        id: 'config',
        description: 'Search settings',
        source: new URL('../publish/search.ts', import.meta.url),
        destination: 'config/autoload/search.ts',
      },
    ],
  }
}
