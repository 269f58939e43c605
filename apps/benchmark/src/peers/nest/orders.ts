import {
  Body,
  Controller,
  HttpCode,
  Module,
  Post,
  StandardSchemaValidationPipe,
  UsePipes,
} from '@nestjs/common'
import { NewOrder, receiptFor, type Order, type Receipt } from '#domain/orders'
import { serve } from './serve.js'

@Controller('orders')
class OrderController {
  @Post()
  @HttpCode(200)
  @UsePipes(new StandardSchemaValidationPipe())
  create(@Body({ schema: NewOrder }) order: Order): Receipt {
    return receiptFor(order)
  }
}

@Module({ controllers: [OrderController] })
class AppModule {}

await serve(AppModule)
