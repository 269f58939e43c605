export {
  createAnnotation,
  markAbstract,
  ServiceContainer,
  token,
  type AspectHandler,
  type AspectInfo,
  type AspectOptions,
  type Binding,
  type BindingInfo,
  type Dependency,
  type Factory,
  type InjectOptions,
  type JoinPoint,
  type NamedParameters,
  type Scope,
  type Token,
  type TypedToken,
  type WrappedMethod,
} from '@tenonjs/contracts'
export { Aspect, Inject, Injectable, Value, type InjectableOptions } from './annotations.js'
export { ConfigProvider } from './config-provider.js'
export { Container, type ContainerOptions } from './container.js'
export type { ErrorHandler, ErrorHandlerClass } from './instantiator.js'
export type { ShareInfo, Sharing } from './sharing.js'
