import type { Operation } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'

const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?(?:\*\/|$)/g
const WRITE = /\b(insert|update|delete|replace(?!\s*\())\b/i
const CONTROL = /^\s*(pragma|vacuum|attach|detach|begin|commit|end|rollback|savepoint|release)\b/i
const TRIGGER = /^\s*create\s+(temp\w*\s+)?trigger\b[^]*?;\s*end\b/i

/** `'control'` is for what cannot run in a transaction, or starts or ends one. */
export type StatementKind = 'read' | 'write' | 'control'

function withoutQuotesAndComments(sql: string): string {
  return sql.replaceAll(QUOTED_OR_COMMENT, ' ')
}

export function statementKind(sql: string): StatementKind {
  const text = /^(select|insert|update|delete) /.test(sql) ? sql : withoutQuotesAndComments(sql)
  if (/^\s*(select|values|explain)\b/i.test(text)) return 'read'
  if (/^\s*with\b/i.test(text)) return WRITE.test(text) ? 'write' : 'read'
  return CONTROL.test(text) ? 'control' : 'write'
}

/** libsql would run the first of several statements, and drop the others in silence. */
export function assertOneStatement(sql: string): void {
  if (!sql.includes(';') || !/;\s*[^\s;]/.test(withoutQuotesAndComments(sql).replace(TRIGGER, '')))
    return
  throw new TenonError('TENON_INVALID_QUERY', 'SQLite takes one statement at a time', {
    details: [showSql(sql)],
    hint: 'Execute each statement by itself.',
  })
}

const MAX_SQL_SHOWN = 500

/** A statement as an error shows it. */
export function showSql(sql: string): string {
  const shown = maskLiterals(sql.slice(0, MAX_SQL_SHOWN))
  return sql.length > MAX_SQL_SHOWN ? `${shown}…` : shown
}

/** A statement as telemetry sees it, with no literal text or number. */
export function queryOperation(dialect: string, sql: string): Operation {
  const name = /^\s*([a-z]{2,12})\b/i.exec(sql)?.[1]!.toUpperCase() ?? 'QUERY'
  const system = dialect === 'postgres' ? 'postgresql' : dialect
  const text = showSql(sql).replaceAll(/(?<![\w$])\d[\w.]*/g, '?')
  return {
    kind: 'query',
    name,
    attributes: { 'db.system.name': system, 'db.operation.name': name, 'db.query.text': text },
  }
}

const NAME_OR_LITERAL =
  /"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\/|'[^']*\\'[^]*|(?:'[^']*(?:'|$))+|(\$[a-z_]*\$)[^]*?(?:\1|$)/gi

/**
 * Replaces each string literal with `'…'`. Dialects disagree on whether `\'` ends a literal, so
 * everything after one is dropped.
 */
export function maskLiterals(sql: string): string {
  return sql.replaceAll(NAME_OR_LITERAL, (text) => (/^['$]/.test(text) ? "'…'" : text))
}

/** Whether a statement only gives rows, so that it can be read through a cursor. */
export function isSelect(sql: string): boolean {
  const text = withoutQuotesAndComments(sql).replaceAll(/\bfor\s+(no\s+key\s+)?update\b/gi, '')
  if (/^[\s(]*with\b/i.test(text)) return !WRITE.test(text)
  return /^[\s(]*(select|values|table)\b/i.test(text)
}
