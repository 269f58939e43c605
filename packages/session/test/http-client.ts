import { readFileSync } from 'node:fs'

export const ROUTES = readFileSync(new URL('fixtures/routes.js', import.meta.url), 'utf8')

/** A browser with one cookie. A path goes to `base`, and a whole URL to its own server. */
export function httpClient(base: string) {
  const self = {
    cookie: '',
    async fetch(url: string, init: RequestInit = {}) {
      const headers = { cookie: self.cookie, ...(init.headers as Record<string, string>) }
      const response = await fetch(new URL(url, base), { redirect: 'manual', ...init, headers })
      const cookies = response.headers.getSetCookie()
      const line = cookies.find((each) => each.startsWith('tenon_session='))
      if (line) self.cookie = line.includes('Max-Age=0') ? '' : line.split(';')[0]!
      return { status: response.status, text: await response.text(), cookies }
    },
    json: async (url: string) => JSON.parse((await self.fetch(url)).text),
  }
  return self
}
