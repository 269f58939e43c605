import type { TaskConfig } from '@tenonjs/task'

export default {
  // The most threads in each process. 'auto' shares the cores among the server's workers.
  threads: 'auto',
  // How long a task may run, unless it has a timeout of its own.
  timeout: '10s',
  // How many tasks may wait for a thread, and for how long.
  maxWaiting: 1000,
  waitTimeout: '1m',
  // The limit on a task's arguments, and on its result.
  maxSize: '64mb',
  // Error classes that tasks throw, besides those exported under app/, Tenon's and JavaScript's.
  errors: [],
  // With true, tasks run in the calling thread. For tests.
  inline: false,
} satisfies TaskConfig
