import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

test('check warns of what has no effect, and of nothing else', async () => {
  const app = tempApp({
    'config/config.js': `
      import { Listed, Sub } from '../app/providers/all.js'
      import { Idle, Busy, Mailer } from '../app/other.js'
      import mail from './mail.js'
      export default {
        mail,
        login: { tries: 3 },
        providers: [Listed, Sub],
        aspects: [Idle, Busy],
        dependencies: [{ provide: Mailer, useClass: Mailer }],
        listeners: [{ event: ['OrderPayed', 'BootAplication', 'OrderPaid', 'FromAPackage'], handle() {} }],
      }`,
    'config/mail.js': 'export default {}',
    'config/logger.js': 'export default {}',
    'config/autoload/logging.js': 'export default { level: "debug" }',
    'config/autoload/dependency.js': 'export default []',
    'app/providers/all.js': `
      export class Listed { boot() {} }
      export class Base { boot() {} }
      export class Sub extends Base {}
      export class Forgotten { register() {} }
      export class Helper {}`,
    'app/other.js': `
      export class OrderPaid {}
      export class Mailer { send() {} }
      export class Idle { static aspect = { classes: ['Mailer.sned'] }; process() {} }
      export class Busy { static aspect = { classes: ['Mailer.send'] }; process() {} }`,
  })
  const { code, stderr } = await runTenon(app.path, ['check'])
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringMatching(/dependency\.js sets "dependency".*mean "dependencies"/),
    expect.stringMatching(/logging\.js sets "logging".*mean "logger"/),
    expect.stringContaining('nothing loads config/logger.js'),
    expect.stringContaining('Forgotten (app/providers/all.js) is not registered'),
    expect.stringContaining('"BootAplication". Did you mean BootApplication?'),
    expect.stringContaining('"OrderPayed". Did you mean OrderPaid?'),
    expect.stringMatching(/Idle wraps no method.*Mailer\.sned/),
  ])
  expect(code).toBe(0)
})

test('check reports a command that could not be run, with the other mistakes', async () => {
  const app = tempApp({
    'config/config.js': `export default {
      aspects: [class Vague { process() {} }],
      commands: [
        { name: 'compile', aliases: ['build'], handle() {} },
        { name: 'export', options: { json: 'No dashes' }, handle() {} },
      ],
    }`,
  })
  expect(await runTenon(app.path, ['check'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /3 problems[^]*Vague as an aspect[^]*"build" is taken[^]*export is not a valid command/,
    ),
  })
})

test("check warns of an asset glob that matches nothing, and prints components' warnings", async () => {
  const app = tempApp({
    'package.json': { type: 'module', tenon: { assets: ['app/**/*.sql'] } },
    'config/config.js': `import { BootWarnings, ServiceProvider } from '@tenonjs/contracts'
      class Worried extends ServiceProvider {
        register() { this.app.container.get(BootWarnings).add('from a component') }
      }
      export default { providers: [Worried] }`,
  })
  expect(await runTenon(app.path, ['check'])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(
      /\.sql" under tenon\.assets.*no file\.\nWarning: from a component\n$/,
    ),
  })
})
