import { execFile, spawn, type ChildProcess } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { vi } from 'vitest'
import { freePort } from './free-port.js'

export interface S3Server {
  readonly endpoint: string
  readonly accessKeyId: string
  readonly secretAccessKey: string
  stop(): Promise<void>
}

/** Starts Ceph's S3 gateway on a cluster of one node, whose data is in memory. It has no bucket yet. */
export async function startS3(): Promise<S3Server> {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-server-'))
  const [monitorPort, port, fsid, osdId] = [
    await freePort(),
    await freePort(),
    randomUUID(),
    randomUUID(),
  ]
  const monitor = `[v2:127.0.0.1:${monitorPort}]`
  const settings = `[global]
    fsid = ${fsid}
    mon host = ${monitor}
    public addr = 127.0.0.1
    cluster addr = 127.0.0.1
    auth cluster required = none
    auth service required = none
    auth client required = none
    ms mon client mode = crc
    run dir = ${folder}
    crash dir = ${folder}
    log file = ${folder}/$name.log
    mon cluster log file = ${folder}/cluster.log
    admin socket =
    mon data = ${folder}/mon
    mon data avail crit = 0
    osd data = ${folder}/osd
    osd objectstore = memstore
    osd pool default size = 1
    osd pool default pg num = 1
    osd pool default pgp num = 1
    osd crush chooseleaf type = 0
    osd class load list = *
    osd class default list = *
    paxos propose interval = 0.05
    rgw data = ${folder}/rgw
    rgw frontends = beast endpoint=127.0.0.1:${port}
  `
  const config = join(folder, 'ceph.conf')
  writeFileSync(config, `${settings.replaceAll(/^ +/gm, '')}\n`)
  for (const name of ['mon', 'osd', 'rgw']) mkdirSync(join(folder, name))

  const children: ChildProcess[] = []
  const run = (program: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(program, ['-c', config, ...args], { timeout: 120_000 })
  const start = (program: string, ...args: string[]): unknown =>
    children.push(spawn(program, ['-c', config, '-f', ...args], { stdio: 'ignore' }))
  const kill = (): void => children.forEach((child) => child.kill('SIGKILL'))
  const stop = async (): Promise<void> => {
    const ended = children
      .filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null)
      .map((child) => once(child, 'exit'))
    kill()
    await Promise.all(ended)
    process.off('exit', kill)
    rmSync(folder, { recursive: true, force: true })
  }
  process.on('exit', kill)

  const server = {
    endpoint: `http://127.0.0.1:${port}`,
    accessKeyId: 'tester',
    secretAccessKey: randomUUID(),
    stop,
  }
  try {
    await run(
      'monmaptool',
      '--create',
      '--fsid',
      fsid,
      '--addv',
      'a',
      monitor,
      join(folder, 'monmap'),
    )
    await run('ceph-mon', '--mkfs', '-i', 'a', '--monmap', join(folder, 'monmap'))
    start('ceph-mon', '-i', 'a', '--public-addrv', monitor)
    await run('ceph', 'osd', 'new', osdId)
    await run('ceph-osd', '--mkfs', '-i', '0', '--osd-uuid', osdId)
    start('ceph-osd', '-i', '0')
    await run(
      'radosgw-admin',
      'user',
      'create',
      '--uid=tester',
      '--display-name=Tester',
      '--access-key=tester',
      `--secret=${server.secretAccessKey}`,
    )
    start('radosgw')
    await vi.waitFor(() => fetch(server.endpoint), { timeout: 120_000, interval: 200 })
    return server
  } catch (error) {
    await stop()
    throw error
  }
}
