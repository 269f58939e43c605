import { Context } from '@tenonjs/context'
import { HttpRequest } from '@tenonjs/http-message'
import { env } from '@tenonjs/support'
import type { AuthSettings } from './auth-config.js'
import { misconfigured } from './errors.js'

const LOOPBACK_HOST = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/

/** The whole URL of one of the app's paths. A client chooses its `Host`, so that counts only if it is this machine. */
export function appUrl({ url }: AuthSettings, path: string): URL {
  if (url) return new URL(url.replace(/\/$/, '') + path)
  const request = Context.get(HttpRequest)
  if (
    request &&
    LOOPBACK_HOST.test(request.host) &&
    /^(development|test)$/.test(env('NODE_ENV', ''))
  )
    return new URL(
      `${request.secure ? 'https' : 'http'}://${request.host}${request.basePath}${path}`,
    )
  throw misconfigured(
    "a link needs the app's own address",
    'Set APP_URL, such as to https://shop.example.',
  )
}

export const isLoopback = ({ host }: URL): boolean => LOOPBACK_HOST.test(host)
