export {
  Arg,
  Field,
  Input,
  Mutation,
  Query,
  ResolveField,
  Type,
  type FieldOptions,
  type NameOptions,
  type TypeName,
} from './annotations.js'
export { ConfigProvider } from './config-provider.js'
export type { GraphQLConfig } from './graphql-config.js'
export { loader } from './loader.js'
