import { env } from '@tenonjs/core'
import type { FilesystemConfig } from '@tenonjs/filesystem'

export default {
  // The name of a disk. 'local', 'memory' and 's3' are there already.
  default: env('FILESYSTEM_DRIVER', 'local'),
  disks: {
    // local: { root: 'storage/files/local' },
    // avatars: { driver: 'local', public: true },
  },
  // Where the app serves public files and temporary URLs.
  path: '/_files',
} satisfies FilesystemConfig
