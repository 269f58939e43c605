/** Compiles a pattern in which `*` stands for any text. It never backtracks, whatever the input. */
export function wildcard(pattern: string): (text: string) => boolean {
  const [first = '', ...middle] = pattern.split('*')
  const last = middle.pop()
  if (last === undefined) return (text) => text === pattern
  return (text) => {
    if (!text.startsWith(first)) return false
    let position = first.length
    for (const part of middle) {
      const found = text.indexOf(part, position)
      if (found === -1) return false
      position = found + part.length
    }
    return text.length - last.length >= position && text.endsWith(last)
  }
}
