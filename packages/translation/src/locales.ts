const MAX_TAG_LENGTH = 35
const MAX_ACCEPTED = 20

/** `zh_cn` becomes `zh-CN`. @returns `undefined` for what is no language tag. */
export function canonicalLocale(tag: unknown): string | undefined {
  if (typeof tag !== 'string' || tag.length > MAX_TAG_LENGTH) return undefined
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0]
  } catch {
    return undefined
  }
}

/** `zh-Hant-TW`, `zh-Hant`, `zh`. */
export function withParents(locale: string): string[] {
  const parts = locale.split('-')
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'))
}

/** The available locale that serves a tag: itself, a parent, or one of the same language and script. */
export function matchLocale(tag: unknown, available: readonly string[]): string | undefined {
  const wanted = canonicalLocale(tag)
  if (!wanted || available.includes(wanted)) return wanted
  const family = (locale: string): string => {
    const { language, script } = new Intl.Locale(locale).maximize()
    return `${language}-${script}`
  }
  const related = available.filter((one) => one.split('-')[0] === wanted.split('-')[0])
  const sameScript = related.filter((one) => family(one) === family(wanted))
  const parents = withParents(wanted)
  return (
    parents.find((one) => sameScript.includes(one)) ??
    sameScript[0] ??
    parents.find((one) => related.includes(one))
  )
}

/** The tags of an `Accept-Language` header, the most wanted first. */
export function acceptedLanguages(header: string): string[] {
  return header
    .split(',', MAX_ACCEPTED)
    .map((entry) => ({
      tag: entry.split(';')[0]!.trim(),
      quality: Number(/;\s*q=([\d.]+)/i.exec(entry)?.[1] ?? 1),
    }))
    .filter(({ tag, quality }) => tag && quality > 0)
    .toSorted((a, b) => b.quality - a.quality)
    .map(({ tag }) => tag)
}
