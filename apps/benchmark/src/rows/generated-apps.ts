import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inBenchmark, tenon } from '../harness/paths.js'
import { TENON } from '../harness/report.js'
import { scratchFolder } from '../harness/scratch-folder.js'
import { installedSkeleton } from './installed-skeleton.js'

// Each controller is a file of its own, with one injected service and two routes. The first
// answers the same greeting as the skeleton.
const prefixOf = (index: number): string => (index === 0 ? 'hello' : `resource${index}`)

const tenonController = (index: number): string => `
import { Controller, GetMapping } from '@tenonjs/http-server'
export class Service${index} { greet(name: string) { return 'Hello ' + name } }
@Controller('/${prefixOf(index)}')
export class Resource${index}Controller {
  constructor(private readonly service: Service${index}) {}
  @GetMapping() list() { return [] }
  @GetMapping('{name}') show(name: string) { return this.service.greet(name) }
}`

const nestController = (index: number): string => `
import { Controller, Get, Module, Param } from '@nestjs/common'
class Service${index} { greet(name: string) { return 'Hello ' + name } }
@Controller('${prefixOf(index)}')
class Resource${index}Controller {
  constructor(private readonly service: Service${index}) {}
  @Get() list() { return [] }
  @Get(':name') show(@Param('name') name: string) { return this.service.greet(name) }
}
@Module({ controllers: [Resource${index}Controller], providers: [Service${index}] })
export default class Resource${index}Module {}`

const fastifyController = (index: number): string => `
import type { FastifyInstance } from 'fastify'
class Service${index} { greet(name: string) { return 'Hello ' + name } }
export default async function (app: FastifyInstance) {
  const service = new Service${index}()
  app.get('/${prefixOf(index)}', () => [])
  app.get<{ Params: { name: string } }>('/${prefixOf(index)}/:name', (request) => service.greet(request.params.name))
}`

const nestMain = (parts: string): string => `
import { Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { FastifyAdapter } from '@nestjs/platform-fastify'
@Module({ imports: ${parts} })
class AppModule {}
const app = await NestFactory.create(AppModule, new FastifyAdapter())
await app.listen(process.env.PORT!, process.env.HOST!)`

const fastifyMain = (parts: string): string => `
import Fastify from 'fastify'
const app = Fastify()
for (const part of ${parts}) app.register(part)
await app.listen({ port: Number(process.env.PORT), host: process.env.HOST })`

function generate(base: string, count: number): void {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(base, path)), { recursive: true })
    writeFileSync(join(base, path), text)
  }
  const indexes = Array.from({ length: count }, (_, index) => index)
  for (const index of indexes) {
    write(`tenon/app/controllers/part${index}.ts`, tenonController(index))
    write(`peers/app/nest/part${index}.ts`, nestController(index))
    write(`peers/app/fastify/part${index}.ts`, fastifyController(index))
  }
  const imports = indexes.map((index) => `import part${index} from './part${index}.js'`).join('\n')
  const parts = `[${indexes.map((index) => `part${index}`).join()}]`
  write('peers/app/nest/main.ts', imports + nestMain(parts))
  write('peers/app/fastify/main.ts', imports + fastifyMain(parts))

  const tsconfig = {
    extends: inBenchmark('../skeleton/tsconfig.json'),
    compilerOptions: { rootDir: '.', outDir: 'dist' },
    include: ['app'],
  }
  for (const app of ['tenon', 'peers']) {
    write(`${app}/tsconfig.json`, JSON.stringify(tsconfig))
    copyFileSync(inBenchmark('../skeleton/package.json'), join(base, app, 'package.json'))
  }
  symlinkSync(join(installedSkeleton(), 'node_modules'), join(base, 'tenon/node_modules'))
  symlinkSync(inBenchmark('node_modules'), join(base, 'peers/node_modules'))
  const tsc = [inBenchmark('../../node_modules/typescript/bin/tsc'), '-p', join(base, 'peers')]
  for (const args of [tenon(join(base, 'tenon'), 'build'), tsc]) {
    execFileSync(process.execPath, args, { encoding: 'utf8' })
  }
}

/** Builds an app of `count` controllers for each framework, and gives Node's arguments for each. */
export function generatedApps(count: number): Record<string, string[]> {
  const base = join(scratchFolder, `controllers-${count}`)
  if (!existsSync(base)) generate(base, count)
  return {
    [TENON]: tenon(join(base, 'tenon')),
    Fastify: [join(base, 'peers/dist/app/fastify/main.js')],
    NestJS: [join(base, 'peers/dist/app/nest/main.js')],
  }
}
