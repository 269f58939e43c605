import { TenonError, type ServiceContainer, type Token } from '@tenonjs/contracts'

/**
 * Loads an optional peer, and checks that the app uses it.
 * @param service One of its services. The package may be within reach and yet not be the app's.
 */
async function importComponent<Exports>(
  container: ServiceContainer,
  name: string,
  load: () => Promise<Exports>,
  service: (exports: Exports) => Token,
): Promise<Exports> {
  let cause: unknown
  try {
    const exports = await load()
    if (container.has(service(exports))) return exports
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error
    cause = error
  }
  const summary = `the ${name} session driver needs @tenonjs/${name}, which this app does not have`
  throw new TenonError('TENON_SESSION_DRIVER_MISSING', summary, {
    hint: `Run "npm install @tenonjs/${name}", and keep it out of tenon.dontDiscover.`,
    cause,
  })
}

export const importRedis = (
  container: ServiceContainer,
): Promise<typeof import('@tenonjs/redis')> =>
  importComponent(
    container,
    'redis',
    () => import('@tenonjs/redis'),
    (it) => it.RedisManager,
  )

export const importDatabase = (
  container: ServiceContainer,
): Promise<typeof import('@tenonjs/database')> =>
  importComponent(
    container,
    'database',
    () => import('@tenonjs/database'),
    (it) => it.DatabaseManager,
  )
