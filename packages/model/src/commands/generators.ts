import { TenonError, type CommandEntry } from '@tenonjs/contracts'
import { DatabaseManager } from '@tenonjs/database'
import { classGenerator, type ClassName } from '@tenonjs/support/component'
import { pascalCase } from '@tenonjs/support/internal'
import { describeTable } from './read-table.js'

function plural(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`
  return /(s|x|z|ch|sh)$/.test(word) ? `${word}es` : `${word}s`
}

/** The model that a resource or a factory is named after, and the way to it from their folder. */
function modelOf({ parts }: ClassName, toApp: string): { name: string; path: string } {
  const path = `${'../'.repeat(parts.length)}${toApp}models/${parts.join('/')}.js`
  return { name: pascalCase(parts.at(-1)!), path }
}

export const genModel: CommandEntry = classGenerator({
  kind: 'model',
  folder: 'app/models',
  options: {
    '--table <name>': 'Read the columns from this table',
    '--connection <name>': 'A connection other than the default one',
  },
  async source({ className, parts }, { app, options }) {
    const { table: given, connection } = options as Record<string, string | undefined>
    const table = given ?? plural(parts.at(-1)!.replaceAll('-', '_'))
    if (!/^[\w$-]+(\.[\w$-]+)?$/.test(table)) {
      const hint = 'Use letters, digits and underscores.'
      throw new TenonError(
        'TENON_GENERATE_REFUSED',
        `${JSON.stringify(table)} is not a usable table name`,
        { hint },
      )
    }
    const db = app.container
      .get(DatabaseManager)
      .connection<Record<string, Record<string, unknown>>>(connection)
    const found = given
      ? await describeTable(db, table)
      : { columns: ['id: column.id()'], options: ['timestamps: true'] }
    const settings = [
      ...found.options,
      ...(connection ? [`connection: ${JSON.stringify(connection)}`] : []),
    ]
    return `import { column, model } from '@tenonjs/model'

export class ${className} extends model('${table}', {
${found.columns.map((line) => `  ${line},\n`).join('')}}${settings.length > 0 ? `, { ${settings.join(', ')} }` : ''}) {}
`
  },
})

export const genResource: CommandEntry = classGenerator({
  kind: 'resource',
  suffix: 'Resource',
  folder: 'app/resources',
  source(className) {
    const { name, path } = modelOf(className, '')
    return `import { resource } from '@tenonjs/model'
import type { ${name} } from '${path}'

export const ${className.className} = resource((model: ${name}) => ({
  ...model.toJSON(),
}))
`
  },
})

export const genFactory: CommandEntry = classGenerator({
  kind: 'factory',
  suffix: 'Factory',
  folder: 'database/factories',
  source(className) {
    const { name, path } = modelOf(className, '../app/')
    return `import { factory } from '@tenonjs/model'
import { ${name} } from '${path}'

export const ${className.className} = factory(${name}, (n) => ({
  // name: \`${name} \${n}\`,
}))
`
  },
})

export const genSeeder: CommandEntry = classGenerator({
  kind: 'seeder',
  suffix: 'Seeder',
  folder: 'database/seeders',
  next: () => 'Run it with: tenon db:seed',
  source: ({ className }) => `import { Injectable } from '@tenonjs/container'
import type { Seeder } from '@tenonjs/model'

@Injectable()
export default class ${className} implements Seeder {
  async run(): Promise<void> {
    // await PostFactory.createMany(10)
  }
}
`,
})
