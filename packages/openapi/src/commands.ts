import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import type { CommandEntry } from '@tenonjs/contracts'
import { decodeText, isPlainObject } from '@tenonjs/support'
import { writeFileAtomic } from '@tenonjs/support/internal'
import { describeApp } from './describe-app.js'
import type { OpenApiDocument } from './document/openapi-document.js'

/** A formatter or git may have changed the spacing and the line ends, and that is no difference. */
function normalized(text: string): string {
  try {
    const parsed: unknown = JSON.parse(text)
    if (isPlainObject(parsed)) return JSON.stringify(parsed)
  } catch {}
  return text.replaceAll('\r\n', '\n')
}

function fileCommand(
  name: string,
  description: string,
  defaultFile: string,
  render: (document: OpenApiDocument) => Promise<string>,
): CommandEntry {
  return {
    name,
    description,
    options: {
      '--out <file>': `Default ${defaultFile}`,
      '--check': 'Write nothing, and fail if the file is out of date',
    },
    async handle({ app, options, output }) {
      const { document, warnings } = await describeApp(app)
      for (const warning of warnings) output.warn(warning)
      const file = (options.out as string | undefined) ?? defaultFile
      const [path, text] = [resolve(app.paths.base, file), await render(document)]
      if (!options.check) {
        writeFileAtomic(path, text)
        return output.success(`Wrote ${file}`)
      }
      if (existsSync(path) && normalized(decodeText(readFileSync(path), file)) === normalized(text))
        return output.success(`${file} is up to date`)
      output.error(`${file} is out of date. Run \`tenon ${name}\`.`)
      return 1
    },
  }
}

export const commands: CommandEntry[] = [
  fileCommand(
    'openapi:generate',
    'Write the OpenAPI document',
    'openapi.json',
    async (document) => `${JSON.stringify(document, null, 2)}\n`,
  ),
  fileCommand(
    'openapi:client',
    'Write the types for openapi-fetch',
    'openapi.d.ts',
    async (document) => (await import('./client-types.js')).clientTypes(document),
  ),
]
