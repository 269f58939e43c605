export class VisitorGreeted {
  constructor(readonly name: string) {}
}
