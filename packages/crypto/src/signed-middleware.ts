import { TenonError } from '@tenonjs/contracts'
import { HttpError, type HttpRequest, type HttpResponse, type Next } from '@tenonjs/http-message'
import { UrlSigner } from './url-signer.js'

/** `signed`, or `signed:<purpose>`: answers 403 unless `UrlSigner` signed the request's URL. */
export class SignedMiddleware {
  static readonly inject = [UrlSigner]

  static parseParameters(parameters: readonly unknown[]): readonly unknown[] {
    if (parameters.length <= 1 && parameters.every((one) => typeof one === 'string')) {
      return parameters
    }
    throw new TenonError('TENON_INVALID_OPTIONS', 'the signed middleware takes one purpose', {
      hint: "Write 'signed' or 'signed:unsubscribe'.",
    })
  }

  readonly #signer: UrlSigner

  constructor(signer: UrlSigner) {
    this.#signer = signer
  }

  process(request: HttpRequest, next: Next, purpose?: string): Promise<HttpResponse> {
    const state = this.#signer.check(request, { purpose })
    if (state === 'valid') return next(request)
    throw state === 'expired'
      ? new HttpError(403, 'This link has expired', { code: 'TENON_URL_EXPIRED' })
      : new HttpError(403, 'This link is not valid', { code: 'TENON_INVALID_SIGNATURE' })
  }
}
