import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { expect, test } from 'vitest'
import { pages } from '../src/markdown.js'
import { packages, readFiles, readRepoFile } from '../src/packages.js'

const VARIABLES = ['TENON_WORKER']

const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1])
const prose = (text) => text.replaceAll(/^```[^]*?^```$/gm, '')

test('the manual lists each error code once, and no other', () => {
  const sources = packages.flatMap(({ folder }) => readFiles(`packages/${folder}/src`, '.ts'))
  const thrown = new Set(sources.flatMap(({ text }) => found(text, /'(TENON_[A-Z_\d]*[A-Z\d])'/g)))
  const listed = found(readRepoFile('docs/errors.md').text, /^\| `(TENON_\w+)`/gm)
  const codes = [...thrown].filter((code) => !VARIABLES.includes(code))
  expect(codes.length).toBeGreaterThan(50)
  expect(listed.toSorted((a, b) => a.localeCompare(b))).toEqual(
    codes.toSorted((a, b) => a.localeCompare(b)),
  )
})

test('every link between pages leads to a file and a heading', () => {
  const anchors = (path) =>
    found(prose(readRepoFile(path).text), /^#+ (.+)$/gm).map((title) =>
      title
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages().flatMap(({ path, text }) =>
    found(prose(text).replaceAll(/`[^`\n]*`/g, 'code'), /\]\((?!https?:)([^)]+)\)/g)
      .filter((link) => {
        const [file, anchor] = link.split('#')
        const target = file ? join(dirname(path), file) : path
        return !existsSync(join(repoRoot, target)) || (anchor && !anchors(target).includes(anchor))
      })
      .map((link) => `${path}: ${link}`),
  )
  expect(broken).toEqual([])
})

test("the README's table has every page of the manual", () => {
  const { text } = readRepoFile('README.md')
  expect(
    readFiles('docs', '.md')
      .map(({ path }) => path)
      .filter((path) => !text.includes(`(${path})`)),
  ).toEqual([])
})
