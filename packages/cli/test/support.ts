import { tempApp } from '@tenonjs-internal/test-support/temp-app'

/** A component in plain JavaScript that imports nothing from Tenon. */
export const greeter = {
  'node_modules/greeter/package.json': {
    name: 'greeter',
    type: 'module',
    exports: './provider.js',
    tenon: { config: './provider.js' },
  },
  'node_modules/greeter/provider.js': `
    class Greeter {
      constructor(config) { this.word = config.get('greeter.word') }
    }
    class Announce {
      static listen = ['BootApplication']
      static inject = ['greeter']
      constructor(greeter) { this.greeter = greeter }
      handle() { console.log('booted with ' + this.greeter.word) }
    }
    export const ConfigProvider = () => ({
      dependencies: [{ provide: 'greeter', useClass: Greeter, inject: ['config'] }],
      listeners: [Announce],
      commands: [{
        name: 'greet',
        description: 'Say hello',
        arguments: { '<name>': 'Whom to greet' },
        handle: ({ app, args, output }) => output.line(app.container.get('greeter').word + ' ' + args.name),
      }],
      publish: [
        { id: 'config', description: 'Greeting', source: new URL('./greeter.js', import.meta.url), destination: 'config/autoload/greeter.js' },
        { id: 'views', source: 'views', destination: 'views/greeter' },
      ],
      greeter: { word: 'Hello' },
    })`,
  'node_modules/greeter/greeter.js': `export default { word: 'Hello' }\n`,
  'node_modules/greeter/views/.keep': '',
  'node_modules/greeter/views/mail/hello.eta': 'Hello',
}

/** An app that depends on the components that `files` installs. */
export function appWith(files, options = {}) {
  const app = tempApp(files, options)
  const manifest = JSON.parse(app.read('package.json'))
  for (const file of Object.keys(files)) {
    const name = /^node_modules\/([^/]+)\/package\.json$/.exec(file)?.[1]
    if (name) manifest.dependencies[name] = '*'
  }
  app.write({ 'package.json': manifest })
  return app
}
