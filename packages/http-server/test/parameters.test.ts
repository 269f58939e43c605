import { Inject, Injectable, Value } from '@tenonjs/container'
import { token } from '@tenonjs/contracts'
import { HttpRequest } from '@tenonjs/http-message'
import {
  Controller,
  GetMapping,
  Param,
  withServices,
  type ModelResolver,
  type RouteBinding,
} from '@tenonjs/http-server'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { problemsOf, serve } from './serve.js'

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low,
  High = 5,
}

const shown = (value: unknown) => `${typeof value} ${String(value)}`

@Controller('/')
class Types {
  @GetMapping('number/{value}') number(value: number) {
    return shown(value)
  }
  @GetMapping('boolean/{value}') boolean(value: boolean) {
    return shown(value)
  }
  @GetMapping('bigint/{value}') bigint(value: bigint) {
    return shown(value)
  }
  @GetMapping('string/{value}') string(value: string) {
    return shown(value)
  }
  @GetMapping('colour/{c}') colour(@Param('c', Colour) value: Colour) {
    return shown(value)
  }
  @GetMapping('level/{value}') level(@Param({ type: Level }) value: Level) {
    return shown(value)
  }
  @GetMapping('schema/{value}') schema(@Param('value', z.email()) value: string) {
    return shown(value)
  }
  @GetMapping('page[/{value}]') page(@Param('value', Number) value = 1) {
    return shown(value)
  }
}

describe('conversion', () => {
  it('gives each declared type', async () => {
    const { text } = await serve({ classes: [Types] })
    const expected = {
      '/number/42': 'number 42',
      '/number/-1.5': 'number -1.5',
      '/number/07': 'number 7',
      '/number/0': 'number 0',
      '/boolean/false': 'boolean false',
      '/boolean/0': 'boolean false',
      '/boolean/true': 'boolean true',
      '/bigint/9007199254740993': 'bigint 9007199254740993',
      '/string/007': 'string 007',
      '/string/a%2Fb': 'string a/b',
      '/colour/red': 'string red',
      '/level/0': 'number 0',
      '/level/5': 'number 5',
      '/schema/a@example.com': 'string a@example.com',
      '/page': 'number 1',
      '/page/3': 'number 3',
    }
    for (const [path, value] of Object.entries(expected)) expect(await text(path), path).toBe(value)
  })

  it('answers 404 to what does not convert', async () => {
    const { status, logged } = await serve({ classes: [Types] })
    const refused = {
      number: ['abc', '1e3', '0x10', '%20', '1%20', '1%0A', '+1', '1.', 'NaN', '9007199254740992'],
      boolean: ['yes', 'TRUE', '2'],
      bigint: ['1.5', '0x10', '1n', '9'.repeat(257)],
      colour: ['Red', 'constructor'],
      level: ['Low', '1', '05'],
      schema: ['nobody'],
      page: ['x'],
    }
    for (const [type, values] of Object.entries(refused)) {
      for (const value of values) expect(await status(`/${type}/${value}`), value).toBe(404)
    }
    expect(logged()).toEqual([])
  })

  it('keeps every integer exact, or refuses it', async () => {
    const { send } = await serve({ classes: [Types] })
    const nearLimit = fc.bigInt({ min: -(2n ** 54n), max: 2n ** 54n })
    await fc.assert(
      fc.asyncProperty(nearLimit, async (value) => {
        const response = await send(`/number/${value}`)
        const text = await response.text()
        if (Number.isSafeInteger(Number(value))) expect(text).toBe(`number ${value}`)
        else expect(response.status).toBe(404)
      }),
      { seed: 4, numRuns: 60 },
    )
  })

  it('prefers @Param to the recorded source, and that to metadata', async () => {
    class Facts {
      undecorated(id: unknown, request: HttpRequest) {
        return `${shown(id)} ${request.method}`
      }
      decorated(@Param() id: string, @Param('id', Boolean) flag: string) {
        return [id, flag]
      }
    }
    const parameters = () => ({ undecorated: [[1, 2]], decorated: ['number', 'string'] })
    Object.defineProperty(Facts, Symbol.for('tenon.source-facts'), { value: { parameters } })
    class Child extends Facts {}
    const { text, json, status } = await serve({
      routes: (router) => {
        router.get('/a/{id}', [Child, 'undecorated'])
        router.get('/b/{id}', [Child, 'decorated'])
      },
    })
    expect(await text('/a/2')).toBe('number 2 GET')
    expect(await status('/a/3')).toBe(404)
    expect(await json('/b/1')).toEqual([1, true])
  })
})

