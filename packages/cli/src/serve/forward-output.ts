import type { ChildProcess } from 'node:child_process'
import { fstatSync, writeSync } from 'node:fs'
import type { Readable } from 'node:stream'

const MAX_LINE_BYTES = 1024 * 1024
const NEWLINE = 10
const FULL_PIPE_WAIT_MS = 1
const sleeper = new Int32Array(new SharedArrayBuffer(4))

/**
 * The `stdio` for a child. Long writes from several processes to one pipe tear each other, so such
 * output goes through `forwardOutput`. A terminal or a file is written to directly.
 */
export function childStdio(): ('inherit' | 'pipe' | 'ipc')[] {
  // After a plain stat of a pipe, Node 20 stops following links, and the next `require` of a
  // package that pnpm installed fails. A bigint stat has a buffer of its own.
  const outputs = [1, 2].map((fd) => fstatSync(fd, { bigint: true }))
  const shared = outputs.map((output) => output.isFIFO() || output.isSocket())
  return ['inherit', ...shared.map((isPipe) => (isPipe ? 'pipe' : 'inherit')), 'ipc']
}

/** Copies a child's piped output to this process's own, in whole lines. */
export function forwardOutput(child: ChildProcess): void {
  if (child.stdout) forwardLines(child.stdout, 1)
  if (child.stderr) forwardLines(child.stderr, 2)
}

function forwardLines(from: Readable, fd: number): void {
  let partial = Buffer.alloc(0)
  from.on('data', (chunk: Buffer) => {
    const bytes = Buffer.concat([partial, chunk])
    const end = bytes.length > MAX_LINE_BYTES ? bytes.length : bytes.lastIndexOf(NEWLINE) + 1
    partial = bytes.subarray(end)
    writeAll(fd, bytes.subarray(0, end))
  })
  from.on('end', () => writeAll(fd, partial))
}

/** Synchronous like the logger, whose own lines could otherwise land inside a queued write. */
function writeAll(fd: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(fd, bytes, written)
    } catch (error) {
      // Any other error means that the reader has gone.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return
      Atomics.wait(sleeper, 0, 0, FULL_PIPE_WAIT_MS)
    }
  }
}
