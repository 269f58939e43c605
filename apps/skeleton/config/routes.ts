import type { HttpRouter } from '@tenonjs/http-server'

// Controllers under app/ add their own routes. `tenon describe:routes` lists them all.
export default (router: HttpRouter): void => {
  router.get('/hello[/{name}]', (request) => `Hello ${request.route('name', 'world')}`)
}
