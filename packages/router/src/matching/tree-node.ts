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
  /** The child for any segment. */
  variable: TreeNode<R> | undefined
  /** The forms that end here. */
  ending: Entry<R>[] | undefined
  /** The forms that go on from here with a placeholder that can hold slashes. */
  open: Entry<R>[] | undefined
  // Most nodes have one fixed child, and comparing a segment is cheaper than hashing it.
  #firstText: string | undefined
  #first: TreeNode<R> | undefined
  #others: Map<string, TreeNode<R>> | undefined

  /** The child for exactly this text. */
  find(text: string): TreeNode<R> | undefined {
    if (this.#first === undefined) return undefined
    return text === this.#firstText ? this.#first : this.#others?.get(text)
  }

  /** The child for this text, or with none for any segment. It is made if it is missing. */
  child(text: string | undefined): TreeNode<R> {
    if (text === undefined) return (this.variable ??= new TreeNode())
    this.#firstText ??= text
    if (text === this.#firstText) return (this.#first ??= new TreeNode())
    const child = this.#others?.get(text) ?? new TreeNode()
    ;(this.#others ??= new Map()).set(text, child)
    return child
  }
}
