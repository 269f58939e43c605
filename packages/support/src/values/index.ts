export { type ClassCodec, type StorableClass, type StorageTerms } from './class-codecs.js'
export { ValueSerializer, type Serializer } from './value-serializer.js'
