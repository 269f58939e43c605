import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { TenonError, type Application } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { migrationFolder, moduleNames } from './migration-files.js'

const STAMPED = /^(\d{14})_(.*)$/

/** `CreateUsers` and `create-users` become `create_users`. */
export function migrationName(name: string): string {
  if (!/^[a-z\d][\w -]{0,99}$/i.test(name)) {
    throw new TenonError(
      'TENON_INVALID_MIGRATION',
      `${describeValue(name)} cannot name a migration`,
      {
        hint: 'Use up to 100 letters, digits and underscores, such as create_users.',
      },
    )
  }
  return name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|[ -]+/g, '_').toLowerCase()
}

/**
 * Writes `database/migrations/<UTC time>_<name>`, as `.ts` if `app.paths.compiled` and else as `.js`.
 * It sorts after every migration there. A name that is already taken is refused.
 * @returns the file's path from the app's folder.
 */
export async function writeMigration(
  app: Application,
  name: string,
  source: string,
  options: { readonly connection?: string | undefined } = {},
): Promise<string> {
  const title = migrationName(name)
  const folder = migrationFolder(app, options.connection)
  let stamp = Number(new Date().toISOString().replaceAll(/\D/g, '').slice(0, 14))
  for (const existing of moduleNames(app.paths.base, folder)) {
    const [, time = 0, existingTitle] = STAMPED.exec(existing) ?? []
    if (existingTitle === title) {
      throw new TenonError('TENON_MIGRATION_EXISTS', `${folder}/${existing} already exists`, {
        hint: 'Edit that migration if it has not run yet, or choose another name.',
      })
    }
    stamp = Math.max(stamp, Number(time) + 1)
  }
  const file = `${folder}/${stamp}_${title}.${app.paths.compiled ? 'ts' : 'js'}`
  await mkdir(join(app.paths.base, folder), { recursive: true })
  await writeFile(join(app.paths.base, file), source, { flag: 'wx' })
  return file
}
