import { Emitter } from '@adonisjs/core/events'
import { AppFactory } from '@adonisjs/core/factories/app'
import { Logger } from '@adonisjs/core/logger'
import { Database } from '@adonisjs/lucid/database'
import { Adapter, BaseModel, belongsTo, column } from '@adonisjs/lucid/orm'
import type { BelongsTo } from '@adonisjs/lucid/types/relations'

const app = new AppFactory().create(new URL('.', import.meta.url))
const connections = { pg: { client: 'pg' as const, connection: process.env.DATABASE_URL! } }
BaseModel.useAdapter(
  new Adapter(
    new Database(
      { connection: 'pg', connections },
      new Logger({ enabled: false }),
      new Emitter(app),
    ),
  ),
)

export class User extends BaseModel {
  @column({ isPrimary: true }) declare id: number
  @column() declare name: string
}

export class Post extends BaseModel {
  @column({ isPrimary: true }) declare id: number
  @column() declare authorId: number
  @column() declare title: string
  @column() declare body: string
  @column() declare views: number
  @column() declare published: boolean
  @column() declare createdAt: Date
  @belongsTo(() => User, { foreignKey: 'authorId' }) declare author: BelongsTo<typeof User>
}
