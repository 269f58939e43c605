import {
  Body,
  Controller,
  ForbiddenException,
  Get,
  HttpCode,
  Injectable,
  Module,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  Req,
  StandardSchemaValidationPipe,
  UseGuards,
  UsePipes,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common'
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm'
import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn, Repository } from 'typeorm'
import { NewTicket, shown, verifyToken, type ShownTicket } from '#tickets'
import { serve } from './serve.js'

@Entity('auth_tokens')
class Token {
  @PrimaryColumn() id!: string
  @Column() hash!: string
  @Column({ name: 'user_id' }) userId!: string
}

@Entity('users')
class User {
  @PrimaryGeneratedColumn() id!: number
  @Column() name!: string
  @Column() email!: string
  @Column() password!: string
}

@Entity('tickets')
class Ticket {
  @PrimaryGeneratedColumn() id!: number
  @Column({ name: 'author_id' }) authorId!: number
  @Column() subject!: string
  @Column() body!: string
  @Column() priority!: number
}

interface UserRequest {
  headers: { authorization?: string }
  user: User
}

@Injectable()
class TokenGuard implements CanActivate {
  constructor(
    @InjectRepository(Token) private readonly tokens: Repository<Token>,
    @InjectRepository(User) private readonly users: Repository<User>,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<UserRequest>()
    const token = await verifyToken(request.headers.authorization, (id) =>
      this.tokens.findOneBy({ id }),
    )
    const user = token && (await this.users.findOneBy({ id: Number(token.userId) }))
    if (user) request.user = user
    return Boolean(user)
  }
}

@Controller('tickets')
@UseGuards(TokenGuard)
class TicketController {
  constructor(@InjectRepository(Ticket) private readonly tickets: Repository<Ticket>) {}

  @Get(':id')
  async show(
    @Param('id', ParseIntPipe) id: number,
    @Req() { user }: UserRequest,
  ): Promise<ShownTicket> {
    const ticket = await this.tickets.findOneBy({ id })
    if (!ticket) throw new NotFoundException()
    if (ticket.authorId !== user.id) throw new ForbiddenException()
    return shown(ticket, user)
  }

  @Post()
  @HttpCode(200)
  @UsePipes(new StandardSchemaValidationPipe())
  async create(
    @Body({ schema: NewTicket }) input: NewTicket,
    @Req() { user }: UserRequest,
  ): Promise<ShownTicket> {
    const ticket = this.tickets.create({ ...input, authorId: user.id })
    // By default it would add two statements, for a transaction.
    return shown(await this.tickets.save(ticket, { transaction: false }), user)
  }
}

const entities = [Token, User, Ticket]

@Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'postgres', url: process.env.DATABASE_URL!, entities }),
    TypeOrmModule.forFeature(entities),
  ],
  controllers: [TicketController],
})
class AppModule {}

await serve(AppModule)
