export { ConfigProvider } from './config-provider.js'
export type { FileInfo, FilesystemDriver } from './driver.js'
export { LocalDriver } from './drivers/local-driver.js'
export { MemoryDriver } from './drivers/memory-driver.js'
export { S3Driver, type S3Options } from './drivers/s3-driver.js'
export { FilesystemManager, type DiskConfig, type FilesystemConfig } from './filesystem-manager.js'
export {
  Filesystem,
  type FileContent,
  type FilePage,
  type FilesystemOptions,
  type TemporaryUrlOptions,
} from './filesystem.js'
