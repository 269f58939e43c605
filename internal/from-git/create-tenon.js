#!/usr/bin/env node
// What `npx <git url> my-app` runs: builds Tenon from this source, then runs its create-tenon.
import { accessSync, constants, cpSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { buildTarballs } from './build-tarballs.js'

const source = fileURLToPath(new URL('../..', import.meta.url))
const kept = join(source, '.built')

/** A clone that npm installed never changes, unlike a checkout, so its build serves the next run too. */
function mayKeep() {
  try {
    accessSync(source, constants.W_OK)
    return source.split(sep).includes('node_modules')
  } catch {
    return false
  }
}

function keep(built) {
  const copy = `${kept}-${process.pid}`
  try {
    cpSync(built, copy, { recursive: true, verbatimSymlinks: true })
    renameSync(copy, kept)
  } catch {
    // Another run was first, or the disk is full. This one has its build all the same.
    rmSync(copy, { recursive: true, force: true })
  }
}

async function build() {
  const work = mkdtempSync(join(tmpdir(), 'tenon-build-'))
  process.on('exit', () => rmSync(work, { recursive: true, force: true }))
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130))
  try {
    const built = await buildTarballs(source, work)
    if (mayKeep()) keep(built)
    return built
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}

const built = existsSync(kept) ? kept : await build()
// Installed from its tarball, it takes the app's packages from the tarballs beside that one.
await import(pathToFileURL(join(built, 'node_modules/create-tenon/bin/create-tenon.js')).href)
