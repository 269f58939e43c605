type Trim<S extends string> = S extends ` ${infer R}`
  ? Trim<R>
  : S extends `${infer R} `
    ? Trim<R>
    : S

/** What follows the `}` that closes a placeholder, whose regex may hold braces of its own. */
type AfterBraces<S extends string> = S extends `${infer Inside}}${infer Rest}`
  ? Inside extends `${string}{${infer Inner}`
    ? AfterBraces<AfterBraces<`${Inner}}${Rest}`>>
    : Rest
  : ''

type Before<S extends string, Mark extends string> = S extends `${infer Head}${Mark}${string}`
  ? Head
  : S

type ColonNames<S extends string> = S extends `${string}/:${infer Rest}`
  ? Before<Before<Before<Rest, '/'>, '['>, ']'> | ColonNames<Rest>
  : never

type BraceName<S extends string> = Trim<Before<Before<S, '}'>, ':'>>

type AllNames<S extends string> = S extends `${infer Text}{${infer Rest}`
  ? ColonNames<Text> | BraceName<Rest> | AllNames<AfterBraces<Rest>>
  : ColonNames<S>

type RequiredNames<S extends string> = S extends `${infer Text}{${infer Rest}`
  ? Text extends `${infer Head}[${string}`
    ? ColonNames<Head>
    : ColonNames<Text> | BraceName<Rest> | RequiredNames<AfterBraces<Rest>>
  : ColonNames<Before<S, '['>>

type Flatten<T> = { [K in keyof T]: T[K] } & {}

/** The parameters of a pattern: `RouteParams<'/a/{x}[/{y}]'>` is `{ x: string; y?: string }`. */
export type RouteParams<Pattern extends string = string> = string extends Pattern
  ? Readonly<Record<string, string | undefined>>
  : Flatten<
      { readonly [Name in RequiredNames<`/${Pattern}`>]: string } & {
        readonly [Name in Exclude<AllNames<`/${Pattern}`>, RequiredNames<`/${Pattern}`>>]?: string
      }
    >

/** The parameters of a `host` option. Nothing is known of one that is not a literal. */
export type HostParams<Host extends string> = string extends Host ? unknown : RouteParams<Host>
