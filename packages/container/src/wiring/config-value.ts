import type { Config } from '@tenonjs/contracts'
import { mistake, type ConfigNeed, type Constant, type Mistake } from '../plans/need.js'

export function readConfig(need: ConfigNeed, config: Config | undefined): Constant | Mistake {
  const value = config?.get(need.path)
  if (value !== undefined) return { kind: 'constant', value }
  if (!need.required) return { kind: 'constant', value: need.fallback }
  const remedy = config ? 'Set it under config/' : 'Bind Config'
  return mistake(
    'TENON_MISSING_CONFIG',
    need.site,
    `The config key "${need.path}" is not set. ${remedy}, or give a default: ` +
      `@Value('${need.path}', fallback).`,
  )
}
