import { existsSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const SERVERS = {
  redis: { programs: ['redis-server', 'redis-cli', 'openssl'], debian: 'redis-server openssl' },
  postgres: { programs: ['postgres', 'initdb'], debian: 'postgresql' },
  s3: {
    programs: ['radosgw', 'ceph-mon', 'ceph-osd', 'ceph'],
    debian: 'radosgw ceph-mon ceph-osd',
  },
  prometheus: { programs: ['prometheus', 'promtool'], debian: 'prometheus' },
  nats: { programs: ['nats-server'], debian: 'nats-server' },
  etcd: { programs: ['etcd'], debian: 'etcd-server' },
  mariadb: { programs: ['mariadbd', 'mariadb-install-db'], debian: 'mariadb-server' },
}

const DEBIAN_POSTGRES = '/usr/lib/postgresql'

function find(name: string): string | undefined {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : []
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
    '/usr/sbin',
    ...versions.sort((a, b) => Number(b) - Number(a)).map((v) => join(DEBIAN_POSTGRES, v, 'bin')),
  ]
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path))
}

/** The path of a program, from `PATH` or from where Debian puts it. */
export function program(name: string): string {
  const path = find(name)
  if (!path) throw new Error(`${name} is not installed.`)
  return path
}

/**
 * Whether a server can be started here: `describe.runIf(installed('redis'))(...)`.
 * If not, it prints a notice, or throws under `CI=true`.
 */
export function installed(server: keyof typeof SERVERS): boolean {
  const { programs, debian } = SERVERS[server]
  const missing = programs.filter((name) => !find(name))
  if (missing.length === 0) return true
  const problem = `${missing.join(', ')} not found (apt-get install ${debian})`
  if (process.env.CI === 'true') throw new Error(`The ${server} tests cannot run: ${problem}.`)
  process.stderr.write(`Skipping the ${server} tests: ${problem}.\n`)
  return false
}
