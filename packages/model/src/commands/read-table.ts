import { TenonError } from '@tenonjs/contracts'
import { sql } from '@tenonjs/database'
import { snakeCase } from '../field.js'
import { Model } from '../model.js'
import type { AnyDatabase } from '../runtime.js'

/** A column as the database describes it. */
interface LiveColumn {
  name: string
  /** With its length or values: `numeric(10,2)`, `enum('a','b')`. */
  type: string
  nullable: unknown
  generated: unknown
  primary: unknown
}

/** Kysely's own introspection knows no key, scale or enum, and takes MariaDB's JSON for text. */
async function liveColumns(db: AnyDatabase, table: string): Promise<LiveColumn[]> {
  const queries = {
    sqlite: sql<LiveColumn>`select name, type, not "notnull" and not pk as nullable, pk as "primary",
        dflt_value is not null or hidden or (pk and lower(type) = 'integer') as generated
      from pragma_table_xinfo(${table}) order by cid`,
    postgres: sql<LiveColumn>`select attname as name, not attnotnull as nullable,
        coalesce((select 'enum(' || string_agg(quote_literal(enumlabel), ',' order by enumsortorder) || ')'
          from pg_enum where enumtypid = atttypid), format_type(atttypid, atttypmod)) as type,
        atthasdef or attidentity <> '' as generated,
        exists (select from pg_index where indrelid = attrelid and indisprimary and attnum = any(indkey)) as "primary"
      from pg_attribute
      where attrelid = to_regclass(${table.replaceAll(/[^.]+/g, '"$&"')}) and attnum > 0 and not attisdropped
      order by attnum`,
    mysql: sql<LiveColumn>`select column_name as name, column_type as type, is_nullable = 'YES' as nullable,
        coalesce(column_default, 'NULL') <> 'NULL' or extra <> '' as \`generated\`, column_key = 'PRI' as \`primary\`
      from information_schema.columns where table_schema = database() and table_name = ${table}
      order by ordinal_position`,
  }
  const { rows } = await queries[db.dialect].execute(db)
  if (db.dialect !== 'mysql' || !rows.some(({ type }) => type === 'longtext')) return rows
  const [created] = (
    await sql<Record<string, string>>`show create table ${sql.table(table)}`.execute(db)
  ).rows
  const isJson = (name: string): boolean =>
    created!['Create Table']?.includes(`json_valid(\`${name}\`)`) === true
  return rows.map((row) => (isJson(row.name) ? { ...row, type: 'json' } : row))
}

const KINDS: readonly (readonly [RegExp, string])[] = [
  [/^(bool|tinyint\(1\)|bit\(1\))/, 'boolean'],
  [/^(bigint|int8|int(\(\d+\))? unsigned big)/, 'bigint'],
  [/^(tiny|small|medium)?int(eger)?\b/, 'integer'],
  [/^(real|float|double)/, 'float'],
  [/^(numeric|decimal)/, 'decimal'],
  [/^(timestamp|datetime)/, 'datetime'],
  [/^date$/, 'date'],
  [/^json/, 'json'],
  [/^(bytea|(tiny|medium|long)?blob|(var)?binary)/, 'bytes'],
  [/^uuid/, 'uuid'],
]

const quote = (text: string): string =>
  `'${text.replaceAll(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`

function kindOf(type: string): string {
  if (type.startsWith('enum(')) {
    const values = [...type.matchAll(/'((?:[^']|'')*)'/g)].map(([, text]) =>
      quote(text!.replaceAll("''", "'")),
    )
    return `enum([${values.join(', ')}])`
  }
  const kind = KINDS.find(([pattern]) => pattern.test(type.toLowerCase()))?.[1] ?? 'string'
  const scale = kind === 'decimal' && /,\s*(\d+)\)/.exec(type)?.[1]
  return scale ? `decimal({ scale: ${scale} })` : `${kind}()`
}

function propertyOf(name: string): string {
  const camel = name.replaceAll(/[\W_]+(.?)/g, (_, letter: string) => letter.toUpperCase())
  const property = camel.replace(/^./, (letter) => letter.toLowerCase()).replace(/^(?=\d|$)/, '_')
  return property in Model.prototype || property === 'pivot' ? `${property}Value` : property
}

/** The source of a model's columns and options, from a table as it is now. */
export async function describeTable(
  db: AnyDatabase,
  table: string,
): Promise<{ columns: string[]; options: string[] }> {
  const live = await liveColumns(db, table)
  const keys = live.filter(({ primary }) => primary).length
  if (keys !== 1) {
    const problem = live.length === 0 ? 'does not exist' : 'has no primary key of one column'
    throw new TenonError(
      'TENON_GENERATE_REFUSED',
      `the table ${JSON.stringify(table)} ${problem}`,
      {
        hint:
          live.length === 0
            ? 'Run `tenon migrate`, or correct the name.'
            : 'Query it with Kysely, or as a pivot table.',
      },
    )
  }
  const has = (name: string): boolean =>
    live.some((one) => one.name === name && /^(datetime\(\)|string\(\))$/.test(kindOf(one.type)))
  const timestamps = has('created_at') && has('updated_at')
  const implied = [
    ...(timestamps ? ['created_at', 'updated_at'] : []),
    ...(has('deleted_at') ? ['deleted_at'] : []),
  ]
  const columns = live
    .filter(({ name }) => !implied.includes(name))
    .map(({ name, type, nullable, generated, primary }) => {
      const property = propertyOf(name)
      const isId = primary && generated && kindOf(type) === 'integer()'
      const calls = [
        isId ? 'id()' : kindOf(type),
        !isId && primary && 'primary()',
        !isId && generated && 'generated()',
        !isId && primary && generated && 'guarded()',
        nullable && 'nullable()',
        /password|secret|token/i.test(name) && 'hidden()',
        snakeCase(property) !== name && `named(${quote(name)})`,
      ]
      return `${property}: column.${calls.filter((call) => typeof call === 'string').join('.')}`
    })
  return {
    columns,
    options: [
      ...(timestamps ? ['timestamps: true'] : []),
      ...(has('deleted_at') ? ['softDeletes: true'] : []),
    ],
  }
}
