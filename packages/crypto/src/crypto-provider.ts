import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  Application,
  BootWarnings,
  Logger,
  ServiceProvider,
  TenonError,
  type ServiceContainer,
  type ServiceProviderHooks,
} from '@tenonjs/contracts'
import { writeFileAtomic } from '@tenonjs/support/internal'
import { AppKeys, generateKey } from './app-keys.js'
import type { CryptoConfig } from './crypto-config.js'
import { loadArgon2 } from './hashing/algorithms.js'

/** Reports a key or a hash driver that cannot work. An app that only hashes needs no key. */
export class CryptoProvider extends ServiceProvider implements ServiceProviderHooks {
  async check(): Promise<TenonError[]> {
    const { key, previousKeys, hash } = this.config.get<CryptoConfig>('crypto')
    if (!key) {
      this.container
        .get(BootWarnings)
        .add('APP_KEY is not set, so production cannot encrypt or sign. Run `tenon key:generate`.')
    }
    try {
      new AppKeys(key || generateKey(), previousKeys)
      if (hash?.driver === 'argon2') await loadArgon2()
      return []
    } catch (error) {
      if (error instanceof TenonError) return [error]
      throw error
    }
  }
}

let testKey: string | undefined

/** A stand-in key needs `NODE_ENV` to ask for it: a command on a server often runs with none. */
export function createKeys(container: ServiceContainer, mode: string | undefined): AppKeys {
  const { config, paths } = container.get(Application)
  const { key, previousKeys } = config.get<CryptoConfig>('crypto')
  if (!key && mode === 'test') return new AppKeys((testKey ??= generateKey()), previousKeys)
  if (key || mode !== 'development') return new AppKeys(key, previousKeys)

  const file = join(paths.base, 'storage/development.key')
  if (!existsSync(file)) writeFileAtomic(file, generateKey(), 0o600)
  container.get(Logger).warn('APP_KEY is not set: using storage/development.key for now')
  return new AppKeys(readFileSync(file, 'utf8').trim(), previousKeys)
}
