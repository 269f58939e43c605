import { pascalCase } from '@tenonjs/support/internal'

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`

/** The files of a new component, by path within its folder. */
export function componentFiles(packageName: string, shortName: string): Record<string, string> {
  const stem = pascalCase(shortName)
  const section = stem[0]!.toLowerCase() + stem.slice(1)
  const [service, config] = [`${stem}Service`, `${stem}Config`]
  return {
    'package.json': json({
      name: packageName,
      version: '0.1.0',
      type: 'module',
      engines: { node: '>=20.19' },
      exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
      files: ['dist', 'publish'],
      tenon: { config: './dist/config-provider.js' },
      scripts: { build: 'tsc', prepare: 'tsc', test: 'vitest run' },
      devDependencies: { '@types/node': '^20.19.43', typescript: '^7.1.2', vitest: '^4.1.12' },
    }),
    'tsconfig.json': `{
  "compilerOptions": {
    "target": "es2023",
    "module": "nodenext",
    "types": ["node"],
    "strict": true,
    "declaration": true,
    "skipLibCheck": true,
    "rootDir": "src",
    "outDir": "dist"
  },
  "include": ["src"]
}
`,
    'vitest.config.ts': `import { defineConfig } from 'vitest/config'

export default defineConfig({ test: { include: ['test/**/*.test.ts'] } })
`,
    '.gitignore': 'node_modules/\ndist/\n',
    'README.md': `# ${packageName}

A Tenon component. Install it, and inject \`${service}\`.

\`\`\`sh
npm install ${packageName}
npx tenon vendor:publish ${packageName}
\`\`\`
`,
    'src/index.ts': `export { ConfigProvider } from './config-provider.js'
export { ${service}, type ${config} } from './${shortName}-service.js'
`,
    [`src/${shortName}-service.ts`]: `export interface ${config} {
  readonly greeting: string
}

export class ${service} {
  readonly #config: ${config}

  constructor(config: ${config}) {
    this.#config = config
  }

  greet(name: string): string {
    return \`\${this.#config.greeting} \${name}\`
  }
}
`,
    'src/config-provider.ts': `import { ${service}, type ${config} } from './${shortName}-service.js'

const defaults: ${config} = { greeting: 'Hello' }

/** Tenon finds this through "tenon.config" in package.json, and merges what it returns. */
export function ConfigProvider(): Record<string, unknown> {
  return {
    dependencies: [
      {
        provide: ${service},
        useClass: ${service},
        inject: [{ config: '${section}' }],
      },
    ],
    publish: [
      {
        id: 'config',
        description: 'Settings of ${packageName}',
        source: new URL('../publish/${section}.ts', import.meta.url),
        destination: 'config/autoload/${section}.ts',
      },
    ],
    ${section}: defaults,
  }
}
`,
    [`publish/${section}.ts`]: `import type { ${config} } from '${packageName}'

export default {
  // Goes before the name in each greeting.
  greeting: 'Hello',
} satisfies ${config}
`,
    [`test/${shortName}-service.test.ts`]: `import { expect, test } from 'vitest'
import { ConfigProvider, ${service}, type ${config} } from '../src/index.js'

test('greets with the default settings', () => {
  const service = new ${service}(ConfigProvider().${section} as ${config})

  expect(service.greet('Ada')).toBe('Hello Ada')
})
`,
  }
}
