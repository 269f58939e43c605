import { Injectable, Value } from '@tenonjs/container'

@Injectable()
export class Greeter {
  constructor(@Value('app.name') private readonly appName: string) {}

  greet(name: string): string {
    return `Hello ${name}, and welcome to ${this.appName}.`
  }
}
