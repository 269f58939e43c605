import type { ComponentConfig } from '@tenonjs/contracts'
import { Calculator, OPTIONS } from './calculator.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [{ provide: Calculator, useClass: Calculator, inject: [{ config: 'rpn' }] }],
    rpn: { operators: {} },
    configSchemas: { rpn: OPTIONS },
  }
}
