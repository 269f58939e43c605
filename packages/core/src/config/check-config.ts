import { isToken, TenonError, WiringError, type StandardSchemaV1 } from '@tenonjs/contracts'
import { isPlainObject, shape, type Shape } from '@tenonjs/support'
import type { ConfigRepository } from './config-repository.js'

const BINDING_SOURCES = ['useClass', 'useValue', 'useFactory', 'useExisting']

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
  BINDING_SOURCES,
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

/** The top-level config keys that core reads. */
const CORE_KEYS: Readonly<Record<string, Shape>> = {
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
export function keyIssues(values: object, shapes = CORE_KEYS): string[] {
  return Object.entries(shapes)
    .flatMap(([key, expected]) => {
      const value: unknown = Reflect.get(values, key)
      return value === undefined ? [] : expected.issues(value, [key])
    })
    .map(({ path, message }) => `${path.join('.')} ${message}`)
}

/** Checks each section that has a schema, and names who set each wrong key. */
export async function checkConfig(config: ConfigRepository): Promise<void> {
  const schemas = config.get<Record<string, StandardSchemaV1>>('configSchemas', {})
  const problems: TenonError[] = []
  for (const [section, schema] of Object.entries(schemas)) {
    const { issues = [] } = await schema['~standard'].validate(config.get(section))
    for (const { message, path = [] } of issues) {
      const inner = path.map((step) => String(typeof step === 'object' ? step.key : step))
      const key = [...section.split('.'), ...inner]
      const separator = schema['~standard'].vendor === 'tenon' ? ' ' : ': '
      const variables = config.variablesBehind(key).join(' or ')
      problems.push(
        new TenonError('TENON_INVALID_CONFIG', key.join('.') + separator + message, {
          details: origin(config, key),
          hint: variables ? `Correct ${variables} in the environment or in .env.` : undefined,
        }),
      )
    }
  }
  throwProblems(problems)
}

/** Says who set a key or, if it is missing, who set its nearest parent. */
function origin(config: ConfigRepository, key: readonly string[]): string[] {
  for (let length = key.length; length > 0; length--) {
    const { source, key: found } = config.explain(key.slice(0, length))
    if (source)
      return [length === key.length ? `Set by ${source}.` : `${found} is set by ${source}.`]
  }
  return []
}

/** Throws one problem as it is, and several as a `WiringError`. Duplicates are dropped. */
export function throwProblems(problems: readonly TenonError[]): void {
  const seen = new Set<string>()
  const distinct = problems.filter(({ key }) => !seen.has(key) && seen.add(key))
  if (distinct.length > 0) throw distinct.length === 1 ? distinct[0]! : new WiringError(distinct)
}
