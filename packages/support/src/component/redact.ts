const MASK = '[Redacted]'
/** A shorter value is masked only in quotes, or it would match inside ordinary words. */
const MIN_UNQUOTED_LENGTH = 4
/** Servers cut long values short when they quote them, so this much of a value's start counts. */
const MIN_PREFIX_LENGTH = 16
const MAX_ERRORS = 1000

/**
 * Masks `values`, such as a failed command's key and payload, in the message and stack of a store's
 * error and of its causes. The arguments that ioredis attaches as `command` are masked too, and that
 * field is made non-enumerable. The error is changed in place, unless it is frozen.
 */
export function redactError(error: unknown, values: readonly unknown[] = []): unknown {
  if (typeof error === 'string') return mask(error, values)
  if (!(error instanceof Error)) return error
  const errors = new Set([error])
  let frozen = false
  for (const each of errors) {
    const { command, errors: list, previousErrors } = each as Error & Record<string, unknown>
    const args = (command as { args?: unknown } | undefined)?.args
    const message = mask(each.message, Array.isArray(args) ? [...values, ...args] : values)
    if (args) Reflect.defineProperty(each, 'command', { enumerable: false })
    if (message !== each.message) {
      const stack = each.stack?.replace(each.message, () => message)
      const changed = Object.entries({ message, stack }).every(([key, value]) =>
        Reflect.defineProperty(each, key, { value, writable: true, configurable: true }),
      )
      frozen ||= !changed
    }
    for (const nested of [each.cause, Object.values(each), list, previousErrors].flat()) {
      if (nested instanceof Error && errors.size < MAX_ERRORS) errors.add(nested)
    }
  }
  return frozen ? new Error(mask(error.message, values)) : error
}

function mask(message: string, values: readonly unknown[]): string {
  // Redis lists the arguments of a command that it does not know.
  let text = message.replace(/, with args beginning with[^]*/, '')
  const needles = values
    .filter((value) => value !== undefined)
    .map((value) => startOf(value, text.length))
    // Redis writes a line break as a space, and others quote a value as JSON.
    .flatMap((raw) => [raw, raw.replaceAll(/[\r\n]/g, ' '), JSON.stringify(raw).slice(1, -1)])
  for (const needle of new Set(needles.sort((a, b) => b.length - a.length))) {
    if (needle.length >= MIN_UNQUOTED_LENGTH) text = maskPrefixes(text, needle)
    else for (const quote of `'"\``) text = text.replaceAll(quote + needle + quote, MASK)
  }
  return text
}

function startOf(value: unknown, length: number): string {
  // One more than the message's length, so that a longer value never counts as quoted whole.
  if (Buffer.isBuffer(value)) return value.toString('utf8', 0, 4 * length + 4)
  return String(value).slice(0, length + 1)
}

/** Masks each place where `text` has all of `needle`, or at least its start. */
function maskPrefixes(text: string, needle: string): string {
  const start = needle.slice(0, MIN_PREFIX_LENGTH)
  let result = ''
  let from = 0
  for (let at = text.indexOf(start); at !== -1; at = text.indexOf(start, from)) {
    let length = start.length
    while (length < needle.length && text[at + length] === needle[length]) length++
    result += text.slice(from, at) + MASK
    from = at + length
  }
  return result + text.slice(from)
}
