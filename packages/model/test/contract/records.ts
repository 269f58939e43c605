import { sql } from '@tenonjs/database'
import { column, factory, model, ModelCreated, ModelDeleting, ModelEvent } from '@tenonjs/model'
import { expect, it } from 'vitest'
import { names, openBlog, Post, range, Sample, titles, User } from '../blog.js'

export function records({ url, dialect }) {
  it('never writes a hidden, guarded or unknown field from a request', async () => {
    await openBlog(url())
    const body = JSON.parse(
      '{"id":9,"name":"ada","isAdmin":true,"is_admin":true,"password":"x","other":1,"__proto__":{"a":1}}',
    )
    const user = await User.create(body)
    await user.update({ ...body, name: 'Ada' })
    expect((await User.findOrFail(1)).toJSON()).toEqual({
      id: 1,
      name: 'Ada',
      managerId: null,
      isAdmin: false,
    })
    expect(user.password).toBeNull()
    const admin = await User.forceCreate({ name: 'root', isAdmin: true, password: 'secret' })
    expect([admin.isAdmin, admin.password]).toEqual([true, 'secret'])
    expect(JSON.stringify([admin, { ...admin }])).not.toContain('secret')
  })

  it('refuses undefined, and finds no row for a value that the column cannot hold', async () => {
    await openBlog(url())
    await User.create({ name: 'ada' })
    const users = User.query()
    for (const attempt of [
      () => User.find(undefined),
      () => User.findMany([1, undefined]),
      () => users.where('name', '=', undefined).delete(),
      () => users.where({ name: undefined }).get(),
      () => users.where('id', 'in', [undefined]).get(),
      () => users.where((eb) => eb.or([eb('name', '!=', undefined)])).get(),
      () => users.where(sql`lower(name)`, '=', undefined).get(),
    ])
      await expect(attempt()).rejects.toThrow(/condition on User.* not undefined/)
    expect(() => users.where({})).toThrow('no condition')
    for (const key of ['1abc', '', '1.0', 1.5, 2 ** 31, '9'.repeat(30), null, [1], { id: 1 }, true])
      expect(await User.find(key)).toBeUndefined()
    for (const value of [0, false, 'a\0', {}])
      expect(await users.where('name', '=', value).count()).toBe(0)
    expect(await users.where((eb) => eb('name', '=', 0)).count()).toBe(0)
    expect((await User.find('1')).name).toBe('ada')
    await expect(User.findOrFail(2)).rejects.toMatchObject({
      status: 404,
      code: 'TENON_MODEL_NOT_FOUND',
    })
    await expect(users.where('nmae', '=', 1).get()).rejects.toThrow('Did you mean "name"?')
  })

  it('names the model and the column of a bad value, and not the value', async () => {
    await openBlog(url())
    const bad = {
      count: 'many',
      price: '1.00001',
      day: '2026-02-30',
      at: '2026-01-01 10:00',
      size: 'huge',
      uid: 'many',
      data: 1n,
    }
    for (const [name, value] of Object.entries(bad)) {
      const error = await Sample.create({ id: 1, [name]: value }).catch((one) => one)
      expect(error.message).toContain(`Sample.${name} must be`)
      expect(error.message).not.toMatch(/many|huge/)
    }
    await expect(Post.create({})).rejects.toThrow('Post.title must be')
  })

  it('keeps large keys, decimals and days exact at every depth', async () => {
    await openBlog(url())
    const values = {
      id: 219701380107997184n,
      price: '1234567890123456.7891',
      day: '1990-05-17',
      at: new Date(1e12 + 7),
    }
    await Sample.create(values)
    await Sample.create({ id: '219701380107997185', parentId: values.id })
    const child = await Sample.query().with('parent').findOrFail('219701380107997185')
    expect(child.parent).toMatchObject(values)
    expect(child.toJSON().parent).toMatchObject({ id: '219701380107997184' })
    await child.parent.increment('price', '0.0009')
    expect(child.parent.price).toBe('1234567890123456.7900')
  })

  it.runIf(dialect === 'sqlite')('refuses a decimal that its column would round', async () => {
    const { db } = await openBlog(url())
    await sql`create table prices (id integer primary key, amount decimal(30, 2))`.execute(db)
    class Price extends model('prices', {
      id: column.id(),
      amount: column.decimal({ scale: 2 }),
    }) {}
    await expect(Price.create({ amount: '123456789012345678.91' })).rejects.toThrow(
      '15 digits of Price.amount',
    )
    expect((await Price.create({ amount: 19.9 })).amount).toBe('19.90')
    expect(await Price.query().where('amount', '=', '19.9').count()).toBe(1)
  })

  it('writes only what changed, also inside JSON and dates', async () => {
    const { during } = await openBlog(url())
    await Sample.create({ id: 1, text: 'a', data: { list: [] }, at: new Date(0), price: '1.5' })
    const [mine, theirs] = [await Sample.find(1), await Sample.find(1)]
    expect(await during(() => mine.update({ price: '1.50', at: new Date(0) }))).toEqual([])
    mine.data.list.push(1)
    mine.at.setUTCFullYear(2000)
    await theirs.update({ text: 'b' })
    await mine.save()
    expect(mine.isDirty()).toBe(false)
    expect(await mine.refresh()).toMatchObject({
      text: 'b',
      data: { list: [1] },
      at: new Date('2000-01-01'),
    })
    await theirs.delete()
    await expect(mine.update({ text: 'c' })).rejects.toThrow('Sample not found')
  })

  it('saves again what a rolled-back transaction wrote', async () => {
    const { db } = await openBlog(url())
    const [old, fresh] = [await Post.create({ title: 'a' }), Post.make({ title: 'b' })]
    old.title = 'changed'
    const saveBoth = async () => [await old.save(), await fresh.save()]
    await expect(
      db.transaction(() => saveBoth().then(() => Promise.reject(new Error('no')))),
    ).rejects.toThrow('no')
    expect([fresh.isPersisted, fresh.id]).toEqual([false, undefined])
    await db.transaction(saveBoth)
    expect(await Post.query().orderBy('id').pluck('title')).toEqual(['changed', 'b'])
  })

  it('keeps times, and deletes softly', async () => {
    await openBlog(url())
    const past = new Date('2020-01-01')
    const post = await Post.forceCreate({ title: 'a', createdAt: past })
    expect(post.updatedAt).toEqual(past)
    await post.update({ title: 'b' })
    expect([post.createdAt, post.updatedAt > past]).toEqual([past, true])
    await post.delete()
    const counts = () =>
      Promise.all(
        [Post.query(), Post.query().withTrashed(), Post.query().onlyTrashed()].map((one) =>
          one.count(),
        ),
      )
    expect([await counts(), post.deletedAt instanceof Date]).toEqual([[0, 1, 1], true])
    expect(
      await Post.query()
        .where(sql`1 = 1 or 1 = 1`)
        .count(),
    ).toBe(0)
    expect((await post.restore()).deletedAt).toBeNull()
    expect(await Post.query().delete()).toBe(1)
    expect(await Post.query().restore()).toBe(1)
    expect(await Post.destroy([1, 2])).toBe(1)
    await post.forceDelete()
    expect(await counts()).toEqual([0, 0, 0])
  })

  it('loses no concurrent increment, and creates one row for concurrent firstOrCreate', async () => {
    const { db } = await openBlog(url())
    await Post.create({ title: 'a' })
    await Promise.all(range(8).map(async () => (await Post.find(1)).increment('views', 2)))
    const locked = () =>
      db.transaction(async () => {
        const post = await Post.query().forUpdate().findOrFail(1)
        await post.update({ views: post.views + 1 })
      })
    await Promise.all(range(8).map(locked))
    expect(await Post.query().sum('views')).toBe(24)
    await expect(Post.query().forUpdate().get()).rejects.toThrow('outside a transaction')
    const users = await Promise.all(range(6).map(() => User.firstOrCreate({ name: 'ada' })))
    expect(new Set(users.map(({ id }) => id)).size).toBe(1)
    expect((await User.updateOrCreate({ name: 'ada' }, { managerId: 4 })).managerId).toBe(4)
  })

  it('upserts, updates with expressions, and limits a bulk write', async () => {
    await openBlog(url())
    await User.forceCreate({ name: 'ada', isAdmin: true })
    await User.upsert(
      [
        { name: 'ada', managerId: 1 },
        { name: 'bob', managerId: 2 },
      ],
      { by: ['name'] },
    )
    await User.query().update({ managerId: (eb) => eb('managerId', '*', 10) })
    expect(await User.query().orderBy('name').get()).toMatchObject([
      { isAdmin: true, managerId: 10 },
      { managerId: 20 },
    ])
    expect(await User.query().avg('managerId')).toBe(15)
    expect(await User.query().orderBy('name', 'desc').limit(1).delete()).toBe(1)
    expect(names(await User.query().get())).toEqual(['ada'])
  })

  it('runs hooks and listeners in order, and lets either refuse', async () => {
    const { events } = await openBlog(url())
    const seen = []
    class Checked extends User {
      beforeSave() {
        this.name = this.name.trim()
        return this.name !== 'root'
      }
      afterFetch() {
        seen.push('hook')
      }
    }
    events.listen(ModelEvent, (event) => void seen.push(event.constructor.name.slice(5)))
    events.listen(ModelCreated, ({ model: created }) => void seen.push(created.id))
    events.listen(ModelDeleting, (event) => event.veto('Users are kept'))
    await expect(Checked.create({ name: ' root ' })).rejects.toMatchObject({
      code: 'TENON_MODEL_VETOED',
    })
    const user = await Checked.create({ name: ' ada ' })
    await user.update({ name: 'bob' })
    await expect(user.delete()).rejects.toThrow('Users are kept')
    expect(names(await Checked.query().get())).toEqual(['bob'])
    expect(seen.join(' ')).toMatch(
      /^Saving Creating Created \d Saved Saving Updating Updated Saved Deleting hook Fetched$/,
    )
  })

  it('applies scopes, casts and accessors', async () => {
    await openBlog(url())
    class Title {
      #text
      constructor(text) {
        this.#text = text
      }
      shout() {
        this.#text += '!'
      }
      toJSON() {
        return this.#text
      }
    }
    const title = column
      .string()
      .cast({ get: (text) => new Title(text), set: (value) => value.toJSON() })
    class Popular extends model(
      'posts',
      { id: column.id(), title, views: column.integer() },
      { appends: ['stars'] },
    ) {
      static scopes = { popular: (query) => query.where('views', '>', 5) }
      get stars() {
        return this.views / 10
      }
    }
    await factory(Post, (n) => ({ title: `t${n}`, views: async () => n * 5 })).createMany(2)
    const [post, ...others] = await Popular.query().get()
    post.title.shout()
    await post.save()
    expect([JSON.stringify(post), others]).toEqual([
      '{"id":2,"title":"t2!","views":10,"stars":1}',
      [],
    ])
    expect(await Popular.query().where('title', '=', new Title('t2!')).exists()).toBe(true)
    expect(await Popular.query().withoutScopes('popular').count()).toBe(2)
    expect(await Popular.query().delete()).toBe(1)
    expect(
      titles(
        await Post.query()
          .when('', (query) => query.limit(0))
          .get(),
      ),
    ).toEqual(['t1'])
  })
}
