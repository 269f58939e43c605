import { Controller, Get, Module, Param } from '@nestjs/common'
import { serve } from './serve.js'

@Controller('hello')
class HelloController {
  @Get()
  hello(): object {
    return { hello: 'world' }
  }

  @Get(':name')
  greet(@Param('name') name: string): string {
    return `Hello ${name}`
  }
}

@Module({ controllers: [HelloController] })
class AppModule {}

await serve(AppModule)
