/** One round's figures, by name. */
export type Sample = Readonly<Record<string, number>>

/** Each contender's samples. Those at one index were taken next to each other. */
export type Samples = Map<string, Sample[]>

/** A contender that is warmed up and ready. */
export interface Runner extends AsyncDisposable {
  round(): Promise<Sample>
}

// A process can be lucky or unlucky in what the JIT makes of it, so none runs every round.
const ROUNDS_PER_LAUNCH = 3

/** Has the contenders take turns, each round starting with the next one. */
export async function alternate<Contender>(
  contenders: Readonly<Record<string, Contender>>,
  rounds: number,
  launch: (contender: Contender) => Runner | Promise<Runner>,
): Promise<Samples> {
  const names = Object.keys(contenders)
  const samples: Samples = new Map(names.map((name) => [name, []]))
  for (let first = 0; first < rounds; first += ROUNDS_PER_LAUNCH) {
    const runners: Runner[] = []
    try {
      for (const name of names) runners.push(await launch(contenders[name]!))
      for (let round = first; round < Math.min(first + ROUNDS_PER_LAUNCH, rounds); round++) {
        for (const turn of names.keys()) {
          const index = (round + turn) % names.length
          samples.get(names[index]!)!.push(await runners[index]!.round())
        }
      }
    } finally {
      for (const runner of runners) await runner[Symbol.asyncDispose]()
    }
  }
  return samples
}
