// Keeps a ticket's page current. What is being typed in the reply form stays.
const RECONNECT_MS = 2000
const FIRST_REFUSAL_CODE = 4000

async function refresh() {
  const response = await fetch(location.pathname)
  const page = new DOMParser().parseFromString(await response.text(), 'text/html')
  const thread = page.querySelector('#thread')
  if (!thread) return
  document.querySelector('#thread').replaceWith(thread)
  document.querySelector('#reply').hidden = page.querySelector('#reply').hidden
}

function connect() {
  const url = new URL(document.querySelector('#thread').dataset.live, location.href)
  const socket = new WebSocket(url.href.replace(/^http/, 'ws'))
  // One at a time, so that an older answer never replaces a newer one.
  let last = Promise.resolve()
  socket.addEventListener('message', () => {
    last = last.then(refresh, refresh)
  })
  socket.addEventListener('close', ({ code }) => {
    if (code < FIRST_REFUSAL_CODE) setTimeout(connect, RECONNECT_MS)
  })
}

connect()
