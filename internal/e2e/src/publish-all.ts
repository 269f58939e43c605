import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { inject, vi } from 'vitest'
import { Folder } from './folder.js'
import { packed } from './packed.js'

/** Publishes every tarball to the loopback registry. Of several test files, the first does it. */
export async function publishAll(): Promise<void> {
  const here = new Folder('publishing')
  if (mkdirSync(join(here.path, 'begun'), { recursive: true })) {
    const { url } = inject('registry')
    try {
      await Promise.all(
        packed.map(({ tarball }) => here.run(`npm publish "${tarball}" --registry ${url}`)),
      )
    } finally {
      here.write('ended', '')
    }
  }
  await vi.waitUntil(() => here.has('ended'), 5 * 60_000)
}
