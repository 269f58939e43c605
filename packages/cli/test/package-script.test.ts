import { startProcess, tenonBin } from '@tenonjs-internal/test-support/tenon-process'
import { expect, onTestFinished, test } from 'vitest'
import { servingApp } from './serving-app.js'

test.each([1, 2])(
  "drains and stops when its script's shell is killed, with %d worker(s)",
  async (workers) => {
    // The shell stays in between, as dash does.
    const script = ['-c', '"$0" "$1" start & echo "server $!"; wait', process.execPath, tenonBin]
    const env = { PORT: '0', npm_lifecycle_script: 'tenon start' }
    const shell = startProcess('sh', script, servingApp({ workers }).path, env)
    const [, pid] = await shell.waitFor(/server (\d+)/)
    let ended = false
    onTestFinished(() => {
      if (!ended) process.kill(Number(pid), 'SIGKILL')
    })
    const [url] = await shell.waitFor(/http:\/\/127\.0\.0\.1:\d+/)
    const slow = fetch(`${url}/slow/1000`)
    await shell.waitFor(/handling/)

    shell.child.kill('SIGTERM')

    expect(await (await slow).json()).toEqual({ open: true })
    // The output ends only when the server, which shares it, has exited.
    const { stdout } = await shell.finished
    ended = true
    expect(stdout).toContain('disposed')
  },
)
