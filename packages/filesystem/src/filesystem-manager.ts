import { resolve } from 'node:path'
import {
  Application,
  markAbstract,
  TenonError,
  type ServiceContainer,
  type Token,
} from '@tenonjs/contracts'
import { shape, type Shape, type Size } from '@tenonjs/support'
import { hasComponent, createDriver, findDriver, warnIfPerWorker } from '@tenonjs/support/component'
import { encodePath, type FilesystemDriver } from './driver.js'
import { LocalDriver } from './drivers/local-driver.js'
import { MemoryDriver } from './drivers/memory-driver.js'
import { S3_KEYS, S3Driver, type S3Options } from './drivers/s3-driver.js'
import { Filesystem, type TemporaryUrlOptions } from './filesystem.js'

export interface DiskConfig extends S3Options {
  /** `'local'`, `'memory'`, `'s3'` or a name under `filesystem.drivers`. Default: the disk's name. */
  readonly driver?: string
  /** For `local`, from the app's folder. Default `storage/files/<name>`. */
  readonly root?: string
  /** For `memory`. */
  readonly maxSize?: Size
  /** Whether the app serves its files to anyone, under `filesystem.path`. */
  readonly public?: boolean
  /** Where something else serves them to anyone. */
  readonly url?: string | undefined
  readonly maxReadSize?: Size
  /** What a driver of your own gets. */
  readonly options?: Readonly<Record<string, unknown>>
}

/** The `filesystem` config section. */
export interface FilesystemConfig {
  readonly default?: string
  readonly disks?: Readonly<Record<string, DiskConfig>>
  /** Classes, or functions that are not async: a disk is injected before anything could be awaited. */
  readonly drivers?: Readonly<
    Record<
      string,
      Token<FilesystemDriver> | ((options: never, container: ServiceContainer) => FilesystemDriver)
    >
  >
  /** Where the app serves public files and temporary URLs. */
  readonly path?: string
}

export const filesystemShape: Shape = shape.object({
  default: shape.string(),
  disks: shape.record(
    shape.object({
      ...S3_KEYS,
      driver: shape.string(),
      root: shape.string(),
      maxSize: shape.size(),
      public: shape.boolean(),
      url: shape.string(),
      maxReadSize: shape.size(),
      options: shape.record(shape.anything()),
    }),
  ),
  drivers: shape.record(shape.anything()),
  path: shape.custom(
    'a path such as /files',
    (value) => typeof value === 'string' && /^(\/[\w.~-]+)+$/.test(value),
  ),
})

export const URL_PURPOSE = 'tenon.file'

/** The named disks. */
export class FilesystemManager {
  readonly #container: ServiceContainer
  readonly #config: Required<FilesystemConfig>
  readonly #disks = new Map<string, Filesystem>()

  constructor(container: ServiceContainer) {
    this.#container = container
    this.#config = container.get(Application).config.get('filesystem')
  }

  /** The disk of that name, or the default one. */
  disk(name: string = this.#config.default): Filesystem {
    if (!this.#disks.has(name)) this.#disks.set(name, this.#open(name))
    return this.#disks.get(name)!
  }

  #open(name: string): Filesystem {
    const { disks, path } = this.#config
    if (!Object.hasOwn(disks, name))
      throw new TenonError('TENON_INVALID_OPTIONS', `there is no disk ${JSON.stringify(name)}`, {
        hint: `There are: ${Object.keys(disks).join(', ')}.`,
      })
    const settings = disks[name]!
    const { config } = this.#container.get(Application)
    const basePath =
      config.get<string>('server.servers.http.basePath', '') ||
      config.get<string>('server.basePath', '')
    const served = `${basePath}${path}/${encodePath(name)}`
    const canSign = hasComponent(config, 'crypto') && hasComponent(config, 'server')
    const signUrl = async (
      file: string,
      { expiresIn, download }: TemporaryUrlOptions,
    ): Promise<string> => {
      const { UrlSigner } = await import('@tenonjs/crypto')
      const query = download ? `?${new URLSearchParams({ download }).toString()}` : ''
      return this.#container
        .get(UrlSigner)
        .sign(`${served}/${encodePath(file)}${query}`, { expiresIn, purpose: URL_PURPOSE })
    }
    const url = settings.url ?? (settings.public ? served : undefined)
    return new Filesystem(this.#driver(name, settings), {
      url,
      maxReadSize: settings.maxReadSize,
      signUrl: canSign ? signUrl : undefined,
    })
  }

  #driver(
    name: string,
    { driver = name, root = `storage/files/${name}`, maxSize, options = {}, ...rest }: DiskConfig,
  ): FilesystemDriver {
    const setting = `filesystem.disks.${name}.driver`
    const custom = findDriver(driver, {
      kind: 'filesystem',
      setting,
      builtIn: ['local', 'memory', 's3'],
      custom: this.#config.drivers,
    })
    if (custom) return createDriver(custom, this.#container, options) as FilesystemDriver
    if (driver === 'local')
      return new LocalDriver({ root: resolve(this.#container.get(Application).paths.base, root) })
    if (driver === 's3')
      return new S3Driver(
        Object.fromEntries(Object.entries(rest).filter(([key]) => key in S3_KEYS)),
      )
    warnIfPerWorker(this.#container, {
      name: `memory disk "${name}"`,
      effect: 'a file is on only one of them',
      hint: 'Use the local or s3 driver.',
    })
    return new MemoryDriver({ maxSize })
  }
}

markAbstract(FilesystemManager)
