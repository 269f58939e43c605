#!/usr/bin/env node
// PID 1, as in a container, ignores a signal that it has no handler for. This stands in for the
// default action, before anything slow is loaded.
if (process.pid === 1) {
  for (const [signal, exitCode] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.on(signal, () => process.listenerCount(signal) === 1 && process.exit(exitCode))
  }
}

await import('../dist/main.js')
