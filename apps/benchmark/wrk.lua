wrk.body = os.getenv("BODY")
if wrk.body then wrk.method = "POST" end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format(
    '{"requests":%d,"microseconds":%d,"p99Microseconds":%d,"refused":%d,"lost":%d}',
    summary.requests, summary.duration, latency:percentile(99), errors.status,
    errors.connect + errors.read + errors.write + errors.timeout))
end
