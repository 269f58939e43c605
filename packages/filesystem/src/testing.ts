import assert from 'node:assert/strict'
import { randomBytes, randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import type { FilesystemDriver } from './driver.js'
import { Filesystem } from './filesystem.js'

const MB = 1024 * 1024
const MISSING = { code: 'TENON_FILE_NOT_FOUND' }

async function allPaths(disk: Filesystem, folder: string, limit?: number): Promise<string[]> {
  const paths: string[] = []
  let cursor: string | null = null
  do {
    const { data, meta } = await disk.list(folder, { cursor, limit })
    paths.push(...data.map(({ path }) => path.slice(folder.length + 1)))
    cursor = meta.nextCursor
  } while (cursor)
  return paths
}

/** Each gets a folder of its own, `at`. */
const CASES: Readonly<Record<string, (disk: Filesystem, at: string) => Promise<void>>> = {
  async 'writes, reads, describes and deletes'(disk, at) {
    const contents = [
      'é',
      Buffer.from('é'),
      new Blob(['é']),
      Readable.from(['é']),
      new Blob(['é']).stream(),
    ]
    for (const content of contents) {
      await disk.write(`${at}/a/b.txt`, content)
      assert.equal(String(await disk.read(`${at}/a/b.txt`)), 'é')
    }
    const { size, contentType, modifiedAt } = await disk.stat(`${at}/a/b.txt`)
    assert.deepEqual(
      [size, contentType, Math.abs(Date.now() - modifiedAt.getTime()) < 600_000],
      [2, 'text/plain', true],
    )
    await disk.write(`${at}/empty`, '')
    assert.deepEqual(
      [(await disk.read(`${at}/empty`)).length, await disk.exists(`${at}/a`)],
      [0, false],
    )
    for (const path of ['a', 'a/b.txt', 'a/b.txt', 'empty/x']) await disk.delete(`${at}/${path}`)
    for (const path of ['a', 'a/b.txt', 'empty/x'])
      await assert.rejects(disk.read(`${at}/${path}`), MISSING)
  },

  async 'keeps names as they are given'(disk, at) {
    const names = [
      'résumé.pdf',
      '报告.txt',
      'a  (1).png',
      "100% +&=?#'*<>.txt",
      '%2e%2e',
      '.hidden',
      '😀',
      ' a ',
    ]
    for (const name of names) await disk.write(`${at}/${name}`, name)
    for (const name of names) assert.equal(String(await disk.read(`${at}/${name}`)), name)
    assert.deepEqual((await allPaths(disk, at, 3)).toSorted(), names.toSorted())
    for (const path of [
      '../x',
      `${at}/../x`,
      '/x',
      'a//b',
      'a/',
      '',
      'a\\b',
      'a\0',
      'x'.repeat(256),
    ])
      await assert.rejects(disk.write(path, 'x'), { code: 'TENON_INVALID_FILE_PATH' })
  },

  async 'keeps the old file if a stream breaks'(disk, at) {
    await disk.write(`${at}/file`, 'old')
    for (const size of [10, 9 * MB]) {
      async function* broken(): AsyncGenerator<Buffer> {
        yield Buffer.alloc(size)
        assert.equal(String(await disk.read(`${at}/file`)), 'old')
        throw new Error('the source broke')
      }
      await assert.rejects(disk.write(`${at}/file`, Readable.from(broken())), /the source broke/)
    }
    assert.deepEqual(
      [String(await disk.read(`${at}/file`)), await allPaths(disk, at)],
      ['old', ['file']],
    )
  },

  async 'keeps large files whole, and one of several concurrent writes'(disk, at) {
    for (const size of [8 * MB, 17 * MB + 1]) {
      const bytes = randomBytes(size)
      await disk.write(`${at}/large`, Readable.from([bytes.subarray(0, 5), bytes.subarray(5)]))
      assert.ok(bytes.equals(await disk.read(`${at}/large`)))
    }
    await Promise.all([1, 2, 3, 4].map((byte) => disk.write(`${at}/raced`, Buffer.alloc(MB, byte))))
    assert.equal(new Set(await disk.read(`${at}/raced`)).size, 1)
  },

  async 'copies and moves, also onto itself'(disk, at) {
    await Promise.all([disk.write(`${at}/a é+`, 'a'), disk.write(`${at}/b`, 'b')])
    await disk.copy(`${at}/a é+`, `${at}/b`)
    await disk.move(`${at}/a é+`, `${at}/new/c`)
    await disk.move(`${at}/b`, `${at}/b`)
    assert.deepEqual(
      [await allPaths(disk, at), String(await disk.read(`${at}/b`))],
      [['b', 'new/c'], 'a'],
    )
    await assert.rejects(disk.move(`${at}/none`, `${at}/b`), MISSING)
    await assert.rejects(disk.copy(`${at}/none`, `${at}/b`), MISSING)
  },

  async 'lists a folder in pages, by the order of bytes'(disk, at) {
    const paths = ['B', 'a-b', 'a.txt', 'a/b/c', 'a/d', 'a0', 'z', '\uffee', '😀']
    for (const path of paths.toReversed()) await disk.write(`${at}/${path}`, '')
    for (const limit of [1, 2, 9, 1000]) assert.deepEqual(await allPaths(disk, at, limit), paths)
    assert.deepEqual(
      [await allPaths(disk, `${at}/a`), await allPaths(disk, `${at}/none`)],
      [['b/c', 'd'], []],
    )
  },
}

export interface ContractCase {
  readonly name: string
  readonly run: () => Promise<void>
}

/**
 * The tests that every filesystem driver must pass. They clean up after themselves.
 *
 * @example for (const { name, run } of driverContract({ create: () => new FtpDriver() })) test(name, run)
 */
export function driverContract(options: {
  readonly create: () => FilesystemDriver | Promise<FilesystemDriver>
}): ContractCase[] {
  return Object.entries(CASES).map(([name, check]) => ({
    name,
    async run() {
      const disk = new Filesystem(await options.create())
      const at = `test-${randomUUID()}`
      await check(disk, at)
      for (const path of await allPaths(disk, at)) await disk.delete(`${at}/${path}`)
    },
  }))
}
