import { Body, Controller, PostMapping } from '@tenonjs/http-server'
import { NewOrder, receiptFor, type Order, type Receipt } from '../domain/orders.js'

@Controller('/orders')
export class OrderController {
  @PostMapping()
  create(@Body(NewOrder) order: Order): Receipt {
    return receiptFor(order)
  }
}
