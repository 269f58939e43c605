import { BelongsTo, column, HasMany, model, resource, whenLoaded } from '@tenonjs/model'
import { expectTypeOf } from 'vitest'

class User extends model('users', {
  id: column.id(),
  big: column.bigint(),
  password: column.string().hidden(),
}) {
  @HasMany(() => Post) declare posts: Post[]
}

class Post extends model(
  'posts',
  {
    id: column.id(),
    title: column.string(),
    state: column.enum(['draft', 'live']).default('draft'),
    price: column.decimal().nullable(),
  },
  { timestamps: true, appends: ['slug'] },
) {
  @BelongsTo(() => User) declare author: User

  get slug(): string {
    return this.title.toLowerCase()
  }
}

const post = await Post.create({ title: 'a' })
expectTypeOf(post).toEqualTypeOf<Post>()
expectTypeOf(post.state).toEqualTypeOf<'draft' | 'live'>()
expectTypeOf(post.price).toEqualTypeOf<string | null>()
expectTypeOf(post.createdAt).toEqualTypeOf<Date>()
expectTypeOf(post.toJSON().slug).toEqualTypeOf<string>()
expectTypeOf(post.toJSON().author!.big).toEqualTypeOf<string>()
expectTypeOf(post.toJSON().author!).not.toHaveProperty('password')

declare const body: Record<string, unknown>
await Post.create(body)
await post.update({ state: 'live', title: undefined })
// @ts-expect-error the title is required
await Post.create({ price: '1' })
// @ts-expect-error the key is guarded
await Post.create({ title: 'a', id: 1 })
// @ts-expect-error no such column
Post.query().where('titel', '=', 'a')
// @ts-expect-error no such state
Post.query().where('state', '=', 'gone')
// @ts-expect-error no such relation
Post.query().with('title')

const [user] = await User.query()
  .with('posts', (posts) => posts.where((eb) => eb('title', '=', 'a')).with('author.posts'))
  .withCount('posts')
  .orderBy('postsCount', 'desc')
  .get()
expectTypeOf(user!.toJSON().postsCount).toEqualTypeOf<number>()
expectTypeOf(await User.query().sum('big')).toEqualTypeOf<bigint>()

const author = resource((one: User) => ({ id: one.id }))
const entry = resource((one: Post) => ({ author: whenLoaded(one, 'author', author) }))
const page = entry.many(await Post.query().paginate())
expectTypeOf(page.data).toEqualTypeOf<{ author: { id: number } | undefined }[]>()
expectTypeOf(page.meta.total).toEqualTypeOf<number>()
