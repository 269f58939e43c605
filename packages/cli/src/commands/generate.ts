import { createRequire } from 'node:module'
import { join } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { installHint } from '@tenonjs/support/component'
import type { BuiltIn } from '../built-in.js'
import { CLASS_TEMPLATES, type ClassTemplate } from '../generate/class-templates.js'
import { componentFiles } from '../generate/component-template.js'
import { invalidName, kebabCase, parseClassName } from '../generate/names.js'
import { pathExists, whyNotWritable, writeFileAtomic } from '../publish/app-files.js'
import { output } from '../terminal/output.js'

const FORCE = { '-f, --force': 'Overwrite files that exist' }
const PACKAGE_NAME = /^(?:@[a-z\d][\w.-]*\/)?([a-z][a-z\d._-]{0,63})$/
/** A component's config section takes its name, so these would clash with a provider's own keys. */
const RESERVED = [
  'dependencies',
  'listeners',
  'commands',
  'aspects',
  'providers',
  'publish',
  'annotations',
]

/** Writes all of the files, or none if any of them cannot be written. */
function writeAll(
  files: Readonly<Record<string, string>>,
  { base }: AppPaths,
  force: boolean,
): void {
  for (const file of Object.keys(files)) {
    const reason = whyNotWritable(join(base, file), base)
    if (!reason && (force || !pathExists(join(base, file)))) continue
    throw new TenonError('TENON_GENERATE_REFUSED', `${file} ${reason ?? 'exists'}`, {
      hint: reason ? 'Choose another name.' : 'Choose another name, or overwrite it with --force.',
    })
  }
  for (const [file, content] of Object.entries(files)) {
    writeFileAtomic(join(base, file), content)
    output.success(`Created ${file}`)
  }
}

function isInstalled(name: string, { base }: AppPaths): boolean {
  const folders = createRequire(join(base, 'package.json')).resolve.paths(name) ?? []
  return folders.some((folder) => pathExists(join(folder, name)))
}

function classGenerator(template: ClassTemplate): BuiltIn {
  const kind = template.suffix.toLowerCase()
  return {
    name: `gen:${kind}`,
    description: `Write a new ${kind} in ${template.folder}`,
    arguments: { '<name>': 'Such as Post, or admin/Post for a subfolder' },
    options: FORCE,
    run({ args, options }, { paths }) {
      if (!paths.compiled) {
        throw new TenonError(
          'TENON_GENERATE_REFUSED',
          'generators write TypeScript, and this app has no tsconfig.json',
          {
            hint: 'Add one, or write the class in JavaScript with `static inject` in place of decorators.',
          },
        )
      }
      const name = parseClassName(args.name as string, template.suffix)
      const source = template.source(name)
      if (new RegExp(`^import .*\\b${name.className}\\b`, 'm').test(source)) {
        throw invalidName(
          args.name as string,
          `${name.className} is one of Tenon's own names. Choose another.`,
        )
      }
      writeAll({ [`${template.folder}/${name.file}`]: source }, paths, options.force === true)
      const missing = [...source.matchAll(/ from '(@tenonjs\/[\w-]+)'/g)]
        .map(([, one]) => one!)
        .filter((one) => !isInstalled(one, paths))
      for (const one of missing) output.warn(`It needs ${one}. ${installHint(one)}`)
      if (template.next) output.line(template.next(name.className))
    },
  }
}

const componentGenerator: BuiltIn = {
  name: 'gen:component',
  description: 'Write a new publishable component in components/',
  arguments: { '<package>': 'Its package name, such as mailer or @acme/mailer' },
  options: FORCE,
  run({ args, options }, { paths }) {
    const packageName = args.package as string
    const shortName = kebabCase(PACKAGE_NAME.exec(packageName)?.[1] ?? '')
    if (!shortName || RESERVED.includes(shortName)) {
      throw invalidName(
        packageName,
        `Give a package name in lower case, other than ${RESERVED.join(', ')}.`,
      )
    }
    const folder = `components/${shortName}`
    const add = pathExists(join(paths.base, 'pnpm-lock.yaml')) ? 'pnpm add' : 'npm install'
    const files = Object.entries(componentFiles(packageName, shortName))
    writeAll(
      Object.fromEntries(files.map(([file, text]) => [`${folder}/${file}`, text])),
      paths,
      options.force === true,
    )
    output.line(`\nBuild it, and add it to this app:\n  npx tsc -p ${folder}\n  ${add} ./${folder}`)
  },
}

export const generators: readonly BuiltIn[] = [
  ...CLASS_TEMPLATES.map(classGenerator),
  componentGenerator,
]
