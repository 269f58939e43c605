import { env, type LoggerConfig } from '@tenonjs/core'

export default {
  // The lowest level that is written: trace, debug, info, warn, error, fatal or silent.
  level: env('LOG_LEVEL', 'info'),

  // 'pretty', 'json', or 'auto' for pretty on a terminal and JSON anywhere else.
  format: env('LOG_FORMAT', 'auto'),

  // 'stdout', 'stderr', or any object with write(line).
  destination: 'stdout',

  // Fields to hide, by path: ['user.password', '*.token'].
  // redact: [],

  // An error is written with a fixed list of harmless fields. Add those of your own errors here.
  // errorFields: ['orderId'],
} satisfies LoggerConfig
