import { createTestApp } from '@tenonjs/testing'
import { expect, test } from 'vitest'
import { Greeter } from '../app/services/greeter.js'

test('says hello', async () => {
  await using app = await createTestApp()

  expect((await app.get('/hello/Ada')).text).toBe('Hello Ada')
})

test('counts visits in the session', async () => {
  await using app = await createTestApp()
  await app.get('/')
  await app.get('/')

  expect((await app.session()).get('visits')).toBe(2)
})

test("shows the greeter's answer after the form is sent", async () => {
  const greeter = { greet: (name: string) => `Ahoy, ${name}!` }
  await using app = await createTestApp({ bindings: [{ provide: Greeter, useValue: greeter }] })

  const page = await app.post('/greet', {
    form: { name: 'Ada' },
    csrf: true,
    followRedirects: true,
  })

  expect(page.text).toContain('Ahoy, Ada!')
})

test('sends a form that is not valid back, with its error', async () => {
  await using app = await createTestApp()

  const response = await app.post('/greet', { form: { name: ' ' }, csrf: true, from: '/' })

  expect([response.status, response.headers.get('location')]).toEqual([303, '/'])
  expect((await app.session()).errors()).toHaveProperty('name')
})
