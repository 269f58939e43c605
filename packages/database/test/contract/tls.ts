import {
  createAuthority,
  type Certificate,
  type CertificateAuthority,
} from '@tenonjs-internal/test-support/certificates'
import { sql } from '@tenonjs/database'
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { open } from './fixture.js'

type Server = { url: string; useCertificate(certificate: Certificate | undefined): Promise<void> }
type Case = [query: string, ssl?: object | boolean]

const FAILURES = {
  'wrong host': /does not match certificate/,
  untrusted: /unable to verify|self.signed/,
  'no TLS': /does not support (SSL|secure connection)/,
  refused: /TENON_DATABASE_TLS/,
}

export function tlsContract(dialect: 'postgres' | 'mysql', server: () => Server) {
  let authority: CertificateAuthority

  /** How a connection turns out. `CA` in the query, and `ca: true`, stand for the private CA. */
  async function connect(host: string, ...given: Case) {
    const [query, ssl] = given
    const address = server().url.replace('127.0.0.1', host)
    const url = `${address}?${query.replace(/=CA\b/, `=${authority.caFile}`)}`
    const withCa = typeof ssl === 'object' && 'ca' in ssl ? { ...ssl, ca: authority.ca } : ssl
    const db = open({ url, options: given.length > 1 ? { ssl: withCa } : undefined })
    const cipher =
      dialect === 'postgres'
        ? sql<any>`select cipher as "Value" from pg_stat_ssl where pid = pg_backend_pid()`
        : sql<any>`show status like 'Ssl_cipher'`
    try {
      return (await cipher.execute(db)).rows[0].Value ? 'encrypted' : 'clear'
    } catch (error: any) {
      return Object.entries(FAILURES).find(([, it]) => it.test(error.message))?.[0] ?? error.message
    } finally {
      await db.close()
    }
  }

  async function expectAll(host: string, cases: Case[], outcome: string) {
    for (const given of cases)
      expect.soft(await connect(host, ...given), `${host} ${JSON.stringify(given)}`).toBe(outcome)
  }

  const ca = { ca: true }
  const checksHost: Case[] = [
    ['sslmode=verify-full', ca],
    ['sslmode=verify-full&sslrootcert=CA'],
    ['ssl-mode=VERIFY_IDENTITY', ca],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=CA'],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=CA', undefined],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=CA', false],
    ['ssl-mode=VERIFY_IDENTITY', { ...ca, rejectUnauthorized: false, verifyIdentity: false }],
    ['sslMode=VERIFY_IDENTITY', ca],
    ['sslaccept=strict', ca],
    ['sslaccept=strict&sslcert=CA'],
    ['ssl=true', ca],
    ['tls=true', ca],
    ['ssl_verify_identity=true&ssl_ca=CA'],
    // With nothing in the URL, each driver's own meaning of `ssl` holds.
    ['', dialect === 'postgres' ? ca : { ...ca, verifyIdentity: true }],
  ]
  const checksCa: Case[] = [
    ['sslmode=verify-ca&sslrootcert=CA'],
    ['ssl-mode=VERIFY_CA', ca],
    ['sslmode=require&sslrootcert=CA'],
  ]
  // A CA with no mode is pg's verify-full, and the mysql client's VERIFY_CA.
  const caAlone = dialect === 'postgres' ? checksHost : checksCa
  caAlone.push(['ssl-ca=CA'])
  const checksNothing: Case[] = [
    ['sslmode=require'],
    ['ssl-mode=REQUIRED'],
    ['ssl-mode=REQUIRED', undefined],
    ['sslmode=no-verify'],
    ['useSSL=true'],
    ['', { rejectUnauthorized: false }],
  ]
  const preferred: Case[] = [['sslmode=prefer'], ['ssl-mode=PREFERRED']]

  describe('TLS', () => {
    beforeAll(() => void (authority = createAuthority()))
    afterAll(async () => {
      await server().useCertificate(undefined)
      authority.remove()
    })

    it('a server with no TLS is refused, unless TLS is only preferred', async () => {
      await expectAll('127.0.0.1', [...checksHost, ...checksCa, ...checksNothing], 'no TLS')
      await expectAll('127.0.0.1', preferred, 'clear')
    })

    it('a parameter that cannot be honoured refuses the URL', async () => {
      const queries = ['sslmode=strong', 'sslaccept=maybe', 'ssl-capath=certs', 'ssl-ca=absent.pem']
      await expectAll(
        '127.0.0.1',
        queries.map((query) => [query]),
        'refused',
      )
    })

    it.each([
      ['localhost', '127.0.0.1'],
      ['127.0.0.1', 'localhost'],
    ])('a certificate for %s does not pass for %s', async (right, wrong) => {
      await server().useCertificate(authority.issue(right))
      await expectAll(right, checksHost, 'encrypted')
      await expectAll(wrong, checksHost, 'wrong host')
      await expectAll(wrong, [...checksCa, ...checksNothing, ...preferred], 'encrypted')
    })

    it('an unknown CA is refused wherever the certificate is checked', async () => {
      const other = createAuthority()
      onTestFinished(() => other.remove())
      await server().useCertificate(other.issue('127.0.0.1'))
      const system: Case[] = [['sslrootcert=system'], ['sslmode=verify-full'], ['', true]]
      await expectAll('127.0.0.1', [...checksHost, ...checksCa, ...system], 'untrusted')
      await expectAll('127.0.0.1', [[''], ['sslmode=disable']], 'clear')
      if (dialect === 'mysql') return
      vi.stubEnv('PGSSLMODE', 'verify-full')
      onTestFinished(() => void vi.unstubAllEnvs())
      await expectAll('127.0.0.1', [['']], 'untrusted')
    })
  })
}
