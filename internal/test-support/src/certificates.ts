import { execFileSync } from 'node:child_process'
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { isIP } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export interface Certificate {
  readonly cert: string
  readonly key: string
  readonly certFile: string
  readonly keyFile: string
}

export interface CertificateAuthority {
  /** The authority's own certificate, for clients to trust. */
  readonly ca: string
  readonly caFile: string
  /** A certificate for these host names and IP addresses. The first is also its common name. */
  issue(...hosts: string[]): Certificate
  remove(): void
}

const NEW_KEY = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes']

/** Makes a private certificate authority in a temporary folder, with openssl. */
export function createAuthority(): CertificateAuthority {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-ca-'))
  // Servers that root starts run as another user.
  chmodSync(folder, 0o755)
  const create = (file: string, name: string, args: string[]): Certificate => {
    const [certFile, keyFile] = [join(folder, `${file}.crt`), join(folder, `${file}.key`)]
    const output = ['-days', '2', '-subj', `/CN=${name}`, '-out', certFile, '-keyout', keyFile]
    execFileSync('openssl', ['req', '-x509', ...NEW_KEY, ...output, ...args], { stdio: 'pipe' })
    const [cert, key] = [readFileSync(certFile, 'utf8'), readFileSync(keyFile, 'utf8')]
    return { cert, key, certFile, keyFile }
  }
  const authority = create('ca', 'Tenon test authority', [])
  let issued = 0
  return {
    ca: authority.cert,
    caFile: authority.certFile,
    issue(...hosts) {
      const names = hosts.map((host) => `${isIP(host) ? 'IP' : 'DNS'}:${host}`).join(',')
      const extensions = [`subjectAltName=${names}`, 'basicConstraints=CA:FALSE']
      const signing = ['-CA', authority.certFile, '-CAkey', authority.keyFile]
      const args = [...signing, ...extensions.flatMap((extension) => ['-addext', extension])]
      return create(String(++issued), hosts[0]!, args)
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  }
}
