import { isToken } from '@tenonjs/contracts'
import { isPlainObject, shape, type Shape } from '@tenonjs/support'

const USES = ['useClass', 'useValue', 'useFactory', 'useExisting']

const token = shape.custom('a class, a token, a symbol or a string', isToken)
const location = shape.custom(
  'a path or a file: URL',
  (value) => typeof value === 'string' || (value instanceof URL && value.protocol === 'file:'),
)
const descriptions = shape.record(shape.string())

/** An object shape in which exactly one of `keys` is present. */
function withOneOf(keys: readonly string[], inner: Shape): Shape {
  return {
    ...inner,
    issues(value, path) {
      const issues = inner.issues(value, path)
      const count = isPlainObject(value) ? keys.filter((key) => key in value).length : 1
      if (issues.length > 0 || count === 1) return issues
      return [{ path, message: `must have exactly one of ${keys.join(', ')}` }]
    },
  }
}

const binding = withOneOf(
  USES,
  shape.object(
    {
      provide: token,
      useClass: shape.function(),
      useValue: shape.anything(),
      useFactory: shape.function(),
      useExisting: token,
      inject: shape.list(shape.anything()),
      scope: shape.oneOf('singleton', 'scoped', 'transient'),
      priority: shape.number(),
      managed: shape.boolean(),
    },
    ['provide'],
  ),
)

export const listenerEntry: Shape = shape.union(
  shape.class(),
  withOneOf(
    ['listener', 'handle'],
    shape.object(
      {
        event: shape.anything(),
        listener: shape.class(),
        method: shape.string(),
        handle: shape.function(),
        priority: shape.number(),
      },
      ['event'],
    ),
  ),
)

export const commandKeys: Readonly<Record<string, Shape>> = {
  name: shape.custom(
    "a name such as 'mail:send'",
    (name) => typeof name === 'string' && /^\w[\w:.-]*$/.test(name),
  ),
  description: shape.string(),
  aliases: shape.list(shape.string()),
  arguments: descriptions,
  options: descriptions,
  boot: shape.boolean(),
}

/** The keys that core itself gives meaning to. */
const REGISTRIES: Readonly<Record<string, Shape>> = {
  dependencies: shape.list(binding),
  listeners: shape.list(listenerEntry),
  commands: shape.list(
    shape.union(
      shape.class(),
      shape.object({ ...commandKeys, handle: shape.function() }, ['name', 'handle']),
    ),
  ),
  aspects: shape.list(shape.class()),
  providers: shape.list(shape.class()),
  publish: shape.list(
    shape.object(
      {
        id: shape.string(),
        description: shape.string(),
        source: location,
        destination: shape.string(),
      },
      ['id', 'source', 'destination'],
    ),
  ),
  annotations: shape.object({ scan: shape.object({ paths: shape.list(location) }) }),
  configSchemas: shape.record(
    shape.custom('a Standard Schema', (value) =>
      Boolean((value as { '~standard'?: object } | null)?.['~standard']),
    ),
  ),
}

/** The mistakes in the keys of `values` that `shapes` describes, as sentences. */
export function registryIssues(values: object, shapes = REGISTRIES): string[] {
  return Object.entries(shapes)
    .map(([key, expected]) => [key, expected, (values as Record<string, unknown>)[key]] as const)
    .flatMap(([key, expected, value]) => (value === undefined ? [] : expected.issues(value, [key])))
    .map(({ path, message }) => `${path.join('.')} ${message}`)
}
