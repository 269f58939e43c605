/** Turns TypeScript into JavaScript, keeping its comments and layout. */
export async function stripTypes(source: string): Promise<string> {
  const { transform } = await import('sucrase')
  const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true })
  return code
    .replaceAll(/,? +(\}) from /g, ' $1 from ')
    .replaceAll(/[ \t]+$/gm, '')
    .replaceAll(/\n{3,}/g, '\n\n')
    .trimStart()
}
