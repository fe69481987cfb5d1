/** Whether a value is a group of further locators, and not a locator, a function or a name. */
function isGroup(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.getPrototypeOf(value) === Object.prototype &&
    !('using' in value)
  );
}

/** A copy of `base` with the groups and keys of `overrides` laid over it. */
export function withOverrides<T extends object>(base: T, overrides: object): T {
  const merged = { ...base } as Record<string, unknown>;
  for (const [key, value] of Object.entries(overrides) as [string, unknown][]) {
    const original = Object.hasOwn(merged, key) ? merged[key] : undefined;
    if (value !== undefined) merged[key] = isGroup(original) && isGroup(value) ? withOverrides(original, value) : value;
  }
  return merged as T;
}

/** The `locators` that a module exports, bare or wrapped in a `LocatorDiff`. */
export function locatorsExportedBy(module: unknown): object | undefined {
  const own = { ...(module as object) } as Record<string, unknown>;
  const exported = { ...(own.default as object), ...own };
  const diff = [exported.locators, exported.diff].find(isGroup);
  return diff && (isGroup(diff.locators) ? diff.locators : diff);
}
