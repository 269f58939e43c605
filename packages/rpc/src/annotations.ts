import { createAnnotation, type Annotation, type StandardSchemaV1 } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import { PROTOCOLS, type RpcProtocol } from './protocol.js'

export interface RpcServiceOptions {
  /** Default: the class's name. */
  readonly name?: string
  /** Default `'jsonrpc-http'`. */
  readonly protocol?: RpcProtocol | readonly RpcProtocol[]
}

export interface RpcMethodOptions {
  /** A schema for each parameter, in order. */
  readonly params?: readonly StandardSchemaV1[]
}

/** Serves the methods of a class that have `@RpcMethod`. */
export const RpcService: Annotation<
  RpcServiceOptions,
  [options?: RpcServiceOptions],
  ClassDecorator
> = createAnnotation('RpcService', (options: RpcServiceOptions = {}) => {
  const protocol = shape.oneOf(...PROTOCOLS)
  assertShape(
    shape.object({ name: shape.string(), protocol: shape.union(protocol, shape.list(protocol)) }),
    options,
    '@RpcService options',
  )
  return options
})

export const RpcMethod: Annotation<
  RpcMethodOptions,
  [options?: RpcMethodOptions],
  MethodDecorator
> = createAnnotation('RpcMethod', (options: RpcMethodOptions = {}) => {
  const schema = shape.custom('a Standard Schema', (value) => '~standard' in Object(value))
  assertShape(shape.object({ params: shape.list(schema) }), options, '@RpcMethod options')
  return options
})
