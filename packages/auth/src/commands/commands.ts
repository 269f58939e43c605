import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { TenonError, type CommandContext, type CommandEntry } from '@tenonjs/contracts'
import { classGenerator, importPeer, writeGenerated } from '@tenonjs/support/component'
import { pascalCase } from '@tenonjs/support/internal'
import type { AuthSettings } from '../auth-config.js'
import { tableMigration, TokenStore } from '../token-store.js'

const TABLE_COMMAND = {
  name: 'auth:table',
  description: 'Write the migration for the table of tokens',
}
const PAGES = fileURLToPath(new URL('../../publish/pages', import.meta.url))
const PAGES_NEED = ['database', 'model', 'mail', 'session', 'view']

async function writeTable(context: CommandContext): Promise<unknown> {
  const { tableCommand } = await importPeer(() => import('@tenonjs/database/internal'), {
    name: '@tenonjs/database',
    neededBy: TABLE_COMMAND.name,
  })
  const { table, connection } = context.app.config.get<AuthSettings>('auth')
  return tableCommand({
    ...TABLE_COMMAND,
    migration: () => ({ name: `create_${table}`, connection, ...tableMigration(table) }),
  }).handle(context)
}

async function writePages(context: CommandContext): Promise<void> {
  const { app, output } = context
  const refuse = (summary: string, hint: string): never => {
    throw new TenonError('TENON_GENERATE_REFUSED', summary, { hint })
  }
  if (!app.paths.compiled)
    refuse('gen:auth writes TypeScript, and this app has no tsconfig.json', 'Add one.')
  const folders = createRequire(join(app.paths.base, 'package.json')).resolve.paths('zod') ?? []
  const isInstalled = (name: string): boolean =>
    folders.some((folder) => existsSync(join(folder, name)))
  const missing = PAGES_NEED.filter((name) => !isInstalled(`@tenonjs/${name}`))
  const steps = [
    ...(missing.length > 0 ? [`\`tenon add ${missing.join(' ')}\``] : []),
    ...(isInstalled('zod') ? [] : ['`npm install zod`']),
  ]
  if (steps.length > 0)
    refuse('the pages need packages that this app does not have', `Run ${steps.join(' and ')}.`)

  const migrations = join(app.paths.base, 'database/migrations')
  const hasMigration = (name: string): boolean =>
    existsSync(migrations) && readdirSync(migrations).some((file) => file.includes(`_${name}.`))
  // The ending keeps the repository's own tools from taking the templates for its code.
  const templates = readdirSync(PAGES, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.txt'),
  )
  const { 'create_users.ts': migration, ...files } = Object.fromEntries(
    templates.map((file) => [file.slice(0, -4), readFileSync(join(PAGES, file), 'utf8')]),
  )
  writeGenerated(files, context)
  if (hasMigration('create_users'))
    output.warn(
      'The app has a create_users migration. Give its table the columns of app/models/user.ts.',
    )
  else
    output.success(
      `Created ${await (await import('@tenonjs/database')).writeMigration(app, 'create_users', migration!)}`,
    )
  if (!hasMigration(`create_${app.config.get<string>('auth.table')}`)) await writeTable(context)
  output.line('Run `tenon migrate`, and open /register.')
}

export const commands: CommandEntry[] = [
  { ...TABLE_COMMAND, boot: false, handle: writeTable },
  {
    name: 'gen:auth',
    description:
      'Write pages and tests to register, sign in, reset a password and verify an address',
    options: { '-f, --force': 'Overwrite files that exist' },
    boot: false,
    handle: writePages,
  },
  {
    name: 'auth:prune',
    description: 'Delete expired tokens',
    async handle({ app, output }) {
      output.success(`Deleted ${await app.container.get(TokenStore).prune()} expired tokens.`)
    },
  },
  classGenerator({
    kind: 'policy',
    suffix: 'Policy',
    folder: 'app/policies',
    source({ className, parts }) {
      const model = pascalCase(parts.at(-1)!)
      return `import { Policy, type AuthUser } from '@tenonjs/auth'
import { ${model} } from '${'../'.repeat(parts.length)}models/${parts.join('/')}.js'

@Policy(${model})
export class ${className} {
  update(user: AuthUser, subject: ${model}): boolean {
    return false
  }
}
`
    },
  }),
]
