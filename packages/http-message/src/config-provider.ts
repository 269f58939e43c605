import type { ComponentConfig } from '@tenonjs/contracts'
import { HttpRequest, request } from './http-request.js'

export function ConfigProvider(): ComponentConfig {
  return {
    // Unmanaged, because middleware may replace the request after it was first injected.
    dependencies: [{ provide: HttpRequest, scope: 'scoped', managed: false, useFactory: request }],
  }
}
