import { GraphQLError, Kind, type SelectionSetNode, type ValidationRule } from 'graphql'

interface Size {
  readonly depth: number
  readonly fields: number
}

/** Refuses an operation that is too deep, or has too many fields once its fragments are spread. */
export function sizeRule(maxDepth: number, maxFields: number): ValidationRule {
  return (context) => {
    const known = new Map<SelectionSetNode, Size>()
    const measure = (set: SelectionSetNode | undefined): Size => {
      let size = { depth: 0, fields: 0 }
      if (!set || known.has(set)) return (set && known.get(set)) ?? size
      // This ends a circle of fragments, which another rule reports.
      known.set(set, size)
      for (const selection of set.selections) {
        const inner = measure(
          selection.kind === Kind.FRAGMENT_SPREAD
            ? context.getFragment(selection.name.value)?.selectionSet
            : selection.selectionSet,
        )
        const own = selection.kind === Kind.FIELD ? 1 : 0
        // The usual introspection query is deep, and graphql has a limit of its own for it.
        const isIntrospection =
          selection.kind === Kind.FIELD && selection.name.value.startsWith('__')
        size = {
          depth: Math.max(size.depth, isIntrospection ? 1 : inner.depth + own),
          fields: size.fields + inner.fields + own,
        }
      }
      known.set(set, size)
      return size
    }
    return {
      OperationDefinition(operation) {
        const { depth, fields } = measure(operation.selectionSet)
        if (depth > maxDepth)
          context.reportError(
            new GraphQLError(`The operation is ${depth} levels deep, and the limit is ${maxDepth}`),
          )
        if (fields > maxFields)
          context.reportError(
            new GraphQLError(`The operation has ${fields} fields, and the limit is ${maxFields}`),
          )
      },
    }
  }
}
