import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Config, Logger, type ServiceContainer } from '@tenonjs/contracts'

/**
 * The cores that this process can keep busy. Node 20 counts the host's, whatever a container's CPU
 * quota, so the quota is read here and rounded up.
 * @param root The folder that holds `proc/` and `sys/`.
 */
export function availableCores(root = '/'): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), 'utf8')
    } catch {
      return ''
    }
  }
  const groups = read('proc/self/cgroup')
  const v2 = ancestors(/^0::(.*)$/m.exec(groups)?.[1]).map((group) =>
    read('sys/fs/cgroup', group, 'cpu.max').split(' '),
  )
  const v1 = ancestors(/^\d+:(?:\w+,)*cpu(?:,\w+)*:(.*)$/m.exec(groups)?.[1]).map((group) =>
    ['cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((file) => read('sys/fs/cgroup/cpu', group, file)),
  )
  // No quota reads "max" or -1, and a missing file is empty.
  const quotas = [...v2, ...v1]
    .map(([quota, period]) => Math.ceil(Number(quota) / Number(period)))
    .filter((cores) => cores > 0)
  return Math.min(availableParallelism(), ...quotas)
}

/** A control group and those above it, since each one's quota applies. */
function ancestors(group = ''): string[] {
  const names = group.split('/').filter(Boolean)
  return ['', ...names.map((_, index) => names.slice(0, index + 1).join('/'))]
}

/** How many workers `tenon start` runs with this config. */
export function workerCount(config: Config): number {
  const setting = config.get<number | 'auto'>('server.workers', 1)
  return setting === 'auto' ? availableCores() : setting
}

/** Logs a warning if the app has several workers, for state that each would keep to itself. */
export function warnIfPerWorker(
  container: ServiceContainer,
  state: {
    /** What is kept: `'memory session store'`. */
    readonly name: string
    /** What goes wrong: `'a visitor loses the session between requests'`. */
    readonly effect: string
    /** What to do, as a sentence. */
    readonly hint: string
  },
): void {
  const workers = container.has(Config) ? workerCount(container.get(Config)) : 1
  if (workers < 2) return
  const message = `Each of the ${workers} workers has its own ${state.name}, so ${state.effect}.`
  container.get(Logger).warn(`${message} ${state.hint}`, { workers })
}
