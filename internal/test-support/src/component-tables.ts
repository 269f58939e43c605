import { startTenon } from './tenon-process.js'
import { tempApp } from './temp-app.js'

/** The migrations that components' `<name>:table` commands write, by their paths in an app. */
export async function tableMigrations(...components: string[]): Promise<Record<string, string>> {
  const app = tempApp({}, { packages: ['cli', 'database', ...components] })
  const files: Record<string, string> = {}
  for (const component of components) {
    const { stdout, stderr } = await startTenon(app.path, [`${component}:table`]).finished
    const [file] = /database\/migrations\/\S+/.exec(stdout) ?? []
    if (!file) throw new Error(stderr)
    files[file.replace(/\d{14}/, '20260101000000')] = app.read(file)
  }
  return files
}
