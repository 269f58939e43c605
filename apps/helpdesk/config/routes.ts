import type { HttpRouter } from '@tenonjs/http-server'

export default (router: HttpRouter): void => {
  router.redirect('/', '/tickets')
}
