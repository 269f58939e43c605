import { readFileSync } from 'node:fs'
import { checkServerIdentity, type ConnectionOptions } from 'node:tls'
import { TenonError } from '@tenonjs/contracts'

/** libpq's modes, weakest first. */
const MODES = ['disable', 'prefer', 'require', 'verify-ca', 'verify-full'] as const
type Mode = (typeof MODES)[number]

/** `ssl` as the drivers take it. `verifyIdentity` is mysql2's. */
export type SslOptions = ConnectionOptions & { verifyIdentity?: boolean }

// Parameter names and values are compared in lower case, without "-" and "_".
const MODE_NAMES: Readonly<Record<string, Mode>> = {
  disable: 'disable',
  disabled: 'disable',
  none: 'disable',
  allow: 'prefer',
  prefer: 'prefer',
  preferred: 'prefer',
  require: 'require',
  required: 'require',
  noverify: 'require',
  skipverify: 'require',
  trust: 'require',
  verifyca: 'verify-ca',
  verifyfull: 'verify-full',
  verifyidentity: 'verify-full',
}

const flag = (on: Mode, off: Mode | null = null): Record<string, Mode | null> => ({
  true: on,
  1: on,
  '': on,
  false: off,
  0: off,
})

/**
 * The parameters that choose a mode, as hosting providers and other clients spell them.
 * A value that maps to `null` is accepted, and chooses none.
 */
const MODE_PARAMETERS: Readonly<Record<string, Readonly<Record<string, Mode | null>>>> = {
  sslmode: { ...MODE_NAMES, '': null },
  ssl: { ...MODE_NAMES, ...flag('verify-full', 'disable') },
  tls: { ...MODE_NAMES, ...flag('verify-full', 'disable') },
  sslaccept: { strict: 'verify-full', acceptinvalidcerts: 'require' },
  usessl: flag('require', 'disable'),
  requiressl: flag('require'),
  verifyservercertificate: flag('verify-ca'),
  sslverifycert: flag('verify-ca'),
  sslverifyidentity: flag('verify-full'),
  sslverifyservercert: flag('verify-full'),
  // Accepted and ignored, since they ask for the default behaviour.
  uselibpqcompat: { true: null, false: null },
  sslsni: { 1: null },
  sslcompression: { 0: null },
}

const FILE_PARAMETERS: Readonly<Record<string, 'ca' | 'cert' | 'key' | 'crl'>> = {
  sslrootcert: 'ca',
  sslca: 'ca',
  sslcert: 'cert',
  sslkey: 'key',
  sslcrl: 'crl',
}

const TEXT_PARAMETERS: Readonly<Record<string, keyof SslOptions>> = {
  sslpassword: 'passphrase',
  sslcipher: 'ciphers',
  sslminprotocolversion: 'minVersion',
  sslmaxprotocolversion: 'maxVersion',
}

/** What a URL's query says about TLS. */
export interface UrlTls {
  /** The URL without those parameters, which the drivers would skip or misread. */
  readonly url: URL
  readonly mode: Mode | undefined
  readonly files: Readonly<Partial<Record<'ca' | 'cert' | 'key' | 'crl', string>>>
  readonly options: SslOptions
  /** mysql2's own `?ssl=`: an object as JSON, or the name of a profile. */
  readonly driverSsl: SslOptions | string | undefined
}

const normalize = (text: string): string => text.toLowerCase().replaceAll(/[-_]/g, '')
const own = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined
const stronger = (a: Mode | undefined, b: Mode): Mode =>
  a && MODES.indexOf(a) > MODES.indexOf(b) ? a : b

/** Reads a URL's TLS parameters. One that cannot be honoured is an error, and is never skipped. */
export function readUrlTls(given: URL, database: string): UrlTls {
  const url = new URL(given)
  const files: Record<string, string> = {}
  const options: Record<string, unknown> = {}
  let mode: Mode | undefined
  let driverSsl: UrlTls['driverSsl']
  for (const [parameter, value] of given.searchParams) {
    const name = normalize(parameter)
    if (!/ssl|tls|certificate|libpq/.test(name)) continue
    if (name === 'sslnegotiation' && url.protocol === 'postgres:') continue
    url.searchParams.delete(parameter)
    const asked = own(own(MODE_PARAMETERS, name) ?? {}, normalize(value))
    const file = own(FILE_PARAMETERS, name)
    const option = own(TEXT_PARAMETERS, name)
    const forDriver = name === 'ssl' ? parseDriverSsl(value) : undefined
    if (asked === undefined && !file && !option && !forDriver) {
      const reason = `its parameter "${parameter}" is unknown, or has an unknown value`
      throw unsupported(database, reason)
    }
    if (asked) mode = stronger(mode, asked)
    if (file && value) files[file] = value
    if (option) options[option] = value
    if (forDriver) driverSsl = forDriver
    // As in pg, "no-verify" turns verification off even if a CA is given.
    if (normalize(value) === 'noverify') options.rejectUnauthorized = false
  }
  // Prisma's `sslcert` is the CA. A client certificate would come with a key.
  if (files.cert && !files.key && !files.ca && given.searchParams.has('sslaccept'))
    return { url, mode, files: { ca: files.cert }, options, driverSsl }
  return { url, mode, files, options, driverSsl }
}

