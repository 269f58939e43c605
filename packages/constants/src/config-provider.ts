import type { ComponentConfig } from '@tenonjs/contracts'
import { classGenerator } from '@tenonjs/support/component'

const genConstant = classGenerator({
  kind: 'constant',
  suffix: 'Errors',
  folder: 'app/constants',
  next: (name) => `Throw one with: throw ${name}.OutOfStock({ left: 2 })`,
  source: ({ className }) => `import { defineErrors } from '@tenonjs/constants'

export const ${className} = defineErrors({
  OutOfStock: { code: 1001, status: 409, message: 'Only {left} left' },
})
`,
})

export function ConfigProvider(): ComponentConfig {
  return { commands: [genConstant] }
}
