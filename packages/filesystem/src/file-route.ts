import type { Application } from '@tenonjs/contracts'
import { HttpError, HttpResponse, type HttpRequest } from '@tenonjs/http-message'
import { HttpRouter } from '@tenonjs/http-server'
import { hasComponent } from '@tenonjs/support/component'
import { FilesystemManager, URL_PURPOSE, type FilesystemConfig } from './filesystem-manager.js'
import { attachment } from './filesystem.js'

/** Adds the route that serves public disks, and the temporary URLs of drivers that have none. */
export function addFileRoute({ config, container }: Application): void {
  const { path, disks } = config.get<Required<FilesystemConfig>>('filesystem')

  async function isSigned(request: HttpRequest): Promise<boolean> {
    if (!hasComponent(config, 'crypto') || request.query('signature') === undefined) return false
    const { UrlSigner } = await import('@tenonjs/crypto')
    return container.get(UrlSigner).verify(request, { purpose: URL_PURPOSE })
  }

  async function serve(request: HttpRequest): Promise<HttpResponse> {
    const { disk: name = '', file = '' } = request.params
    const isPublic = Object.hasOwn(disks, name) && disks[name]!.public === true
    if (!isPublic && !(await isSigned(request)))
      throw new HttpError(403, 'This link is not valid, or has expired')
    const disk = container.get(FilesystemManager).disk(name)
    const { contentType } = await disk.stat(file)
    const download = request.query('download')
    const headers = {
      'content-type': contentType,
      // An uploaded page or SVG must not run as the app's own.
      'content-security-policy': 'sandbox',
      'x-content-type-options': 'nosniff',
      'cache-control': isPublic ? 'public, max-age=60' : 'private, no-store',
      ...(typeof download === 'string' && { 'content-disposition': attachment(download) }),
    }
    return HttpResponse.stream(await disk.readStream(file), { headers })
  }

  container.get(HttpRouter).get(`${path}/{disk}/{file:.+}`, serve, { meta: { openapi: false } })
}
