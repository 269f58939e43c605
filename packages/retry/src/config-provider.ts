import type { ComponentConfig } from '@tenonjs/contracts'
import { PolicyAspect } from './policy-aspect.js'

export function ConfigProvider(): ComponentConfig {
  return { aspects: [PolicyAspect] }
}
