import { ServiceProvider, TenonError, type ComponentConfig } from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { hasComponent } from '@tenonjs/support/component'
import { FilesystemManager, filesystemShape, type FilesystemConfig } from './filesystem-manager.js'
import { Filesystem } from './filesystem.js'

class FilesystemProvider extends ServiceProvider {
  async register(): Promise<void> {
    if (hasComponent(this.config, 'server'))
      (await import('./file-route.js')).addFileRoute(this.app)
  }

  check(): TenonError[] {
    const { default: chosen, disks } = this.config.get<Required<FilesystemConfig>>('filesystem')
    // The stock disks count only if they are used.
    const names = Object.keys(disks).filter(
      (name) => name !== 'memory' && (name !== 's3' || disks.s3!.bucket),
    )
    return [...new Set([chosen, ...names])].flatMap((name) => {
      try {
        this.container.get(FilesystemManager).disk(name)
        return []
      } catch (error) {
        if (error instanceof TenonError) return [error]
        throw error
      }
    })
  }
}

export function ConfigProvider(): ComponentConfig {
  const variable = (name: string): string | undefined => env(name) || undefined
  return {
    dependencies: [
      { provide: FilesystemManager, useFactory: (container) => new FilesystemManager(container) },
      {
        provide: Filesystem,
        inject: [FilesystemManager],
        useFactory: (container) => container.get(FilesystemManager).disk(),
      },
    ],
    providers: [FilesystemProvider],
    filesystem: {
      default: env('FILESYSTEM_DRIVER', 'local'),
      disks: {
        local: {},
        memory: {},
        s3: {
          bucket: variable('S3_BUCKET'),
          region: variable('S3_REGION'),
          endpoint: variable('S3_ENDPOINT'),
          accessKeyId: variable('S3_ACCESS_KEY_ID'),
          secretAccessKey: variable('S3_SECRET_ACCESS_KEY'),
        },
      },
      drivers: {},
      path: '/_files',
    } satisfies FilesystemConfig,
    configSchemas: { filesystem: filesystemShape },
    publish: [
      {
        id: 'config',
        description: 'Disks',
        source: new URL('../publish/filesystem.ts', import.meta.url),
        destination: 'config/autoload/filesystem.ts',
      },
    ],
  }
}
