import { Context } from '@tenonjs/context'
import { TenonError, ViewRenderer } from '@tenonjs/contracts'
import { HttpResponse, type ResponseOptions } from '@tenonjs/http-message'

/** An HTML response with a view of the application that is handling the current request. */
export async function view(
  name: string,
  data?: object,
  options?: number | ResponseOptions,
): Promise<HttpResponse> {
  const container = Context.current()?.container
  if (!container) {
    throw new TenonError('TENON_NO_VIEW_CONTEXT', 'view() was called outside a request', {
      hint: 'Inject Views, and call its render() or response().',
    })
  }
  return HttpResponse.html(await container.get(ViewRenderer).render(name, data), options)
}
