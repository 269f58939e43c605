import { accessSync, constants } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'
import type { TestContext } from 'vitest'

/** The headless shell comes first, since it needs a third less CPU than the whole browser. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser']

const OFFLINE_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  // Whatever the flags above miss cannot find its host.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
]

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return true
  } catch {
    return false
  }
}

function findChromium(): string | undefined {
  const { CHROMIUM_PATH, PATH = '' } = process.env
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
  return (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find(isExecutable)
}

/**
 * Starts Chromium for one test, and closes it when that ends. It reaches loopback only.
 * Without Chromium the test is skipped with a notice, or fails under `CI=true`.
 *
 * @example test('renders', async (context) => { const browser = await launchBrowser(context) })
 */
export async function launchBrowser(context: TestContext): Promise<Browser> {
  const executablePath = findChromium()
  if (executablePath === undefined) {
    const notice = 'Chromium was not found: put it on PATH, or set CHROMIUM_PATH.'
    if (process.env.CI === 'true') throw new Error(notice)
    console.warn(`Skipping "${context.task.name}". ${notice}`)
    return context.skip(notice)
  }
  const browser = await chromium.launch({ executablePath, args: OFFLINE_FLAGS })
  context.onTestFinished(() => browser.close())
  return browser
}
