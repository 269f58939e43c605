import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { Param } from '@tenonjs/http-server'
import { expect, it } from 'vitest'
import { boot } from './serve.js'

/** A TypeScript app whose route file leads each path to a method of `PostController`. */
function appWith(methods: Record<string, string>) {
  const entries = Object.entries(methods)
  return tempApp(
    {
      'app/controllers/post.ts': `
        import { UploadedFile } from '@tenonjs/http-message'
        import { Body, Param, Query } from '@tenonjs/http-server'
        export class Post {
          title = 'First'
          static resolveRouteBinding(id: string) { return id === '1' ? new Post() : undefined }
        }
        export class PostController {
          ${entries.map(([name, parameter]) => `${name}(${parameter}) { return [post] }`).join('\n')}
        }`,
      'config/routes.ts': `
        import type { HttpRouter } from '@tenonjs/http-server'
        export default (router: HttpRouter) => {
          ${entries.map(([name]) => `router.get('/${name}/{post}', 'PostController@${name}')`).join('\n')}
        }`,
    },
    { packages: ['http-server', 'http-message'], typescript: true },
  )
}

it('refuses a parameter that would get text in place of its declared type', async () => {
  const methods = {
    undecorated: 'post: Post',
    union: '@Param() post: Post | undefined',
    mixed: "post: number | 'latest'",
    date: "@Query('since') post: Date",
    upload: "@Body('photo') post: UploadedFile",
  }
  const { code, stderr } = await runTenon(appWith(methods).path, ['check'])
  expect(code).toBe(1)
  for (const name of Object.keys(methods)) {
    expect(stderr).toContain(`cannot fill parameter 1 "post" of PostController.${name}`)
  }
  expect(stderr).toContain("@Param('post', Type)")
})

it('binds such a parameter once its type is stated', async () => {
  const app = appWith({
    marked: '@Param() post: Post',
    union: "@Param('post', Post) post: Post | undefined",
    text: "@Param('post', String) post: unknown",
    plain: 'post: string | undefined',
  })
  const { url } = await serveTenon(app.path)
  const get = async (path: string) => (await fetch(url + path)).json()
  for (const name of ['marked', 'union']) {
    expect(await get(`/${name}/1`)).toEqual([{ title: 'First' }])
    expect(await get(`/${name}/2`)).toMatchObject({ status: 404 })
  }
  for (const name of ['text', 'plain']) expect(await get(`/${name}/1`)).toEqual(['1'])
})

it('refuses an option of @Param that would do nothing', () => {
  expect(() => Param({ column: 'slug' } as never)).toThrow(/column is not a known key/)
})

it('refuses a health timeout that no check could meet', async () => {
  await expect(boot({ config: { health: { timeout: '0s' } } })).rejects.toThrow(/health.timeout/)
})
