import { TenonError, type StandardSchemaV1 } from '@tenonjs/contracts'
import { throwProblems } from '../lifecycle/problems.js'
import type { ConfigRepository } from './config-repository.js'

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

/** A key that is missing has no origin, so its nearest parent's is given. */
function origin(config: ConfigRepository, key: readonly string[]): string[] {
  for (let length = key.length; length > 0; length--) {
    const { source, key: found } = config.explain(key.slice(0, length))
    if (source)
      return [length === key.length ? `Set by ${source}.` : `${found} is set by ${source}.`]
  }
  return []
}
