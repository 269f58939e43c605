import { Inject } from '@tenonjs/container'
import { BootWarnings } from '@tenonjs/contracts'
import { Body, Controller, GetMapping, Param, PostMapping, Query } from '@tenonjs/http-server'
import { describe, expect, it } from 'vitest'
import { boot, problemsOf, serve, type Setup } from './serve.js'

const warningsOf = async (setup: Setup) => (await boot(setup)).app.container.get(BootWarnings).all()

it('warns of a DTO class, and of no service', async () => {
  class CreateDto {
    name = ''
  }
  class Clock {
    now() {}
  }
  @Controller('/users')
  class UserController {
    @PostMapping('a') injected(_dto: CreateDto) {}
    @PostMapping('b') unchecked(@Body() _dto: CreateDto) {}
    @PostMapping('c') services(_clock: Clock, @Inject() _wanted: CreateDto) {}
  }
  expect(await warningsOf({ classes: [UserController] })).toEqual([
    expect.stringMatching(
      /CreateDto is injected as a service.*UserController.injected.*@Body\(schema\)/,
    ),
    expect.stringMatching(/Nothing validates.*UserController.unchecked.*@Body\(schema\)/),
  ])
})

describe('a leading slash under a prefix', () => {
  @Controller('/users')
  class UserController {
    @PostMapping('/') create() {}
    @GetMapping('{id}') show() {}
    @GetMapping('/about') about() {}
  }

  it('warns where it looks unintended', async () => {
    expect(await warningsOf({ classes: [UserController] })).toEqual([
      expect.stringContaining(
        'UserController.create (app/controllers/all.js) answers /, not /users',
      ),
    ])
  })

  it('names both files in a clash', async () => {
    const [problem] = await problemsOf({
      classes: [UserController],
      routes: (router) => router.post('/', () => 'root'),
    })
    expect(problem!.message).toMatch(/app\/controllers\/all.js.*leading \/[^]*config\/routes/)
  })
})

it.each([
  ['/x/:id(\\d+)', '/x/{id:\\d+}'],
  ['/f/:name.json', '/f/{name}.json'],
  ['/f/:from-:to', '/f/{from}-{to}'],
  ['/f/:rest*', '/f/{rest:.*}'],
])('warns of the Express pattern %s', async (pattern, remedy) => {
  const warnings = await warningsOf({ routes: (router) => router.get(pattern, () => 1) })
  expect(warnings).toEqual([expect.stringContaining(`Write ${remedy}`)])
})

it.each(['/u/:id', '/u/{id:\\d+}', '/jobs/{id}:cancel', '/jobs:list', '/{lang:(?:en|de)}'])(
  'does not warn of %s',
  async (pattern) => {
    expect(await warningsOf({ routes: (router) => router.get(pattern, () => 1) })).toEqual([])
  },
)

it("keeps a parent's parameter annotations in an override", async () => {
  abstract class Base {
    @GetMapping() list(@Query() page: number = 1): unknown {
      return page
    }
    @GetMapping('{id}') show(@Param('id') key: number): unknown {
      return key
    }
  }
  @Controller('/posts')
  class PostController extends Base {
    override list(page = 1) {
      return { page }
    }
    override show(renamed: number) {
      return { renamed }
    }
  }
  const { json } = await serve({ classes: [PostController] })

  expect([await json('/posts?page=3'), await json('/posts/7')]).toEqual([
    { page: 3 },
    { renamed: 7 },
  ])
})

it("warns that a subclass does not inherit its parent's host", async () => {
  @Controller({ prefix: '/a', host: 'admin.test' })
  class Parent {
    @GetMapping() index() {}
  }
  @Controller('/b')
  class Child extends Parent {}
  expect(await warningsOf({ classes: [Parent, Child] })).toEqual([
    expect.stringContaining('does not inherit the host "admin.test" of Parent'),
  ])
})