function parseDriverSsl(value: string): UrlTls['driverSsl'] {
  if (value === 'Amazon RDS') return value
  try {
    return value.startsWith('{') ? (JSON.parse(value) as SslOptions) : undefined
  } catch {
    return undefined
  }
}

function unsupported(database: string, reason: string): TenonError {
  const summary = `the TLS settings in the URL of the database "${database}" cannot be used: ${reason}`
  return new TenonError('TENON_DATABASE_TLS', summary, {
    hint: 'Use sslmode (disable, prefer, require, verify-ca or verify-full) with the files sslrootcert, sslcert and sslkey, or options.ssl.',
  })
}

/** The TLS settings of one connection. */
export interface TlsPlan {
  readonly ssl: SslOptions | false
  /** Whether to connect in clear text if the server has no TLS. */
  readonly optional: boolean
}

/**
 * Combines a URL's settings with `options.ssl`. The options can add to what the URL asks, and never
 * take from it. Files are read on every call, so that a renewed certificate is picked up.
 */
export function planTls(tls: UrlTls, option: unknown, database: string): TlsPlan {
  const postgres = tls.url.protocol === 'postgres:'
  const given = (option === true ? { rejectUnauthorized: true } : option || undefined) as
    SslOptions | undefined
  const systemRoots = tls.files.ca === 'system'
  // pg makes `key` non-enumerable on an object that it has been given.
  const ssl: SslOptions = { ...given, ...(given?.key && { key: given.key }), ...tls.options }
  const disabled = tls.mode === 'disable' && (postgres || !given)
  const unmentioned = !tls.mode && !given && Object.keys(tls.files).length === 0
  if (disabled || unmentioned) return { ssl: false, optional: false }

  for (const [kind, path] of Object.entries(tls.files)) {
    if (kind === 'ca' && systemRoots) continue
    try {
      Object.assign(ssl, { [kind]: readFileSync(path, 'utf8') })
    } catch (error) {
      // Not the path: it may be the key itself, pasted in by mistake.
      throw unsupported(database, `its ${kind} file gives ${(error as NodeJS.ErrnoException).code}`)
    }
  }

  let mode = stronger(tls.mode, given || !tls.mode ? 'require' : 'prefer')
  const optional = mode === 'prefer'
  // A CA in the URL always counts, and one in the options unless they turn verification off.
  const verifies = ssl.rejectUnauthorized !== false
  if (tls.files.ca && tls.options.rejectUnauthorized !== false) mode = stronger(mode, 'verify-ca')
  if (verifies && (ssl.ca || (given && !postgres))) mode = stronger(mode, 'verify-ca')
  if (systemRoots || (verifies && ssl.verifyIdentity)) mode = 'verify-full'
  if (postgres) {
    // pg checks the host name by default. Without a CA of the app's own, only that proves anything.
    const byDefault = verifies && (!tls.mode || (ssl.rejectUnauthorized && mode !== tls.mode))
    const asked = verifies && ssl.rejectUnauthorized && mode === 'require'
    if (byDefault || asked || (mode === 'verify-ca' && !ssl.ca)) mode = 'verify-full'
  }

  const custom = ssl.checkServerIdentity
  // A custom check replaces the usual one, unless the URL asks for that.
  const checksHost = custom ? tls.mode === 'verify-full' : mode === 'verify-full'
  ssl.rejectUnauthorized = mode.startsWith('verify')
  ssl.verifyIdentity = mode === 'verify-full'
  ssl.checkServerIdentity = (host, certificate) =>
    (checksHost ? checkServerIdentity(host, certificate) : undefined) ?? custom?.(host, certificate)
  return { ssl, optional: optional && !systemRoots }
}
