import 'reflect-metadata'
import { Controller, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { MessagePattern, Transport } from '@nestjs/microservices'

@Controller()
class Calculator {
  @MessagePattern('add')
  add([a, b]: [number, number]): number {
    return a + b
  }
}

@Module({ controllers: [Calculator] })
class AppModule {}

const options = { host: process.env.HOST, port: Number(process.env.PORT) }
await (
  await NestFactory.createMicroservice(AppModule, {
    transport: Transport.TCP,
    options,
    logger: false,
  })
).listen()
