import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp, type Files } from '@tenonjs-internal/test-support/temp-app'
import { Context } from '@tenonjs/context'
import { ViewRenderer } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { HttpError, HttpRequest } from '@tenonjs/http-message'
import { html, view, Views, type ViewConfig } from '@tenonjs/view'
import { describe, expect, it, onTestFinished, vi } from 'vitest'

function setUp(files: Files, config: ViewConfig = {}) {
  const folder = tempApp(files)
  return { folder, views: new Views({ path: join(folder.path, 'views'), ...config }) }
}

const render = (source: string, data?: object) =>
  setUp({ 'views/page.eta': source }).views.render('page', data)

describe('templates', () => {
  it('escapes by default', async () => {
    const text = `<a b="c" d='e'>&`
    expect(await render('<%= it.text %>|<%~ it.text %>', { text })).toBe(
      `&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;|${text}`,
    )
  })

  it('prints nothing for null and undefined, and drops a BOM', async () => {
    expect(await render('\uFEFF<%= it.a %>|<%~ null %>|<%= 0 %>|<%= false %>')).toBe('||0|false')
  })

  it.each([
    ['<%= 1 %>\n<%~ 2 %>\r\n<%= "%>" %>\n', '1\n2\n%&gt;\n'],
    ['<% for (const n of [1, 2]) { %>\n<%= n %>\n<% } %>\n<% %>\n\nend', '1\n2\n\nend'],
    ['<%= 1 -%>\n<%= 2 _%>\n\n <% -%>\n\n3\n<%-= 4 %>', '12\n34'],
  ])('drops a line break only after code, or where told to: %j', async (source, expected) => {
    expect(await render(source)).toBe(expected)
  })

  it('reads UTF-16, and names the line of a file in a code page', async () => {
    const { views, folder } = setUp({ 'views/a.eta': '' })
    const file = join(folder.path, 'views/a.eta')
    const utf16 = (text: string) => Buffer.from(text, 'utf16le')
    for (const bytes of [
      utf16('\uFEFF<%= 1 %>é'),
      utf16('\uFEFF<%= 1 %>é').swap16(),
      utf16('<%= 1 %>é'),
    ]) {
      writeFileSync(file, bytes)
      expect(await views.render('a')).toBe('1é')
    }
    writeFileSync(file, 'a\ncafé.', 'latin1')
    await expect(views.render('a')).rejects.toThrow(/a\.eta.*Line 2 .*Windows-1252/s)
  })

  it('never takes data for template code or for markup', async () => {
    const data = { a: '<%= 1 + 1 %>', b: { html: '<b>', toString: () => '<b>' } }
    expect(await render('<%~ it.a %><%= it.b %>', data)).toBe('<%= 1 + 1 %>&lt;b&gt;')
  })

  it('has layouts, blocks and partials, named from the top or relatively', async () => {
    const { views } = setUp({
      'views/layouts/main.eta': "<h1><%= it.title %></h1><%~ it.body %><%~ block('foot') %>",
      'views/users/list.eta': `<% layout('layouts/main', { title: 'A&B' }) %>
<% block('foot', () => { %>end<% }) %>
<% for (const user of it.users) { %><%~ include('./row', { user }) %><% } %>
<%~ await includeAsync('../total') %>`,
      'views/users/row.eta': '<p><%= it.user %></p>',
      'views/total.eta': '<%= await Promise.resolve(it.users.length) %>',
    })
    expect(await views.render('users/list', { users: ['a', '<'] })).toBe(
      '<h1>A&amp;B</h1><p>a</p><p>&lt;</p>2end',
    )
  })

  it('lets helpers give markup', async () => {
    // prettier-ignore
    const list = (items: string[]) => html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`
    const source = "<%= it.list(['<', 'b']) %><%~ it.field() %>"
    expect(await render(source, { list, field: () => '<input>' })).toBe(
      '<ul><li>&lt;</li><li>b</li></ul><input>',
    )
  })

  it.each([
    ['production', 'old'],
    ['development', 'new'],
  ])('in %s, shows the %s text after an edit', async (mode, expected) => {
    vi.stubEnv('NODE_ENV', mode)
    onTestFinished(() => void vi.unstubAllEnvs())
    const { views, folder } = setUp({ 'views/a.eta': "<%~ include('b') %>", 'views/b.eta': 'old' })
    await views.render('a')
    folder.write({ 'views/b.eta': 'new' })
    expect(await views.render('a')).toBe(expected)
  })
})

describe('names', () => {
  const files = {
    'secret.eta': 'secret',
    'views-private/a.eta': 'secret',
    'views/notes.txt': 'secret',
    'views/mail.text.eta': 'mail',
    'views/dynamic.eta': '<%~ include(it.name) %>',
  }

  it.each(['../secret', 'a/../../secret', '../views-private/a', '..\\secret', 'a\0', '', '@a'])(
    'refuses %j, in a partial too',
    async (name) => {
      const { views } = setUp(files)
      expect(views.exists(name)).toBe(false)
      await expect(views.render(name)).rejects.toThrow('TENON_INVALID_VIEW_NAME')
      await expect(views.render('dynamic', { name })).rejects.toThrow(
        name === '@a' ? 'TENON_VIEW_FAILED' : 'TENON_INVALID_VIEW_NAME',
      )
    },
  )

  it('reaches only .eta files of the folder', async () => {
    const { views, folder } = setUp(files)
    for (const name of ['notes.txt', 'notes.txt/a', join(folder.path, 'secret')]) {
      expect(views.exists(name)).toBe(false)
      await expect(views.render(name)).rejects.toThrow('TENON_VIEW_NOT_FOUND')
    }
    expect(views.exists('mail.text')).toBe(true)
    expect(await views.render('/mail.text.eta')).toBe('mail')
  })
})

describe('failures', () => {
  it.each([
    ["<% layout('gone') %>", /TENON_VIEW_NOT_FOUND: there is no view "gone".*views.gone\.eta/s],
    ['a\n<%= it.user.name %>', /TENON_VIEW_FAILED: .*page\.eta:2 threw.*it\.user\.name/s],
    ['<%= it.a', /TENON_VIEW_SYNTAX: .*page\.eta.*unclosed tag at line 1/s],
    ['<% if (it.a) { %>', /^TENON_VIEW_SYNTAX: .*page\.eta(?!.*__eta)/s],
    ["<%~ include('page') %>", /^TENON_VIEW_TOO_DEEP/],
    ["<% layout('page') %>", /^TENON_VIEW_TOO_DEEP/],
    ["<%~ includeAsync('gone') %>", /TENON_VIEW_NOT_FOUND/],
    ["<%= Promise.reject(new Error('late')) %>", /write "await" before it/],
  ])('explains %j', async (source, message) => {
    await expect(render(source)).rejects.toThrow(message)
  })

  it("keeps a helper's HttpError", async () => {
    const deny = () => Promise.reject(new HttpError(403))
    await expect(render('<%= await it.deny() %>', { deny })).rejects.toMatchObject({ status: 403 })
  })
})

describe('shared data', () => {
  it('lays data over the request over the app over config', async () => {
    const shared = { a: 'config', b: 'config', c: 'config', d: 'config' }
    const { views } = setUp({ 'views/a.eta': '<%= [it.a, it.b, it.c, it.d] %>' }, { shared })
    views.share({ b: 'app', c: 'app' })
    const asUser = (user: string) =>
      Context.run(async () => {
        Context.set(HttpRequest, new HttpRequest())
        views.share({ c: user, d: user })
        await new Promise((resolve) => setImmediate(resolve))
        return views.render('a', { d: 'data' })
      })
    expect(await Promise.all([asUser('ann'), asUser('bob')])).toEqual([
      'config,app,ann,data',
      'config,app,bob,data',
    ])
    expect(await views.render('a')).toBe('config,app,app,config')
  })
})

describe('in an application', () => {
  async function boot(site: string) {
    const files = { 'views/home.eta': `${site} <%= it.greet(it.name) %>` }
    const app = await createApp({
      basePath: tempApp(files, { packages: ['view'] }).path,
      config: { view: { shared: { greet: (name: string) => `hi ${name}` } } },
    })
    onTestFinished(() => app.close())
    return app.container
  }

  it('binds Views and ViewRenderer', async () => {
    const container = await boot('one')
    expect(container.get(ViewRenderer)).toBe(container.get(Views))
    const response = await container.get(Views).response('home', { name: 'ann' }, 201)
    expect([response.status, response.header('content-type'), response.body]).toEqual([
      201,
      'text/html; charset=utf-8',
      'one hi ann',
    ])
  })

  it("gives view() the current request's application", async () => {
    for (const [site, container] of Object.entries({ a: await boot('a'), b: await boot('b') })) {
      const response = await Context.run(() => view('home', { name: 'ann' }), container)
      expect(response.body).toBe(`${site} hi ann`)
    }
    await expect(view('home')).rejects.toThrow('TENON_NO_VIEW_CONTEXT')
  })
})
