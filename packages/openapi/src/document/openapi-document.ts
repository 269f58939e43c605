import type { Schema } from '../facts.js'

export type Content = Record<string, { schema?: Schema }>

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  required?: boolean
  description?: string
  style?: string
  explode?: boolean
  schema: Schema
}

export interface OperationResponse {
  description: string
  headers?: Record<string, { description?: string; schema: Schema }>
  content?: Content
}

export interface Operation {
  operationId: string
  summary?: string
  description?: string
  deprecated?: boolean
  tags?: string[]
  parameters?: Parameter[]
  requestBody?: { required?: boolean; description?: string; content: Content }
  responses: Record<string, OperationResponse>
  security?: Record<string, string[]>[]
}

/** An OpenAPI 3.1 document. */
export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string; [key: string]: unknown }
  servers: { url: string; description?: string }[]
  /** By path, then by method in lower case. */
  paths: Record<string, Record<string, Operation>>
  components: { schemas: Record<string, Schema>; securitySchemes?: Record<string, object> }
}
