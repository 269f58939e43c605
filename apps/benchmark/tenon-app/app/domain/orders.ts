import { z } from 'zod'

export const NewOrder = z.object({
  email: z.email(),
  note: z.string().max(200),
  items: z.array(z.object({ sku: z.string().min(1), count: z.int().positive() })).min(1),
})

export type Order = z.output<typeof NewOrder>

export interface Receipt {
  readonly email: string
  readonly count: number
}

export function receiptFor({ email, items }: Order): Receipt {
  return { email, count: items.reduce((sum, item) => sum + item.count, 0) }
}
