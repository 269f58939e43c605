/** Stands for a key that holds a list or a hash: unreadable, but a swap can replace it. */
export const WRONG_TYPE = 'a Redis key of another type'

/**
 * One key only, so it runs on a Cluster. It announces the change in the same step, so that a
 * writer that dies cannot leave other processes with an old copy.
 */
export const CHANGE = `
local condition, expected, ttl, text, channel, message = unpack(ARGV)
if condition ~= 'always' then
  local found = redis.pcall('GET', KEYS[1])
  if type(found) == 'table' then found = '${WRONG_TYPE}' end
  if found ~= (condition == 'equal' and expected) then return 0 end
end
if ttl == 'delete' then redis.call('DEL', KEYS[1])
elseif ttl == 'forever' then redis.call('SET', KEYS[1], text)
else redis.call('SET', KEYS[1], text, 'PX', ttl) end
if channel ~= '' then redis.call('PUBLISH', channel, message) end
return 1`

export const READ_WITH_TTL = `return { redis.call('PTTL', KEYS[1]), redis.call('GET', KEYS[1]) }`
