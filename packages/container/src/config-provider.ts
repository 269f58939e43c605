import { ServiceContainer, type ComponentConfig } from '@tenonjs/contracts'

export function ConfigProvider(): ComponentConfig {
  return { dependencies: [{ provide: 'container', useExisting: ServiceContainer }] }
}
