import { Context } from '@tenonjs/context'
import { MessageTranslator, TenonError } from '@tenonjs/contracts'
import { HttpError, type HttpErrorOptions } from '@tenonjs/http-message'
import { assertShape, shape } from '@tenonjs/support'

export interface ErrorDefinition {
  readonly code: number | string
  /** From 400 to 599. Default 400. */
  readonly status?: number
  /** For the client. `{name}` stands for a value. */
  readonly message: string
}

type Value = string | number | bigint | boolean | Date
type Values = Readonly<Record<string, Value>>
type Placeholders<Message> = Message extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never
type Options = Pick<HttpErrorOptions, 'cause' | 'headers'>
type StatusOf<Definition> = Definition extends { status: infer Status extends number }
  ? Status
  : 400

/** An `HttpError` whose `code` is the catalogue's. The response has its status, code and message. */
export interface CatalogueError<Definition extends ErrorDefinition = ErrorDefinition> extends Omit<
  HttpError,
  'code' | 'status'
> {
  readonly code: Definition['code']
  readonly status: ErrorDefinition extends Definition ? number : StatusOf<Definition>
  readonly expose: true
  /** The message before its values are filled in. */
  readonly template: Definition['message']
  readonly values: Values
}

/** Makes one kind of error. */
export interface ErrorFactory<Definition extends ErrorDefinition = ErrorDefinition> {
  (
    ...args: [Placeholders<Definition['message']>] extends [never]
      ? [values?: Values, options?: Options]
      : [values: Readonly<Record<Placeholders<Definition['message']>, Value>>, options?: Options]
  ): CatalogueError<Definition>
  readonly code: Definition['code']
  readonly status: CatalogueError<Definition>['status']
  /** Whether something that was caught is this error. */
  is(error: unknown): error is CatalogueError<Definition>
}

export type Catalogue<Definitions extends Readonly<Record<string, ErrorDefinition>>> = {
  readonly [Name in keyof Definitions]: ErrorFactory<Definitions[Name]>
} & {
  /** The error with this code, which may be given as text. */
  byCode(code: number | string): ErrorFactory | undefined
  /** The message for a code, in the context's locale. */
  messageOf(code: number | string, values?: Values): string | undefined
}

const DEFINITIONS = shape.record(
  shape.object(
    {
      code: shape.union(shape.integer(), shape.string()),
      status: shape.integer({ min: 400, max: 599 }),
      message: shape.string(),
    },
    ['code', 'message'],
  ),
)

const invalid = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_INVALID_CATALOGUE', summary, { hint })

function render(key: string, template: string, values: Values): string {
  const container = Context.current()?.container
  const translated = container?.has(MessageTranslator)
    ? container.get(MessageTranslator).find(key, values)
    : undefined
  const fill = (placeholder: string, name: string): string => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    return value instanceof Date ? value.toJSON() : String(value ?? placeholder)
  }
  return translated ?? template.replaceAll(/\{(\w+)\}/g, fill)
}

/**
 * Makes a catalogue. A translation under `errors.<Name>`, or `<file>.<Name>`, replaces a message.
 *
 * @example const Errors = defineErrors({ OutOfStock: { code: 1001, status: 409, message: 'Only {left} left' } })
 */
export function defineErrors<const Definitions extends Readonly<Record<string, ErrorDefinition>>>(
  definitions: Definitions,
  options: { readonly file?: string } = {},
): Catalogue<Definitions> {
  assertShape(DEFINITIONS, definitions, 'errors for defineErrors()')
  assertShape(shape.object({ file: shape.string() }), options, 'defineErrors() options')
  const byCode = new Map<
    string,
    { name: string; create: ErrorFactory; describe(values: Values): string }
  >()
  for (const [name, { code, status = 400, message: template }] of Object.entries(definitions)) {
    if (name === 'byCode' || name === 'messageOf')
      throw invalid(`an error cannot be named ${name}`, 'Choose another name.')
    const other = byCode.get(String(code))?.name
    if (other)
      throw invalid(
        `${other} and ${name} both have the code ${code}`,
        'Give each error a code of its own.',
      )
    const describe = (values: Values): string =>
      render(`${options.file ?? 'errors'}.${name}`, template, values)
    const create = (values: Values = {}, more?: Options): CatalogueError => {
      const message = describe(values)
      const error = Object.assign(new HttpError(status, message, more), { name, message })
      Error.captureStackTrace(error, create)
      return Object.assign(error as Omit<HttpError, 'code'>, {
        code,
        expose: true as const,
        template,
        values,
      })
    }
    // By name and code, so that it knows an error that has come from a task's thread.
    const is = (error: unknown): error is CatalogueError =>
      error instanceof HttpError && error.name === name && error.code === code
    byCode.set(String(code), {
      name,
      create: Object.assign(create, { code, status, is }),
      describe,
    })
  }
  return Object.freeze({
    ...Object.fromEntries([...byCode.values()].map(({ name, create }) => [name, create])),
    byCode: (code: number | string) => byCode.get(String(code))?.create,
    messageOf: (code: number | string, values: Values = {}) =>
      byCode.get(String(code))?.describe(values),
  }) as Catalogue<Definitions>
}
