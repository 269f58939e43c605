import type { Placeholder } from '../patterns/parse-pattern.js'
import type { PathForm } from '../patterns/path-form.js'

export interface Entry<R> {
  readonly order: number
  readonly route: R
  readonly form: PathForm
  /** Set if each placeholder is a whole segment, so that the form's regex is not needed. */
  readonly wholeSegments: readonly Placeholder[] | undefined
}

export class TreeNode<R> {
  byText: Map<string, TreeNode<R>> | undefined
  /** The child for any segment. */
  variable: TreeNode<R> | undefined
  /** The forms that end here. */
  ending: Entry<R>[] | undefined
  /** The forms that go on from here with a placeholder that can hold slashes. */
  open: Entry<R>[] | undefined

  /** The child for this text, or with none for any segment. It is made if it is missing. */
  child(text: string | undefined): TreeNode<R> {
    if (text === undefined) return (this.variable ??= new TreeNode())
    const child = this.byText?.get(text) ?? new TreeNode()
    ;(this.byText ??= new Map()).set(text, child)
    return child
  }
}
