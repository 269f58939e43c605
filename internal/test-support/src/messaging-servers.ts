import { freePort } from './free-port.js'
import { controls, ServerProcess, type ServerControls } from './server-process.js'

type Started = ServerControls & { readonly url: string }

/** With JetStream, and a password. */
export async function startNats(): Promise<Started> {
  const server = await ServerProcess.start({
    program: 'nats-server',
    args: ({ host, port, folder }) => [
      '-a',
      host,
      '-p',
      String(port),
      '-js',
      '-sd',
      folder,
      '--user',
      'app',
      '--pass',
      'canary',
    ],
    ready: /Server is ready/,
  })
  return { ...controls(server), url: `nats://app:canary@${server.host}:${server.port}` }
}

export async function startEtcd(): Promise<Started> {
  const server = await ServerProcess.start({
    program: 'etcd',
    async args({ host, port, folder }) {
      const url = `http://${host}:${port}`
      const peers = `--listen-peer-urls=http://${host}:${await freePort()}`
      return [
        `--data-dir=${folder}/data`,
        `--listen-client-urls=${url}`,
        `--advertise-client-urls=${url}`,
        peers,
      ]
    },
    ready: /serving (insecure )?client/,
  })
  return { ...controls(server), url: `http://${server.host}:${server.port}` }
}
