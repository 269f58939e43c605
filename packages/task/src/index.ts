export { ConfigProvider } from './config-provider.js'
export { Task, type TaskOptions } from './task-aspect.js'
export type { TaskConfig } from './task-config.js'
export { Tasks, type TaskRunOptions } from './tasks.js'
