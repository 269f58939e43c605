import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { TenonError, type Class, type CommandEntry } from '@tenonjs/contracts'
import { Database } from '@tenonjs/database'
import { env, isClass } from '@tenonjs/support'
import { kebabCase } from '@tenonjs/support/internal'

/** The default export of a file in `database/seeders`. The container builds it. */
export interface Seeder {
  run(): unknown
}

const FOLDER = 'database/seeders'

const refused = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_SEED_REFUSED', summary, { hint })

const stem = (name: string): string => kebabCase(name).replace(/-seeder$/, '')

export const seed: CommandEntry = {
  name: 'db:seed',
  description: `Run the seeders in ${FOLDER}, in the order of their names`,
  arguments: { '[names...]': 'Only these, in this order' },
  options: { '--force': 'Run in production too' },
  async handle({ app, args, options, output }) {
    if (env('NODE_ENV') === 'production' && !options.force)
      throw refused('NODE_ENV is production', 'To seed this database all the same, add --force.')
    const folder = join(app.paths.base, FOLDER)
    const built = join(app.paths.code, FOLDER)
    const files = [folder, built].flatMap((one) => (existsSync(one) ? readdirSync(one) : []))
    const all = [
      ...new Set(files.flatMap((file) => /^([^.].*)(?<!\.d)\.[cm]?[jt]s$/.exec(file)?.[1] ?? [])),
    ].toSorted()
    const chosen = [args.names ?? []].flat().map((name) => {
      const file = all.find((one) => stem(one) === stem(name))
      if (!file)
        throw refused(
          `there is no seeder ${JSON.stringify(name)}`,
          `There are: ${all.join(', ') || 'none'}.`,
        )
      return file
    })
    if (all.length === 0) output.line('No seeders. Write one with gen:seeder.')

    for (const name of chosen.length > 0 ? chosen : all) {
      const target = (await app.import(`${FOLDER}/${name}`))?.default
      if (!isClass(target) || !('run' in target.prototype))
        throw refused(
          `${FOLDER}/${name} exports no seeder`,
          'Write: export default class { async run() {…} }',
        )
      const seeder = await app.container.getAsync(target as Class<Seeder>)
      await app.container.get(Database).transaction(() => seeder.run(), { timeout: '1h' })
      output.success(`Seeded ${name}`)
    }
  },
}
