// Compiled decorators record types only if `Reflect.metadata` exists before their class does.
import '#reflect-metadata'

export type { StandardSchemaV1 } from '@standard-schema/spec'
export {
  classAnnotations,
  classChain,
  createAnnotation,
  memberAnnotations,
  ownAnnotations,
  parameterAnnotations,
  type Annotation,
  type AnnotationKey,
  type AnnotationUse,
  type Decorator,
  type AsyncMethodDecorator,
} from './annotation.js'
export {
  Application,
  BootWarnings,
  type AppPaths,
  type ProviderInfo,
  type ScannedClass,
  type ServiceProviderClass,
} from './application.js'
export type {
  Binding,
  Dependency,
  Factory,
  FactoryClass,
  InjectOptions,
  NamedParameters,
  Scope,
} from './binding.js'
export {
  Command,
  type CommandContext,
  type CommandEntry,
  type CommandHandler,
  type CommandOptions,
  type CommandOutput,
} from './command.js'
export type { ComponentConfig, ConfigProviderFunction, PublishEntry } from './component-config.js'
export { Config, type ConfigExplanation, type ConfigOrigin } from './config.js'
export {
  EventDispatcher,
  type EventType,
  type ListenerEntry,
  type ListenerInfo,
  type ListenOptions,
} from './event-dispatcher.js'
export type { HealthCheck } from './health-check.js'
export type {
  AspectClass,
  AspectHandler,
  AspectOptions,
  JoinPoint,
  WrappedMethod,
} from './join-point.js'
export {
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  ServerStarted,
  SignalReceived,
  WorkerStarted,
  WorkerStopping,
} from './lifecycle-events.js'
export { Locale, MessageTranslator } from './locale.js'
export { Logger, sanitizeError, type LogFields, type LogLevel } from './logger.js'
export { OpenTransaction } from './open-transaction.js'
export { ProcessRunner, type ProcessInfo } from './process-runner.js'
export type { RedisClient } from './redis-client.js'
export { RequestId, TraceId, type RequestScope, type ScopeSource } from './request-scope.js'
export { Server, type ServerAddress } from './server.js'
export {
  ServiceContainer,
  type AspectInfo,
  type BindingInfo,
  type DeferredLoader,
  type Implementation,
  type MethodName,
  type ParameterPlan,
  type WiringRoot,
} from './service-container.js'
export {
  ServiceProvider,
  type BindingMap,
  type ListenerMap,
  type ServiceProviderHooks,
} from './service-provider.js'
export { markAbstract, sourceFacts, type DeclaredType, type SourceFacts } from './source-facts.js'
export {
  messageOf,
  TenonError,
  WiringError,
  type ErrorCode,
  type TenonErrorOptions,
} from './tenon-error.js'
export {
  isToken,
  token,
  tokenName,
  type AbstractClass,
  type Class,
  type Resolved,
  type Token,
  type TypedToken,
} from './token.js'
export { ViewRenderer } from './view-renderer.js'
export { WorkerBus } from './worker-bus.js'
