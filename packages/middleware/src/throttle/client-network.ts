import { isIPv6 } from 'node:net'

/** What a client's address is counted under. One IPv6 client commands a whole /64 network. */
export function clientNetwork(ip: string): string {
  if (!ip.includes(':') || !isIPv6(ip)) return ip
  const canonical = new URL(`http://[${ip.split('%')[0]}]`).hostname.slice(1, -1)
  const [head = [], tail = []] = canonical.split('::').map((half) => (half ? half.split(':') : []))
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail]
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff') return groups.slice(0, 4).join(':')
  const halves = groups.slice(6).map((group) => Number.parseInt(group, 16))
  return halves.flatMap((half) => [half >> 8, half & 0xff]).join('.')
}
