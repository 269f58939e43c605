import type { TestApp } from '@tenonjs/testing'
import { afterAll, beforeAll, describe } from 'vitest'
import { boot, type Env, type Subject } from '../conduit.js'
import { articles } from './articles.js'
import { comments } from './comments.js'
import { races } from './races.js'
import { users } from './users.js'

/** Runs every suite against the stores that `stores` names. */
export function apiSuites(stores: () => Env): Subject {
  let app: TestApp
  const subject: Subject = {
    get app() {
      return app
    },
    another: (env) => boot({ ...stores(), ...env }),
  }
  beforeAll(async () => {
    app = await subject.another()
  })
  afterAll(() => app.close())

  describe('users', () => users(subject))
  describe('articles', () => articles(subject))
  describe('comments', () => comments(subject))
  describe('requests that overlap', () => races(subject))
  return subject
}
