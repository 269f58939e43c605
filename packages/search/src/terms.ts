/** Scripts that are written without spaces, or whose words carry their particles. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`
const LETTER = String.raw`[\p{L}\p{N}\p{M}]`
const RUN = new RegExp(
  `((?:(?=[${UNSPACED}])${LETTER})+)|(?:(?![${UNSPACED}])${LETTER})+(?:(?:\\+\\+|#)(?!${LETTER}))?`,
  'gu',
)
// The accents of Latin, Greek and Cyrillic, and the vowel marks of Hebrew and Arabic.
const ACCENTS = /[\u0300-\u036f\u0591-\u05bd\u064b-\u065f]/gu
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  ς: 'σ',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
}
/** MariaDB indexes words of up to 84 characters. */
const MAX_TERM_BYTES = 40

function fold(text: string): string {
  const plain = text.normalize('NFKD').replaceAll(ACCENTS, '').toLowerCase()
  return plain.replaceAll(/[ßςøłđıæœ]/g, (letter) => PLAIN_LETTERS[letter]!).normalize('NFC')
}

/**
 * Cuts text into terms, in the same way for every database. A term is a word without case or accents,
 * in hexadecimal, so that no database takes it for an operator or a stop word, or finds it too short.
 * Text with no spaces gives each pair of characters; a document gives each single character too.
 * This is version 1 of the index's format, and the `w` says so.
 */
export function* termsOf(text: string, kind: 'document' | 'query'): Generator<string> {
  const encode = (word: string): string =>
    `w${Buffer.from(word).toString('hex', 0, MAX_TERM_BYTES)}`
  for (const [word, unspaced] of fold(text).matchAll(RUN)) {
    const characters = unspaced === undefined ? [word] : Array.from(unspaced)
    for (const [index, character] of characters.entries()) {
      if (kind === 'document' || characters.length === 1) yield encode(character)
      if (index > 0) yield encode(characters[index - 1] + character)
    }
  }
}
