import { setTimeout as sleep } from 'node:timers/promises'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startS3 } from '@tenonjs-internal/test-support/s3-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { Filesystem, S3Driver } from '@tenonjs/filesystem'
import { driverContract } from '@tenonjs/filesystem/testing'
import { AwsClient } from 'aws4fetch'
import { beforeAll, describe, expect, test } from 'vitest'

describe.runIf(installed('s3'))('S3, on Ceph', () => {
  const servers = startTogether({ s3: startS3 })
  const driver = (changes = {}) => {
    const { endpoint, accessKeyId, secretAccessKey } = servers.s3
    return new S3Driver({ bucket: 'files', endpoint, accessKeyId, secretAccessKey, ...changes })
  }
  const admin = (path, method) =>
    new AwsClient({ ...servers.s3, service: 's3', region: 'us-east-1' }).fetch(
      servers.s3.endpoint + path,
      { method },
    )
  beforeAll(async () => expect((await admin('/files', 'PUT')).status).toBe(200))

  for (const { name, run } of driverContract({ create: driver })) test(name, run)

  test('leaves no unfinished upload behind', async () => {
    expect(await (await admin('/files?uploads', 'GET')).text()).not.toContain('<Upload>')
  })

  test('gives URLs that work until they expire', async () => {
    const disk = new Filesystem(driver())
    await disk.write('报告 (1)+.txt', 'hello')
    const response = await fetch(await disk.temporaryUrl('报告 (1)+.txt', { download: 'a b.txt' }))
    expect([await response.text(), response.headers.get('content-disposition')]).toEqual([
      'hello',
      "attachment; filename*=UTF-8''a%20b.txt",
    ])
    const brief = await disk.temporaryUrl('报告 (1)+.txt', { expiresIn: '1s' })
    await sleep(2100)
    expect([(await fetch(brief)).status, (await fetch(disk.url('报告 (1)+.txt'))).status]).toEqual([
      403, 403,
    ])
  })

  test('names a wrong secret and a missing bucket', async () => {
    await expect(
      new Filesystem(driver({ secretAccessKey: 'wrong' })).write('a', ''),
    ).rejects.toThrow('403 SignatureDoesNotMatch')
    await expect(new Filesystem(driver({ bucket: 'other' })).read('a')).rejects.toThrow(
      'NoSuchBucket',
    )
  })
})
