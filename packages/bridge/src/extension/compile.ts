type Compiled = (...args: unknown[]) => unknown;

/** Drives the generator that TypeScript makes of an async function when it targets ES2016 or older. */
async function runGenerator(
  self: unknown,
  args: unknown[] | undefined,
  _promise: unknown,
  body: Compiled,
): Promise<unknown> {
  const generator = body.apply(self, args ?? []) as Generator;
  let step = generator.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => generator.next(value),
      (error) => generator.throw(error),
    );
  }
  return step.value;
}

/** The names that an evaluated function may use outside its file: `require`, and helpers that compilers inject. */
const scope = {
  require,
  __awaiter: runGenerator,
  __name: (value: unknown): unknown => value,
};

export function compile(source: string): Compiled {
  // The source shares its first line with the wrapper, so that line numbers in a stack count from the function.
  const script = `(({ ${Object.keys(scope).join(', ')} }) => (${source}\n))\n//# sourceURL=evaluate`;
  return ((0, eval)(script) as (helpers: typeof scope) => Compiled)(scope);
}
