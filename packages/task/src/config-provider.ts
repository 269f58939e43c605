import { Application, type ComponentConfig, type ServiceContainer } from '@tenonjs/contracts'
import { classGenerator } from '@tenonjs/support/component'
import { TaskAspect } from './task-aspect.js'
import { DEFAULTS, taskConfigShape, type TaskConfig } from './task-config.js'
import { TaskDispatcher } from './task-dispatcher.js'
import { Tasks } from './tasks.js'

const genTask = classGenerator({
  kind: 'task',
  suffix: 'Task',
  folder: 'app/tasks',
  source: ({ className }) => `import { Task } from '@tenonjs/task'

export class ${className} {
  @Task({ timeout: '10s' })
  async run(numbers: number[]): Promise<number> {
    return numbers.reduce((sum, number) => sum + number, 0)
  }
}
`,
  next: (className) => `Inject ${className}, and await its run().`,
})

function createDispatcher(container: ServiceContainer): TaskDispatcher {
  const app = container.get(Application)
  return new TaskDispatcher(app.config.get<TaskConfig>('task'), app)
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: TaskDispatcher, useFactory: createDispatcher },
      { provide: Tasks, useFactory: (container) => new Tasks({}, container) },
    ],
    aspects: [TaskAspect],
    commands: [genTask],
    task: DEFAULTS,
    configSchemas: { task: taskConfigShape },
    publish: [
      {
        id: 'config',
        description: 'Threads and limits for tasks',
        source: new URL('../publish/task.ts', import.meta.url),
        destination: 'config/autoload/task.ts',
      },
    ],
  }
}
