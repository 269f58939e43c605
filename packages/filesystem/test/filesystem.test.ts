import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Filesystem, FilesystemManager, LocalDriver, MemoryDriver } from '@tenonjs/filesystem'
import { driverContract } from '@tenonjs/filesystem/testing'
import { createTestApp } from '@tenonjs/testing'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

describe('local', () => {
  for (const { name, run } of driverContract({
    create: () => new LocalDriver({ root: tempApp().path }),
  }))
    it(name, run)
})
describe('memory', () => {
  for (const { name, run } of driverContract({ create: () => new MemoryDriver() })) it(name, run)
})

const ROUTES = `import { Filesystem } from '@tenonjs/filesystem'
import { withServices } from '@tenonjs/http-server'
export default (router) => {
  router.post('/upload', withServices([Filesystem], async (request, disk) => {
    const file = request.file('file')
    await disk.write(file.clientFilename, file)
    return disk.temporaryUrl(file.clientFilename, { expiresIn: '1m', download: 'é.html' })
  }))
}`

async function boot(env = {}, config = {}) {
  const { path } = tempApp(
    { 'config/routes.js': ROUTES },
    { packages: ['http-server', 'filesystem', 'crypto'] },
  )
  const app = await createTestApp({ basePath: path, env, config })
  onTestFinished(() => app.close())
  return { app, path }
}

it('serves a temporary URL of the first format', async () => {
  const { app } = await boot({ APP_KEY: 'k'.repeat(32), FILESYSTEM_DRIVER: 'local' })
  await app.container.get(Filesystem).write('a.txt', 'kept')
  const query =
    'download=b.txt&expires=4951748273&signature=u1.CsvTOuua4qYxRbD2yxd9HwCTpxaCNgMF8VXWSMP3dqw'

  expect((await app.get(`/_files/local/a.txt?${query}`)).text).toBe('kept')
})

it.each(['local', 'memory'])(
  'takes an upload onto %s, and serves it until its URL expires',
  async (FILESYSTEM_DRIVER) => {
    const { app } = await boot({ FILESYSTEM_DRIVER })
    const files = { file: new File(['<script>'], '报告 100% (1).html') }
    const { text: url } = await app.post('/upload', { files })
    const { text, headers } = await app.get(url)
    expect([
      text,
      headers.get('content-security-policy'),
      headers.get('content-disposition'),
    ]).toEqual(['<script>', 'sandbox', "attachment; filename*=UTF-8''%C3%A9.html"])
    for (const other of [
      url.split('?')[0],
      url.replace('%281', '%282'),
      url.replace(FILESYSTEM_DRIVER, 's3'),
    ])
      expect((await app.get(other)).status).toBe(403)
    vi.setSystemTime(Date.now() + 62_000)
    onTestFinished(() => void vi.useRealTimers())
    expect((await app.get(url)).status).toBe(403)
  },
)

it('serves a public disk, and no other', async () => {
  const { app, path } = await boot(
    { FILESYSTEM_DRIVER: 'local' },
    { filesystem: { disks: { open: { driver: 'local', public: true } } } },
  )
  const open = app.container.get(FilesystemManager).disk('open')
  await Promise.all([
    open.write('a b.txt', 'open'),
    app.container.get(Filesystem).write('secret.txt', 'secret'),
  ])
  expect((await app.get(open.url('a b.txt'))).text).toBe('open')
  expect((await app.get('/_files/open/..%2Flocal%2Fsecret.txt')).status).toBeOneOf([400, 404])
  expect(() => app.container.get(Filesystem).url('secret.txt')).toThrow('no public address')
  await expect(open.write('a b.txt/inner', '')).rejects.toThrow('cannot have one name')
  expect(readdirSync(join(path, 'storage/files/open/.tenon-tmp'))).toEqual([])
})

it('stops the boot for an S3 disk with no keys', async () => {
  await expect(boot({ FILESYSTEM_DRIVER: 's3', S3_BUCKET: 'files' })).rejects.toThrow('accessKeyId')
})
