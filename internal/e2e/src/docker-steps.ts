import { cpSync, readdirSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { Folder, type Served } from './folder.js'

/** Stands in for the image's `node` user. Only root can become another user. */
const USER =
  process.getuid!() === 0
    ? { uid: 65534, gid: 65534 }
    : { uid: process.getuid!(), gid: process.getgid!() }

const glob = (pattern: string): RegExp =>
  new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '[^/]*')}$`)

function copy(from: Folder, sources: readonly string[], target: string): void {
  const ignored = from.read('.dockerignore').trim().split('\n').map(glob)
  const filter = (path: string): boolean =>
    !ignored.some((one) => one.test(relative(from.path, path)))
  const names = ['.', ...readdirSync(from.path)]
  for (const source of sources) {
    const matches = names.filter((name) => glob(source).test(name))
    if (matches.length === 0) throw new Error(`COPY finds no ${source}`)
    for (const name of matches) {
      cpSync(join(from.path, name), target.endsWith('/') ? join(target, name) : target, {
        recursive: true,
        filter,
      })
    }
  }
}

export interface Image {
  readonly folder: Folder
  readonly env: Readonly<Record<string, string>>
  readonly user: string | undefined
  start(): Promise<Served>
}

/** Carries out an app's Dockerfile without Docker: each stage is a folder that stands for its WORKDIR. */
export async function buildImage(app: Folder): Promise<Image> {
  const stages: Folder[] = []
  const env: Record<string, string> = {}
  let user: string | undefined
  let command: string[] = []

  for (const [, instruction, rest = ''] of app.read('Dockerfile').matchAll(/^([A-Z]+) (.*)$/gm)) {
    const words = rest.split(' ')
    const stage = stages.at(-1)!
    if (instruction === 'FROM')
      stages.push(new Folder(`${basename(app.path)}-stage-${stages.length}`))
    else if (instruction === 'RUN')
      await stage.run(rest.replace('node:node', `${USER.uid}:${USER.gid}`), env)
    else if (instruction === 'ENV')
      Object.assign(env, Object.fromEntries(words.map((pair) => pair.split('='))))
    else if (instruction === 'USER') user = rest
    else if (instruction === 'CMD') command = JSON.parse(rest) as string[]
    else if (rest === '--from=build /app .')
      await stage.run(`cp -a "${stages[0]!.path}/." . && rm -rf "${stages[0]!.path}"`)
    else if (instruction === 'COPY') copy(app, words.slice(0, -1), join(stage.path, words.at(-1)!))
    else if (instruction !== 'WORKDIR' && instruction !== 'EXPOSE')
      throw new Error(`Cannot carry out ${instruction}.`)
  }

  const folder = stages.at(-1)!
  return {
    folder,
    env,
    user,
    start: () => folder.serve(`exec ${command.join(' ')}`, { env, ...USER }),
  }
}
