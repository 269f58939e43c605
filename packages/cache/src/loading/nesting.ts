import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import type { Job, Loading, Outcome } from './job.js'

interface Frame {
  readonly loading: Loading
  readonly key: string
  readonly outer: Frame | undefined
}

const Frames = token<Frame>('the cache loads in progress')

/** Runs a loader so that, within a context, the code under it can tell which key it loads. */
export function runMarked(loading: Loading, job: Job): Promise<Outcome> {
  if (!Context.current()) return job.run()
  const frame = { loading, key: job.key, outer: Context.get(Frames) }
  return job.run(() => Context.with(Frames, frame, job.load))
}

/** Whether the caller runs under this key's own loader, and so would wait for itself. */
export function isInsideLoad(loading: Loading, key: string): boolean {
  let frame = Context.get(Frames)
  while (frame && (frame.loading !== loading || frame.key !== key)) frame = frame.outer
  return frame !== undefined
}
