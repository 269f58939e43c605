import { TenonError } from '@tenonjs/contracts'
import type { ColumnType, Stored } from './columns/column-types.js'
import type { Column, ColumnSettings } from './columns/column.js'
import { invalidValue } from './errors.js'

export const snakeCase = (name: string): string =>
  name.replaceAll(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toLowerCase()

/** A column as part of one model. */
export class Field {
  /** Its name in the table. */
  readonly name: string
  /** For messages: `Post.title`. */
  readonly label: string
  readonly settings: ColumnSettings
  readonly type: ColumnType

  constructor(
    model: string,
    readonly property: string,
    column: Column,
  ) {
    const { settings } = column
    this.name = settings.name ?? snakeCase(property)
    this.label = `${model}.${property}`
    this.settings = settings
    this.type = settings.type
  }

  /** The value to write. */
  encode(value: unknown): Stored | null {
    if (value === null && this.settings.nullable) return null
    const stored = value == null ? undefined : this.type.encode(value)
    if (stored === undefined) throw invalidValue(this.label, this.type.expected, value)
    return stored
  }

  /** The value to compare with, or `undefined` if the column cannot hold it. */
  operand(value: unknown): Stored | undefined {
    if (value === undefined) throw invalidValue(`A condition on ${this.label}`, 'a value', value)
    return value === null ? undefined : this.type.encode(value, true)
  }

  decode(raw: unknown): unknown {
    if (raw === null) return null
    const value = this.type.decode(raw)
    if (value !== undefined) return value
    throw new TenonError(
      'TENON_INVALID_MODEL_VALUE',
      `${this.label} is stored as a value that is not ${this.type.expected}`,
      { hint: `Correct the row, or the kind of column that is declared for "${this.name}".` },
    )
  }
}
