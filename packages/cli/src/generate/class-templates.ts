import type { ClassTemplate, GeneratorContext } from '@tenonjs/support/component'

export const CLASS_TEMPLATES: readonly ClassTemplate<GeneratorContext>[] = [
  {
    kind: 'controller',
    suffix: 'Controller',
    folder: 'app/controllers',
    source: ({ className, parts }) => `import { Controller, GetMapping } from '@tenonjs/http-server'

@Controller({ prefix: '/${parts.join('/')}' })
export class ${className} {
  @GetMapping()
  index(): object[] {
    return []
  }

  @GetMapping('{id}')
  show(id: number): object {
    return { id }
  }
}
`,
  },
  {
    kind: 'middleware',
    suffix: 'Middleware',
    folder: 'app/middleware',
    next: (name) =>
      `Use it with @Middleware(${name}), on a route, or in config/autoload/middlewares.ts.`,
    source: ({ className }) => `import { Injectable } from '@tenonjs/container'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'

@Injectable()
export class ${className} {
  process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    return next(request)
  }
}
`,
  },
  {
    kind: 'listener',
    suffix: 'Listener',
    folder: 'app/listeners',
    source: ({ className }) => `import { BootApplication, Logger } from '@tenonjs/core'
import { Listener } from '@tenonjs/events'

@Listener(BootApplication)
export class ${className} {
  constructor(private readonly logger: Logger) {}

  handle(event: BootApplication): void {
    this.logger.debug('Booted', { folder: event.app.paths.base })
  }
}
`,
  },
  {
    kind: 'command',
    suffix: 'Command',
    folder: 'app/commands',
    source: ({ className, parts }) => `import { Command, type CommandContext } from '@tenonjs/core'

@Command({ name: '${parts.length > 1 ? '' : 'app:'}${parts.join(':')}', description: 'Say what it does' })
export class ${className} {
  handle({ output }: CommandContext): void {
    output.success('Done.')
  }
}
`,
  },
  {
    kind: 'aspect',
    suffix: 'Aspect',
    folder: 'app/aspects',
    source: ({ className }) => `import { Aspect, type JoinPoint } from '@tenonjs/container'

@Aspect({ classes: ['*Service'] })
export class ${className} {
  process(joinPoint: JoinPoint): unknown {
    return joinPoint.proceed()
  }
}
`,
  },
  {
    kind: 'provider',
    suffix: 'Provider',
    folder: 'app/providers',
    next: (name) => `Add ${name} to \`providers\` in config/config.ts.`,
    source: ({ className }) => `import { Inject } from '@tenonjs/container'
import { ServiceProvider } from '@tenonjs/core'

export class ${className} extends ServiceProvider {
  register(): void {
    // Bind services here, through this.container.
  }

  @Inject()
  boot(): void {
    // Every provider has registered by now, so any service can be a parameter.
  }
}
`,
  },
  {
    kind: 'service',
    suffix: 'Service',
    folder: 'app/services',
    source: ({ className }) => `import { Injectable } from '@tenonjs/container'

@Injectable()
export class ${className} {
  // Name its dependencies as constructor parameters, and the container supplies them.
}
`,
  },
]