describe('services', () => {
  it('arrive by type, token or config key, in any position', async () => {
    const Greeting = token<string>('Greeting')
    class Clock {
      now = 12
    }
    @Controller('/')
    class Mixed {
      @GetMapping('{a}/{b}')
      show(
        clock: Clock,
        b: number,
        @Inject(Greeting) greeting: string,
        a: string,
        @Value('app.title') title: string,
        limit = 10,
      ) {
        return [clock.now, b, greeting, a, title, limit]
      }
    }
    const { json } = await serve({
      classes: [Mixed],
      config: { app: { title: 'T' }, dependencies: [{ provide: Greeting, useValue: 'hi' }] },
    })
    expect(await json('/x/2')).toEqual([12, 2, 'hi', 'x', 'T', 10])
  })

  it('reach closures, even from an async factory', async () => {
    const Answer = token<number>('Answer')
    const { json } = await serve({
      config: { dependencies: [{ provide: Answer, useFactory: () => Promise.resolve(42) }] },
      routes: (router) =>
        router.get(
          '/{id}',
          withServices([Answer], (request, answer) => [request.route('id'), answer]),
        ),
    })
    expect(await json('/x')).toEqual(['x', 42])
  })

  it('stop the boot when a parameter can bind to nothing', async () => {
    interface Mailer {
      send(): void
    }
    class Post {}
    @Controller('/')
    class Broken {
      @GetMapping('a/{userId}') typo(userid: number) {
        return userid
      }
      @GetMapping('b') erased(mailer: Mailer) {
        return mailer
      }
      @GetMapping('c/{post}') noResolver(post: Post) {
        return post
      }
      @GetMapping('d/{id}') wrongName(@Param('key') id: string) {
        return id
      }
      @GetMapping('e') unbound(@Inject('nothing') value: unknown) {
        return value
      }
    }
    const problems = await problemsOf({ classes: [Broken] })
    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/parameter 1 "userid" of Broken.typo[^]*Did you mean \{userId\}/),
      expect.stringMatching(/"mailer" of Broken.erased, on GET \/b[^]*interface/),
      expect.stringMatching(/Nothing turns \{post\} into the class Post[^]*router.model/),
      expect.stringContaining('The route has no {key}'),
      expect.stringContaining('nothing'),
    ])
  })
})

describe('model binding', () => {
  const rows = [{ id: '1', slug: 'first' }]
  const find = (value: string, column = 'id') => rows.find((row) => row[column as 'id'] === value)

  class BlogPost {
    static resolveRouteBinding = (value: string, { column }: RouteBinding) => find(value, column)
  }

  it('uses a static resolver, by key or by column', async () => {
    @Controller('/')
    class Posts {
      @GetMapping('name/{post}') name(post: BlogPost) {
        return post
      }
      @GetMapping('class/{blogPost}') byClass(item: BlogPost) {
        return item
      }
      @GetMapping('option/{key}') option(@Param({ name: 'key', by: 'slug' }) post: BlogPost) {
        return post
      }
      @GetMapping('pattern/{slug$post}') pattern(post: BlogPost) {
        return post
      }
      @GetMapping('optional[/{post}]') optional(post?: BlogPost) {
        return { post }
      }
    }
    const { json, status } = await serve({ classes: [Posts] })
    for (const path of ['/name/1', '/class/1', '/option/first', '/pattern/first']) {
      expect(await json(path), path).toEqual(rows[0])
    }
    expect(await json('/optional')).toEqual({})
    expect(await json('/name/first')).toMatchObject({ status: 404, code: 'TENON_MODEL_NOT_FOUND' })
    expect(await status('/option/1')).toBe(404)
  })

  it('uses a registered resolver with its own services, after cheaper checks', async () => {
    class User {}
    const asked: string[] = []
    class Table {
      find = async (id: string) => (asked.push(id), find(id))
    }
    @Injectable()
    class UserResolver implements ModelResolver<User> {
      constructor(private readonly table: Table) {}
      resolveRouteBinding(value: string) {
        return this.table.find(value)
      }
    }
    @Controller('/')
    class Users {
      @GetMapping('{user}/{page}') show(user: User, page: number) {
        return { user, page }
      }
    }
    const { json, status } = await serve({
      classes: [Users],
      routes: (router) => {
        router.get(
          '/{owner}',
          withServices([User], (_, owner) => owner),
        )
        router.model(User, UserResolver)
      },
    })
    expect(await json('/1/2')).toEqual({ user: rows[0], page: 2 })
    expect(await json('/1')).toEqual(rows[0])
    expect(await status('/9/2')).toBe(404)
    expect(await status('/8/x')).toBe(404)
    expect(asked).toEqual(['1', '1', '9'])
  })

  it('never builds an empty model as if it were a service', async () => {
    @Controller('/')
    class Posts {
      @GetMapping('{id}') show(post: BlogPost) {
        return post
      }
    }
    const problems = await problemsOf({
      classes: [Posts],
      routes: (router) => router.model(BlogPost, class NoMethod {} as never),
    })
    expect(problems.map(({ code }) => code)).toEqual([
      'TENON_INVALID_MODEL_RESOLVER',
      'TENON_UNBOUND_PARAMETER',
    ])
  })
})
