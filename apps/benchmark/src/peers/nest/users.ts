import {
  Controller,
  Get,
  Module,
  Param,
  ParseIntPipe,
  Req,
  Scope,
  type MiddlewareConsumer,
  type NestModule,
} from '@nestjs/common'
import { Users, type User } from '#domain/users'
import { Authenticate, IdentifyTenant, StampVersion, type TenantRequest } from './middleware.js'
import { serve } from './serve.js'

const scoped = process.argv.includes('scoped')

@Controller(scoped ? 'scoped-users' : 'users')
class UserController {
  constructor(private readonly users: Users) {}

  @Get(':id')
  show(@Param('id', ParseIntPipe) id: number, @Req() request: { raw: TenantRequest }): User {
    return this.users.find(id, request.raw.tenant)
  }
}

@Module({
  controllers: [UserController],
  providers: [{ provide: Users, useClass: Users, scope: scoped ? Scope.REQUEST : Scope.DEFAULT }],
})
class AppModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(Authenticate, IdentifyTenant, StampVersion).forRoutes(UserController)
  }
}

await serve(AppModule)
