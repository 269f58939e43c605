import { TenonError, type DeclaredType } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'

// The cheapest refusal goes first, and no service is built for a request that is refused.
const KINDS = ['value', 'model', 'input', 'service'] as const

/** How one parameter of an action is filled. */
export interface Argument {
  readonly kind: (typeof KINDS)[number]
  /** A promise that it returns is awaited, except for a service. */
  readonly read: (request: HttpRequest) => unknown
}

/** What is known about a parameter of an action. */
export interface ActionParameter {
  readonly name: string | undefined
  /** For messages: `parameter 1 "id" of UserController.show`. */
  readonly label: string
  /** From decorator metadata. */
  readonly type: unknown
  /** From the source, or else from decorator metadata. */
  readonly declared: DeclaredType | undefined
  /** Whether `tenon build` read its source, which would have said so if it were a string. */
  readonly compiled?: boolean
}

export function unboundParameter(
  parameter: Pick<ActionParameter, 'label'>,
  route: string,
  reason: string,
  hint: string,
): TenonError {
  return new TenonError('TENON_UNBOUND_PARAMETER', `cannot fill ${parameter.label}, on ${route}`, {
    details: [reason],
    hint,
  })
}

/** Reads the arguments and calls `action`, with no promise unless one of them needs it. */
export function withArguments(
  list: readonly Argument[],
  action: (args: unknown[]) => unknown,
): (request: HttpRequest) => unknown {
  const steps = KINDS.flatMap((kind) =>
    list.flatMap((argument, index) =>
      argument.kind === kind ? { index, read: argument.read, waits: kind !== 'service' } : [],
    ),
  )
  const blank = list.map((): unknown => undefined)
  const fill = (request: HttpRequest, args: unknown[], from: number): unknown => {
    for (let position = from; position < steps.length; position++) {
      const { index, read, waits } = steps[position]!
      const value = read(request)
      if (waits && value instanceof Promise) return resume(value, request, args, position)
      args[index] = value
    }
    return action(args)
  }
  const resume = (
    pending: Promise<unknown>,
    request: HttpRequest,
    args: unknown[],
    position: number,
  ): Promise<unknown> =>
    pending.then((value) => {
      args[steps[position]!.index] = value
      return fill(request, args, position + 1)
    })
  return (request) => fill(request, blank.slice(), 0)
}
