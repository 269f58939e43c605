/** An app with a route for each thing that the document can describe. */
export const SHOP = {
  'app/models.ts': `import { BelongsTo, column, HasMany, model, resource, whenLoaded } from '@tenonjs/model'
export class User extends model('users', { id: column.bigint(), name: column.string(), password: column.string().hidden() }, { timestamps: true }) {
  @HasMany(() => Post) declare posts: Post[]
}
export class Post extends model('posts', { id: column.id(), userId: column.bigint(), state: column.enum(['draft', 'live']) }) {
  @BelongsTo(() => User) declare user: User
}
export const PostResource = resource((post: Post) => ({ id: post.id, by: whenLoaded(post, 'user', (user) => user.name) }))`,
  'app/stock.ts': `import { defineErrors } from '@tenonjs/constants'
import { HttpError } from '@tenonjs/http-message'
const Errors = defineErrors({ OutOfStock: { code: 1001, status: 409, message: 'Only {left} left' } })
class Gone extends HttpError { constructor() { super(410, 'No longer sold') } }
export class Stock {
  take(count: number) {
    if (count > 2) throw Errors.OutOfStock({ left: 2 })
    return this.#check(count)
  }
  #check(count: number) {
    if (count === 0) throw new Gone()
    return { taken: count }
  }
}`,
  'app/shop-controller.ts': `import { HttpError, HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { Body, Controller, DeleteMapping, GetMapping, Middleware, PostMapping, Query } from '@tenonjs/http-server'
import { OpenApi } from '@tenonjs/openapi'
import { type } from 'arktype'
import * as v from 'valibot'
import { z } from 'zod'
import { Post, PostResource, User } from './models.js'
import { Stock } from './stock.js'

class Money {
  #secret = 1
  private cents = 150
  /** When it was priced. */
  at = new Date(0)
  get euros() { return this.cents / 100 + this.#secret }
  add() {}
}
interface Tree { name: string; children: Tree[]; tags: Set<string>; pair: [number, string | null] }
const Category = z.object({ name: z.string(), rank: z.number().default(1), since: z.coerce.date().optional(), get children() { return z.array(Category).optional() } })
const bearer = Object.assign((request: HttpRequest, next: (request: HttpRequest) => Promise<HttpResponse>) => next(request), {
  openapi: { responses: { 401: 'Sign in' }, security: { bearer: { type: 'http', scheme: 'bearer' } } },
})

abstract class Lists<T> {
  abstract items(): T[]
  @GetMapping('all') all() { return { items: this.items() } }
}

@Controller('/shop')
export class ShopController extends Lists<Money> {
  constructor(private readonly stock: Stock) { super() }
  items() { return [new Money()] }

  /**
   * Lists the users.
   *
   * Newest first.
   * @deprecated
   */
  @GetMapping('users') users(@Query() page = 1, @Query() sort?: 'name' | 'age') { return User.query().with('posts').paginate({ page }) }
  @GetMapping('posts/{post}') post(post: Post) { return PostResource.one(post) }
  @GetMapping('tree[/{depth}]') tree(depth?: number): Tree { return { name: String(depth), children: [], tags: new Set(['a']), pair: [1, null] } }
  @PostMapping('categories') add(@Body(Category) body: z.infer<typeof Category>) { return HttpResponse.json({ name: body.name }, 201) }
  @PostMapping('valibot') valibot(@Body('item', v.object({ size: v.optional(v.number(), 1), name: v.string() })) item: object) { return 'ok' }
  @GetMapping('arktype') arktype(@Query(type({ q: 'string', 'lang?': "'en' | 'fr'" })) query: object) { return query ? { a: 1 } : { b: 'x' } }
  @PostMapping('buy/{count}') @Middleware(bearer, 'throttle:100,1m') buy(count: number) { return this.stock.take(count) }
  @PostMapping('photos') upload(request: HttpRequest, @Body('title') title: string) { return { title, size: request.file('photo')?.size } }
  @DeleteMapping('cart') async clear() { if (Math.random() > 1) throw new HttpError(423, 'The cart is locked') }
  @GetMapping('vague') vague(): HttpResponse { return HttpResponse.json(1) }
  @GetMapping('lie') lie(): { id: number } { const user = { id: 1, password: 'x' }; return user }
  @GetMapping('told') @OpenApi({ summary: 'Told', responses: { 500: null } }) told() { return true }
  @GetMapping('hidden') @OpenApi(false) hidden() {}
}`,
  'config/routes.ts': `import { withServices, type HttpRouter } from '@tenonjs/http-server'
import { z } from 'zod'
import { Stock } from '../app/stock.js'

const constant = <T>(value: T) => () => ({ value })
const take = withServices([Stock], (_, stock) => stock.take(1))

export default (router: HttpRouter): void => {
  /** Says hello. */
  router.get('/hello/{name:[a-z]+}', (request) => ({ hello: request.params.name, loud: request.query('loud') === '1' }))
  router.group('/v1', (group) => {
    group.post('/notes', async (request) => (await request.validate(z.object({ text: z.string(), pinned: z.boolean().default(false) }))).text.length)
    group.get('/one', constant(1)); group.get('/text', constant('a'))
  })
  router.post('/take', take)
  router.redirect('/old', '/hello/you')
}`,
}

export const SHOP_OPTIONS = {
  packages: ['cli', 'http-server', 'http-message', 'openapi', 'model', 'constants'],
  libraries: ['zod', 'valibot', 'arktype', 'openapi-fetch'],
  typescript: true,
}
