import { stat } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { HttpResponse, type HttpRequest } from '@tenonjs/http-message'
import { parseDuration } from '@tenonjs/support'
import type { StaticSettings } from './settings.js'

/** Answers with a public file, or with `undefined` if the request names none. */
export type StaticFiles = (request: HttpRequest) => Promise<HttpResponse | undefined>

export function staticFiles(settings: StaticSettings, appFolder: string): StaticFiles {
  const root = resolve(appFolder, settings.root)
  const seconds = Math.floor(parseDuration(settings.maxAge, 'server.static.maxAge') / 1000)
  const options = { headers: { 'cache-control': `public, max-age=${seconds}` } }
  return async (request) => {
    if (!settings.enabled || (request.method !== 'GET' && request.method !== 'HEAD')) return
    const names = namesOf(request.pathname)
    if (!names?.every(isPublic)) return
    const path = join(root, ...names)
    const found = await stat(path).catch(() => undefined)
    return found?.isFile() ? HttpResponse.file(path, options) : undefined
  }
}

function namesOf(pathname: string): string[] | undefined {
  try {
    return pathname.replace(/\/$/, '/index.html').split('/').slice(1).map(decodeURIComponent)
  } catch {
    return undefined
  }
}

/** Refusing a leading dot hides dot files, and rules out `..` with them. */
function isPublic(name: string): boolean {
  return name === '.well-known' || /^[^./\\][^/\\]*$/.test(name)
}
