import { mkdir, readdir, rm, rmdir, stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { newId } from '../random.js'
import { ignoring, unlessMissing } from './file-errors.js'

const STALE_MS = 2000
const OWNER_ONLY = 0o700

/**
 * Runs `work` while holding the lock, which is a folder with one claim, also a folder, inside.
 *
 * A dead parent cannot be told from a slow one, so an old claim is simply deleted. That is safe
 * because `work` must make its change by one rename into or out of its claim: once the claim is
 * gone, the rename fails.
 *
 * @returns `false` if the claim was lost, or the lock stayed busy.
 */
export async function withLock(
  lock: string,
  work: (claim: string) => Promise<boolean>,
): Promise<boolean> {
  await mkdir(dirname(lock), { recursive: true, mode: OWNER_ONLY })
  const giveUpAt = performance.now() + STALE_MS * 1.5
  while (performance.now() < giveUpAt) {
    const claim = join(lock, newId())
    try {
      if (await unlessMissing(stake(lock, claim)))
        return (await unlessMissing(work(claim))) ?? false
    } finally {
      await discard(claim)
      await removeIfEmpty(lock)
    }
    await breakIfStale(lock)
    await sleep(1 + Math.random() * 15)
  }
  return false
}

/** Of two rivals, the later one always sees the other's claim. */
async function stake(lock: string, claim: string): Promise<boolean> {
  // Not recursive, which misreports a lock that is removed meanwhile.
  await ignoring(['EEXIST'], mkdir(lock, OWNER_ONLY))
  await mkdir(claim, OWNER_ONLY)
  return (await readdir(lock)).length === 1
}

export async function breakIfStale(lock: string): Promise<void> {
  for (const name of (await unlessMissing(readdir(lock))) ?? []) {
    const claim = await unlessMissing(stat(join(lock, name)))
    if (claim && Math.abs(Date.now() - claim.mtimeMs) > STALE_MS) await discard(join(lock, name))
  }
  await removeIfEmpty(lock)
}

const NOT_EMPTY = ['ENOTEMPTY', 'EEXIST']

const discard = (claim: string): Promise<void> =>
  ignoring(NOT_EMPTY, rm(claim, { recursive: true, force: true }))

const removeIfEmpty = (lock: string): Promise<void> =>
  ignoring(['ENOENT', ...NOT_EMPTY], rmdir(lock))
