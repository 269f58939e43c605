import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

const PROGRAM = `
import { Aspect, Container, Inject, Injectable } from '@tenonjs/container'

const disposed = []
@Injectable({ scope: 'scoped' })
class Cart {
  #items = []
  add(item) { return this.#items.push(item) }
  dispose() { disposed.push(this.#items) }
}
class Shop {
  constructor(@Inject(Cart) private cart, @Inject('price') private price) {}
  buy(item) { return this.cart.add(item) * this.price }
}
@Aspect({ classes: [Shop] })
class Label {
  process(point) { return point.parameterNames + ' ' + point.proceed() }
}

globalThis.result = (async () => {
  const container = new Container().addAspect(Label).singleton('price', async () => 5)
  await container.prepare([Shop])
  container.alias('shop', Shop).share('shop').with(window)
  const bought = await container.runInScope(() => [window.shop().buy('a'), window.shop().buy('b')])
  return { bought, disposed, problems: container.problems([HTMLElement]).map(({ code }) => code) }
})()
`

test('the container runs in Chromium', async (context) => {
  // Bundling for a browser fails on any import of a Node module.
  const { outputFiles } = await build({
    stdin: { contents: PROGRAM, loader: 'ts', resolveDir: import.meta.dirname },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    bundle: true,
    platform: 'browser',
    write: false,
  })
  const page = await (await launchBrowser(context)).newPage()
  await page.addScriptTag({ content: outputFiles[0]!.text })
  expect(await page.evaluate('result')).toEqual({
    bought: ['item 5', 'item 10'],
    disposed: [['a', 'b']],
    problems: ['TENON_UNRESOLVED_DEPENDENCY'],
  })
})
